// Reverses packing.py.

function unpackNumbers(layout, bytes) {
  const { packed_at: start, length, width, missing, decimals } = layout;
  if (layout.is_raw) return new Float64Array(bytes.slice(start, start + 8 * length).buffer);
  const values = new Float64Array(length);
  const factor = 10 ** Math.abs(decimals);
  let total = 0;
  for (let position = 0; position < length; position++) {
    let step = 0;
    for (let plane = width - 1; plane >= 0; plane--) step = step * 256 + bytes[start + plane * length + position];
    total += step % 2 ? -(step + 1) / 2 : step / 2;
    values[position] = total === missing ? NaN : decimals < 0 ? total * factor : total / factor;
  }
  return values;
}

function bytesOf(base64) {
  // Many times quicker, but only recent browsers have it.
  if (Uint8Array.fromBase64) return Uint8Array.fromBase64(base64);
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let position = 0; position < text.length; position++) bytes[position] = text.charCodeAt(position);
  return bytes;
}

async function unpack(base64) {
  const stream = new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const end = bytes.indexOf(10);
  const arrays = bytes.subarray(end + 1);
  const json = new TextDecoder().decode(bytes.subarray(0, end));
  return JSON.parse(json, (_, value) => (typeof value?.packed_at === "number" ? unpackNumbers(value, arrays) : value));
}

const data = await unpack(document.getElementById("packed").textContent);

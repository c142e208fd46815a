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

async function unpack(base64) {
  const text = atob(base64);
  const deflated = new Uint8Array(text.length);
  for (let position = 0; position < text.length; position++) deflated[position] = text.charCodeAt(position);
  const stream = new Blob([deflated]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const end = bytes.indexOf(10);
  const arrays = bytes.subarray(end + 1);
  const json = new TextDecoder().decode(bytes.subarray(0, end));
  return JSON.parse(json, (_, value) => (typeof value?.packed_at === "number" ? unpackNumbers(value, arrays) : value));
}

const data = await unpack(document.getElementById("packed").textContent);

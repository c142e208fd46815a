// The look that every chart shares. The colours are Okabe and Ito's, which colour-blind readers can tell apart.

const [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY] = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"];
const [INK, MUTED, GREY, GRID] = ["#1b2733", "#566573", "#9aa7b3", "#e8ecf0"];
const COLOURS = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY];
const DASHES = ["solid", "dash", "dashdot", "dot"];
const lineStyle = (position) => ({
  color: COLOURS[position % COLOURS.length],
  dash: DASHES[Math.floor(position / COLOURS.length) % DASHES.length],
});

/** Plotly reads tags and %{fields} in labels, so the study's own words are escaped. */
const plain = (text) => text.replace(/[&<>%]/g, (sign) => `&#${sign.charCodeAt(0)};`);
const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function line(name, x, y, style, format = count) {
  return {
    name: plain(shortened(name, 40)), meta: { label: name }, x, y, text: y.map(format), mode: "lines", line: { width: 2.5, ...style },
    hovertemplate: "%{text}",
  };
}

/** A legend in HTML, which wraps on a phone where Plotly's would stack. It lists the traces with a `meta.label`. */
function showLegend(id, traces) {
  const key = ({ meta, mode, line: stroke, marker, fillcolor }) => {
    const swatch = element("span");
    if (mode?.startsWith("lines")) {
      swatch.className = "line";
      swatch.style.borderTop = `${Math.ceil(stroke.width)}px ${(stroke.dash ?? "solid") === "solid" ? "solid" : "dotted"} ${stroke.color}`;
    } else if (mode === "markers") swatch.className = "diamond";
    else swatch.style.background = fillcolor ?? marker.color;
    return element("li", swatch, meta.label);
  };
  if (!byId(`${id}-legend`)) byId(id).before(Object.assign(element("ul"), { id: `${id}-legend`, className: "legend" }));
  const listed = traces.filter((trace) => trace.meta?.label).sort((one, other) => (one.meta.rank ?? 0) - (other.meta.rank ?? 0));
  byId(`${id}-legend`).replaceChildren(...listed.map(key));
}

function plot(id, traces, { xaxis, yaxis, hasLegend = true, ...layout } = {}) {
  if (hasLegend) showLegend(id, traces);
  // A little room at each end keeps the first and last years' labels.
  const along = traces.flatMap((trace) => trace.x);
  const [first, last] = [Math.min(...along), Math.max(...along)];
  const range = along.length ? [first - 0.035 * (last - first), last + 0.035 * (last - first)] : [0, 1];
  const axis = { fixedrange: true, gridcolor: GRID, zerolinecolor: GREY };
  Plotly.react(
    id,
    traces,
    {
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: MUTED },
      margin: { l: 8, r: 14, t: 10, b: xaxis?.title ? 48 : 26 },
      hovermode: "x unified",
      hoverlabel: { bgcolor: "#fff", bordercolor: GREY, namelength: -1, font: { color: INK } },
      showlegend: false,
      xaxis: { ...axis, range, showgrid: false, zeroline: false, tickformat: "d", tickangle: 0, ticklabelstandoff: 4, ...xaxis },
      yaxis: { ...axis, automargin: "left", tickformat: ",~f", ticklabelstandoff: 6, ...yaxis },
      ...layout,
    },
    { displayModeBar: false, responsive: true },
  );
}

/** An axis of people, in millions where there are so many. */
function peopleAxis(traces) {
  const largest = Math.max(...traces.flatMap((trace) => trace.y).filter(Number.isFinite).map(Math.abs));
  return { tickformat: largest >= 2e6 && largest < 1e9 ? "~s" : largest < 1e9 ? ",~f" : ".2~e" };
}

/** Horizontal bars, the first on top, each with its figure at its end. */
function plotBars(id, bars, format) {
  const room = byId(id).clientWidth < 480 ? 24 : 40;
  const positions = bars.map((_, position) => position);
  const values = bars.map((bar) => bar.value);
  const trace = {
    type: "bar", orientation: "h", x: values, y: positions, marker: { color: bars.map((bar) => bar.colour) },
    text: values.map(format), textposition: "outside", textfont: { color: INK }, cliponaxis: false,
    hovertext: bars.map((bar) => plain(bar.label)), hoverinfo: "text",
  };
  plot(id, [trace], {
    hasLegend: false,
    hovermode: "closest",
    bargap: 0.3,
    xaxis: { visible: false, range: [0, 1.25 * Math.max(1e-9, ...values)] },
    yaxis: {
      range: [Math.max(bars.length, 5) - 0.5, -0.5], showgrid: false, zeroline: false,
      tickvals: positions, ticktext: bars.map((bar) => plain(shortened(bar.label, room))),
    },
  });
}

// The look that every chart shares. The colours are Okabe and Ito's, which colour-blind readers can tell apart.

const [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY] = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"];
const [INK, MUTED, GREY, GRID] = ["#1b2733", "#566573", "#9aa7b3", "#e8ecf0"];
const COLOURS = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY];
const DASHES = ["solid", "dash", "dashdot", "dot"];
const lineStyle = (position) => ({
  color: COLOURS[position % COLOURS.length],
  dash: DASHES[Math.floor(position / COLOURS.length) % DASHES.length],
});

/** Plotly reads tags in labels, so the study's own words are escaped. */
const plain = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const shortened = (text, length) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

function line(name, x, y, style, format = count) {
  return {
    name: plain(shortened(name, 40)), x, y, text: y.map(format), mode: "lines", line: { width: 2.5, ...style },
    hovertemplate: "%{text}",
  };
}

function plot(id, traces, { xaxis, yaxis, ...layout } = {}) {
  const axis = { fixedrange: true, automargin: true, gridcolor: GRID, zerolinecolor: GREY };
  Plotly.react(
    id,
    traces,
    {
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: MUTED },
      margin: { l: 8, r: 14, t: 8, b: 8 },
      hovermode: "x unified",
      hoverlabel: { bgcolor: "#fff", bordercolor: GREY, namelength: -1, font: { color: INK } },
      legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal", itemdoubleclick: false },
      xaxis: { ...axis, showgrid: false, tickformat: "d", ...xaxis },
      yaxis: { ...axis, tickformat: ",~f", ticklabelstandoff: 6, ...yaxis },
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
    hovermode: "closest",
    bargap: 0.3,
    xaxis: { visible: false, range: [0, 1.25 * Math.max(1e-9, ...values)] },
    yaxis: {
      range: [Math.max(bars.length, 5) - 0.5, -0.5], showgrid: false, zeroline: false,
      tickvals: positions, ticktext: bars.map((bar) => plain(shortened(bar.label, room))),
    },
  });
}

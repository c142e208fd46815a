// What the reader has chosen, and helpers that write to the page. The study's own words only ever go in as text.

const chosen = {};
const drawers = [];
const byId = (id) => document.getElementById(id);

/** Draws now, and again whenever one of these choices changes. */
function follows(choices, draw) {
  drawers.push({ choices, draw });
}

function choose(changes) {
  Object.assign(chosen, changes);
  for (const { choices, draw } of drawers) if (choices.some((name) => name in changes)) draw();
}

function start() {
  for (const { draw } of drawers) draw();
  document.body.dataset.ready = "true";
}

function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

function button(text, onclick) {
  return Object.assign(element("button", text), { type: "button", onclick });
}

/** Fills a select from [value, text] pairs, keeping its value if that is still offered. */
function offer(select, options) {
  const before = select.value;
  select.replaceChildren(...options.map(([value, text]) => new Option(text, value)));
  if (options.some(([value]) => String(value) === before)) select.value = before;
}

function optionGroup(label, options) {
  return Object.assign(element("optgroup", ...options.map(([value, text]) => new Option(text, value))), { label });
}

function showTable(id, headings, rows) {
  const head = element("thead", element("tr", ...headings.map((heading) => element("th", heading))));
  const lines = rows.map((row) => element("tr", ...row.map((cell, column) => element(column ? "td" : "th", cell))));
  byId(id).replaceChildren(element("table", head, element("tbody", ...lines)));
}

/** Fills a definition list from [label, value, remark] triples. */
function showFacts(id, facts) {
  const item = ([label, value, remark]) =>
    element("div", element("dt", label), element("dd", value, remark ? element("small", remark) : ""));
  byId(id).replaceChildren(...facts.map(item));
}

/** Fills a list of cautions, and hides it if there are none. */
function showCautions(id, cautions) {
  byId(id).replaceChildren(...cautions.map((caution) => element("li", ...[caution].flat())));
  byId(id).hidden = !cautions.length;
}

function say(id, ...sentences) {
  byId(id).textContent = sentences.filter(Boolean).join(" ");
}

function formatter(options) {
  const format = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0, ...options });
  return (value) => (Number.isFinite(value) ? format.format(value).replace("-", "−") : "–");
}

const ONE_DECIMAL = { minimumFractionDigits: 1, maximumFractionDigits: 1 };
const count = formatter({});
const decimal = formatter(ONE_DECIMAL);
const twoDecimals = formatter({ minimumFractionDigits: 2, maximumFractionDigits: 2 });
const dollars = formatter({ style: "currency", currency: "USD", minimumFractionDigits: 0 });
const percent = formatter({ style: "percent", ...ONE_DECIMAL });
const signedCount = formatter({ signDisplay: "exceptZero" });
const signedPercent = formatter({ style: "percent", signDisplay: "exceptZero", ...ONE_DECIMAL });
// A label such as non_white reads better as words. Any other is shown as it was given.
const inWords = (name) => (/^[a-z0-9_]+$/.test(name) ? name[0].toUpperCase() + name.slice(1).replaceAll("_", " ") : name);
const sum = (values) => values.reduce((total, value) => total + value, 0);

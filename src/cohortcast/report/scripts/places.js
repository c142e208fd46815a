// Places, and their figures in the cubes that cubes.py lays out.

const WHOLE_STUDY = { level: "study", slot: 0, geoid: "", name: "Whole study area" };
// Each set of zones is a level too, but it lies in no other and holds none.
const isZoneLevel = (level) => data.places[level]?.zone_set !== undefined;
const zoneLevels = Object.keys(data.places ?? {}).filter(isZoneLevel);
const studyLevels = Object.keys(data.places ?? {}).filter((level) => !isZoneLevel(level));
const levelName = (level) => inWords(data.places[level].zone_set ?? level);
const launchYear = data.study?.years[0];
const scenarioLabel = (scenario) => data.study.scenario_labels[data.study.scenarios.indexOf(scenario)];

function placeAt(level, slot) {
  const { geoids, names } = data.places[level];
  return { level, slot, geoid: geoids[slot], name: names[slot] };
}

/** The first slot of a level whose geoid is not before this one. */
function slotFrom(level, geoid) {
  const { geoids } = data.places[level];
  let [low, high] = [0, geoids.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (geoids[middle] < geoid) low = middle + 1;
    else high = middle;
  }
  return low;
}

function placeOf(geoid) {
  const level = studyLevels.find((name) => data.places[name].geoids[slotFrom(name, geoid)] === geoid);
  return level ? placeAt(level, slotFrom(level, geoid)) : WHOLE_STUDY;
}

/** The places of a level whose geoid starts with this text. */
function placesStarting(level, text) {
  const first = slotFrom(level, text);
  return Array.from({ length: slotFrom(level, `${text}~`) - first }, (_, step) => placeAt(level, first + step));
}

/** The slot of the place of level `above` that holds a place, or null if that level is finer. */
function slotAbove({ level, slot }, above) {
  if (isZoneLevel(level) || isZoneLevel(above)) return above === level ? slot : above === WHOLE_STUDY.level ? 0 : null;
  const [top, own] = [studyLevels.indexOf(above), studyLevels.indexOf(level)];
  for (let depth = own; depth > top; depth--) slot = data.places[studyLevels[depth]].parents[slot];
  return top <= own ? slot : null;
}

const holds = (outer, place) => slotAbove(place, outer.level) === outer.slot;
/** The place of a level that holds a place, or the place itself if it is no finer. */
const parentOf = (place, level) => (slotAbove(place, level) === null ? place : placeAt(level, slotAbove(place, level)));
const placesWithin = (level, outer = WHOLE_STUDY) =>
  [...data.places[level].geoids.keys()].filter((slot) => holds(outer, { level, slot })).map((slot) => placeAt(level, slot));

/** A place's name and those above it. The state is named only where the study has several. */
function placeLabel(place) {
  if (isZoneLevel(place.level)) return `${place.name}, ${levelName(place.level)}`;
  const above = studyLevels.filter(
    (level, depth) => depth < studyLevels.indexOf(place.level) && (level !== "state" || data.places.state.geoids.length > 1),
  );
  return [place, ...above.reverse().map((level) => parentOf(place, level))].map(({ name }) => name).join(", ");
}

const inSentence = (place) => (place === WHOLE_STUDY ? "the study area" : placeLabel(place));

/** A topic's figures for one level, under the scenario and the year nearest to those asked for that the file holds. */
function view(topic, level, scenario = chosen.scenario, year = chosen.year) {
  const cube = data[topic]?.[level];
  if (!cube) return null;
  const { parts, scenarios, years, measures } = cube;
  const run = Math.max(0, scenarios.indexOf(scenario));
  // The launch year stands in for no other, since it would show no change at all.
  const candidates = year > years[0] && years.length > 1 ? years.slice(1) : years;
  const nearest = candidates.reduce((best, each) => (Math.abs(each - year) <= Math.abs(best - year) ? each : best));
  const first = (place, part) => ((place.slot * parts.length + part) * scenarios.length + run) * years.length;
  return {
    parts, scenarios, years, scenario: scenarios[run], year: nearest,
    has: (measure) => measure in measures,
    at: (place, measure, when = nearest, part = 0) => measures[measure]?.[first(place, part) + years.indexOf(when)] ?? NaN,
    series: (place, measure, part = 0) => years.map((_, step) => measures[measure]?.[first(place, part) + step] ?? NaN),
  };
}

const launchPopulation = (place) => view("totals", place.level)?.at(place, "population", launchYear) ?? 0;
const mostPopulous = (places) =>
  places.map((place) => [launchPopulation(place), place]).reduce((best, each) => (each[0] > best[0] ? each : best))[1];

/** "2050, SSP2", and a remark if that is not what was chosen. */
function shownAs(figures, { withYear = true } = {}) {
  const differs = figures.scenario !== chosen.scenario || (withYear && figures.year !== chosen.year);
  const words = (withYear ? `${figures.year}, ` : "") + scenarioLabel(figures.scenario);
  return differs ? `${words} (the nearest that this report holds)` : words;
}

/** One line for each scenario. The chosen one is heavier, and last, so that it is drawn on top. */
function scenarioLines(topic, place, measure, format) {
  const figures = view(topic, place.level);
  const others = figures.scenarios.filter((scenario) => scenario !== figures.scenario);
  return [...others, figures.scenario].map((scenario) => {
    const style = scenario === "uncontrolled" && data.study.controlled.length
      ? { color: MUTED, dash: "dot" }
      : lineStyle(data.study.scenarios.indexOf(scenario));
    const values = view(topic, place.level, scenario).series(place, measure);
    const width = scenario === figures.scenario ? 3.5 : 1.5;
    const trace = line(scenarioLabel(scenario), figures.years, values, { ...style, width }, format);
    trace.legendrank = trace.meta.rank = figures.scenarios.indexOf(scenario);
    return trace;
  });
}

// The map of change. Its colours are from Cynthia Brewer's ColorBrewer, and safe for colour-blind readers.

if (data.shapes) {
  const DIVERGING = ["#b35806", "#f1a340", "#fee0b6", "#fbfbf8", "#d1e5f0", "#67a9cf", "#2166ac"];
  const NO_FIGURE = "#b9c0c7";
  const wholePercent = formatter({ style: "percent", signDisplay: "exceptZero" });
  const levels = [...[...zoneLevels].reverse(), ...studyLevels].filter((level) => level in data.shapes && level in data.totals);

  // Each measure gives its caption, its class breaks and a place's value.
  const measures = {
    growth: (level) => {
      const totals = view("totals", level);
      return {
        caption: `Change in population from ${launchYear} to ${shownAs(totals)}.`,
        breaks: [-0.5, -0.25, -0.05, 0.05, 0.25, 0.5],
        value: (place) => totals.at(place, "population") / totals.at(place, "population", launchYear) - 1,
      };
    },
    hazard: (level) => {
      const moved = view("displaced", level);
      const totals = moved && view("totals", level, moved.scenario, moved.year);
      const isHeld = moved && totals.year === moved.year && totals.scenario === moved.scenario;
      const part = data.hazards.indexOf(chosen.hazard);
      return {
        caption: isHeld
          ? `Population under ${inWords(chosen.hazard)} against no hazard, ${shownAs(moved)}.`
          : isZoneLevel(level) ? "The effect of a hazard is not added up by zone." : "This report holds no such figures for so many places. Choose larger ones.",
        breaks: [-0.25, -0.1, -0.01, 0.01, 0.1, 0.25],
        value: (place) => (isHeld ? moved.at(place, "change", moved.year, part) / totals.at(place, "population") : NaN),
      };
    },
  };
  let level, measure;

  const paint = () => {
    const layer = map.layer(level);
    for (const [slot, polygon] of layer) {
      const place = placeAt(level, slot);
      const value = measure.value(place);
      const isChosen = isZoneLevel(level) || holds(chosen.place, place) || holds(place, chosen.place);
      const step = measure.breaks.filter((edge) => value >= edge).length;
      map.context.globalAlpha = isChosen ? 1 : 0.3;
      map.fill(polygon, Number.isFinite(value) ? DIVERGING[step] : NO_FIGURE);
      const isLarge = polygon.box[2] - polygon.box[0] > 14 * map.pixel;
      if (isLarge) map.stroke(polygon, "#1b273326", 0.5);
    }
    map.context.globalAlpha = 1;
    const outlined = level === "county" || level === "state" || !data.shapes.county ? "state" : "county";
    for (const polygon of map.layer(outlined).values()) map.stroke(polygon, "#1b273399", 0.7);
    const picked = chosen.area.level in data.shapes && map.layer(chosen.area.level).get(chosen.area.slot);
    if (picked) for (const [colour, pixels] of [["#fff", 4.5], [INK, 2]]) map.stroke(picked, colour, pixels);
  };

  const point = (position, isClick) => {
    const slot = position && map.slotAt(level, position);
    byId("map-tip").hidden = slot === null;
    if (slot === null) return;
    const area = placeAt(level, slot);
    say("map-tip", `${placeLabel(area)}\n${signedPercent(measure.value(area))}`);
    if (isClick) choose({ area });
  };

  const map = new PolygonMap(byId("map"), paint, point);
  const fit = () => {
    const own = chosen.place.level in data.shapes && map.layer(chosen.place.level).get(chosen.place.slot);
    map.fit(own ? [own] : [...map.layer("state").values()]);
  };

  const draw = () => {
    level = byId("map-level").value;
    const select = byId("map-measure");
    if (select.selectedIndex) select.selectedIndex = 1 + data.hazards.indexOf(chosen.hazard);
    measure = measures[select.selectedIndex ? "hazard" : "growth"](level);
    const edges = measure.breaks.map(wholePercent);
    const classes = [`Below ${edges[0]}`, ...edges.slice(1).map((edge, step) => `${edges[step]} to ${edge}`), `${edges.at(-1)} or more`];
    const key = (text, step) => {
      const swatch = element("span");
      swatch.style.background = DIVERGING[step] ?? NO_FIGURE;
      return element("li", swatch, text);
    };
    byId("map-legend").replaceChildren(...[...classes, "Nobody to compare with"].map(key));
    const within = placesWithin(level, isZoneLevel(level) ? WHOLE_STUDY : parentOf(chosen.place, level));
    const isDrawn = within.some(({ slot }) => map.layer(level).has(slot));
    say("map-note", measure.caption, isDrawn ? "Click an area to look it up." : `The study has no boundaries for ${chosen.place.name}.`);
    map.redraw();
  };

  const hazardOptions = (data.hazards ?? []).map((hazard, part) => [part, `Hazard: ${inWords(hazard)}`]);
  offer(byId("map-measure"), [["growth", "Population change"], ...hazardOptions]);
  offer(byId("map-level"), [...levels].reverse().map((name) => [name, levelName(name)]));
  byId("map-measure").disabled = !data.displaced;
  byId("map-measure").onchange = ({ target }) => choose({ hazard: data.hazards[target.value] ?? chosen.hazard });
  byId("map-level").onchange = draw;
  byId("zoom-in").onclick = () => map.zoomBy(2);
  byId("zoom-out").onclick = () => map.zoomBy(1 / 2);
  byId("zoom-reset").onclick = () => {
    fit();
    map.redraw();
  };
  follows(["place"], fit);
  follows(["place", "area", "scenario", "year", "hazard"], draw);
}

// The look-up of any place, and the table of the largest changes.

if (data.totals) {
  const MAX_MATCHES = 8;
  const MAX_CHANGES = 5;
  const held = studyLevels.filter((level) => level in data.totals);
  const searchable = [...zoneLevels.filter((level) => level in data.totals), ...held];
  const words = (text) => text.toLowerCase().split(/[\s,]+/).filter(Boolean);

  function* matches(query) {
    // A spreadsheet may have dropped the leading zero.
    if (held.includes(placeOf(query).level)) yield placeOf(query);
    const digits = /^\d+$/.test(query) ? [query, `0${query}`] : [];
    for (const start of digits) for (const level of held) yield* placesStarting(level, start).slice(0, MAX_MATCHES);
    const wanted = words(query);
    for (const level of searchable) {
      const text = (place) => (level === "area" ? `${place.geoid} ${placeLabel(place)}` : placeLabel(place));
      data.places[level].searched ??= placesWithin(level).map((place) => ` ${words(text(place)).join(" ")}`);
      for (const [slot, label] of data.places[level].searched.entries()) {
        if (wanted.every((word) => label.includes(` ${word}`))) yield placeAt(level, slot);
      }
    }
  }

  byId("search").oninput = () => {
    const query = byId("search").value.trim();
    const found = new Map();
    for (const place of query ? matches(query) : []) {
      const key = isZoneLevel(place.level) ? `${place.level}\n${place.geoid}` : place.geoid;
      if (found.set(key, place).size === MAX_MATCHES) break;
    }
    const items = [...found.values()].map((area) =>
      element("li", button(`${placeLabel(area)} · ${isZoneLevel(area.level) ? "zone" : area.geoid}`, () => choose({ area }))));
    byId("matches").replaceChildren(...(items.length || !query ? items : [element("li", "No place in the study matches.")]));
    if (found.has(query)) choose({ area: found.get(query) });
  };
  byId("search").onkeydown = ({ key }) => key === "Enter" && byId("matches").querySelector("button")?.click();

  document.addEventListener("click", ({ target }) => target.closest(".search") || byId("matches").replaceChildren());

  follows(["place"], () => {
    const areas = placesWithin(held.at(-1), chosen.place);
    const bySize = areas.map((area) => [launchPopulation(area), area]).sort(([one], [other]) => one - other);
    chosen.area = bySize[bySize.length >> 1]?.[1] ?? chosen.place;
  });
  follows(["area"], () => byId("matches").replaceChildren());
  follows(["place", "area", "scenario", "year", "hazard"], () => {
    const { area } = chosen;
    const totals = view("totals", area.level);
    const [before, after] = [launchPopulation(area), totals.at(area, "population")];
    const interval = intervalOf(totals, area);
    const fact = (topic, label, measure, format, part = 0) => {
      const figures = view(topic, area.level);
      if (!figures) return [];
      const when = figures.scenario === totals.scenario ? figures.year : shownAs(figures);
      return [[`${label}, ${when}`, format(figures.at(area, measure, figures.year, part))]];
    };
    say("area-name", placeLabel(area));
    say("area-note", isZoneLevel(area.level) ? "A zone." : `Geoid ${area.geoid}.`, `${shownAs(totals)}.`);
    showCautions("area-findings", findingsOf(area));
    plotTrend("area-trend", area, { hasLegend: false });
    showFacts("area-facts", [
      [`People, ${launchYear}`, count(before)],
      [`People, ${totals.year}`, count(after) + (before > 0 ? ` (${signedPercent(after / before - 1)})` : "")],
      ...(interval ? [["80% interval", interval]] : []),
      ...adjustmentFacts(area, totals),
      ...fact("zone_households", "Households", "households", count),
      ...fact("income", "Median household income", "median", medianIncome),
      ...fact("poverty", "Poverty rate", "rate", percent),
      ...fact("displaced", `Effect of the hazard “${inWords(chosen.hazard ?? "")}”`, "change", signedCount, data.hazards?.indexOf(chosen.hazard)),
    ]);
  });

  follows(["place", "scenario", "year"], () => {
    const { place } = chosen;
    const level = held.find((name) => name !== "state" && placesWithin(name, place).length > 1) ?? held.at(-1);
    const totals = view("totals", level);
    const changes = placesWithin(level, place)
      .map((area) => ({ area, before: totals.at(area, "population", launchYear), after: totals.at(area, "population") }))
      .sort((one, other) => other.after - other.before - (one.after - one.before));
    const ends = changes.filter((_, rank) => rank < MAX_CHANGES || rank >= changes.length - MAX_CHANGES);
    const rows = ends.map(({ area, before, after }) => [
      button(place !== WHOLE_STUDY && level !== "block_group" ? area.name : placeLabel(area), () => {
        choose({ area });
        byId("area-name").scrollIntoView({ block: "nearest" });
      }),
      count(before), count(after), signedCount(after - before), signedPercent(after / before - 1),
    ]);
    showTable("changes", [inWords(level), launchYear, totals.year, "Change", "Percent"], rows);
    const extent = ends.length < changes.length ? `The top and bottom ${MAX_CHANGES} of ${count(changes.length)}` : "All";
    say("changes-note", `${extent} ${data.plurals[level]} in ${inSentence(chosen.place)}. ${shownAs(totals)}.`);
  });
}

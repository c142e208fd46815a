// Who each hazard moves, where they go, and what differs between two hazards, such as those with and without a plan.

if (data.displaced) {
  const { hazards, flows } = data;
  const horizon = data.study.years.at(-1);
  const NO_MOVES = { moves: 0, poor: 0, old: 0, same_county: 0, leaving_study: 0, top: [] };
  const GROUPS = [...(flows.has_poverty ? [["poor", "In poverty", "in poverty"]] : []), ["old", "Aged 65 and over", "aged 65 and over"]];
  const origin = () => (flows.has_counties ? chosen.place : parentOf(chosen.place, "state"));
  const movesOf = (hazard, geoid = origin().geoid, scenario = chosen.scenario) =>
    flows.origins.find((row) => row.hazard === hazard && row.scenario === scenario && row.origin === geoid) ?? NO_MOVES;
  const destination = ({ geoid, is_in_study: isInStudy }) => (isInStudy ? placeLabel(placeOf(geoid)) : flows.labels[geoid]);
  const withShare = (part, whole) => (whole ? `${count(part)} (${percent(part / whole)})` : count(part));
  const withChange = (now, before) => signedCount(now - before) + (before >= 0.5 ? ` (${signedPercent(now / before - 1)})` : "");
  const extent = () => `from areas of ${inSentence(origin())} up to ${horizon}, ${scenarioLabel(chosen.scenario)}`;

  // Nothing says which hazard is a plan's, so every pair is listed, and the comparison opens on neighbours in the list.
  const pairs = hazards.flatMap((one, position) => hazards.slice(position + 1).map((other) => [one, other]));
  const neighbour = (hazard) => hazards[hazards.indexOf(hazard) ^ 1] ?? hazards.at(-2);
  const choices = hazards.map((hazard) => [hazard, inWords(hazard)]);
  const otherHazard = () => ([undefined, chosen.hazard].includes(chosen.otherHazard) ? neighbour(chosen.hazard) : chosen.otherHazard);
  chosen.hazard = hazards[0];
  offer(byId("hazard"), choices);
  byId("hazard").onchange = ({ target }) => choose({ hazard: target.value });
  byId("other-hazard")?.addEventListener("change", ({ target }) => choose({ otherHazard: target.value }));

  follows(["place", "scenario"], () => {
    const rows = hazards.map((hazard) => {
      const found = movesOf(hazard);
      const counts = [...GROUPS.map(([group]) => found[group]), found.leaving_study].map((part) => withShare(part, found.moves));
      return [inWords(hazard), count(found.moves), ...counts, found.top.length ? destination(found.top[0]) : "–"];
    });
    showTable("hazards", ["Hazard", "Moves", ...GROUPS.map(([, heading]) => heading), "Leave the study area", "Leading destination"], rows);
    say(
      "hazards-note",
      `Moves ${extent()}.`,
      flows.has_poverty ? "Movers have their own area's poverty rates." : "The study has no poverty inputs, so the poor are not counted.",
      flows.has_poverty && !data.anchoring?.tells_tracts_apart && "Without income anchors, those differ too little between neighbourhoods.",
    );
    if (!pairs.length) return;
    const differences = pairs.map((pair) => {
      const [fewer, more] = pair.map((hazard) => ({ hazard, ...movesOf(hazard) })).sort((one, other) => one.moves - other.moves);
      const changes = ["moves", ...GROUPS.map(([group]) => group)].map((measure) => withChange(fewer[measure], more[measure]));
      return [`${inWords(fewer.hazard)} instead of ${inWords(more.hazard)}`, ...changes];
    });
    showTable("hazard-pairs", ["Hazards", "Moves", ...GROUPS.map(([, heading]) => heading)], differences);
  });

  follows(["place", "scenario", "hazard"], () => {
    const { place, hazard } = chosen;
    byId("hazard").value = hazard;
    const moved = view("displaced", place.level);
    const lines = (moved ? hazards : []).map((name, part) => {
      const style = { ...lineStyle(part), width: name === hazard ? 3.5 : 1.5 };
      return line(inWords(name), moved.years, moved.series(place, "change", part), style, signedCount);
    });
    plot("displaced-chart", lines, { yaxis: { ...peopleAxis(lines), rangemode: "tozero" } });
    const against = moved && `${placeLabel(place)} against no hazard, ${shownAs(moved, { withYear: false })}.`;
    say("displaced-note", against ?? "Choose a state.");

    const found = movesOf(hazard);
    const { moves, same_county: staying, leaving_study: leaving, top } = found;
    const bars = top.slice(0, flows.shown).map((to) => ({ label: destination(to), value: to.moves, colour: to.is_in_study ? BLUE : ORANGE }));
    plotBars("destinations", bars, count);
    say("destinations-note", moves
      ? `Moves ${extent()}. Blue counties are in the study, orange ones outside it.`
      : `This hazard moves nobody from ${inSentence(origin())}.`);
    const ofMoves = (part) => moves > 0 && `${percent(part / moves)} of moves`;
    showFacts("displaced-cards", [
      [`Moves up to ${horizon}`, count(moves), `from areas of ${inSentence(origin())}`],
      ...GROUPS.map(([group, heading]) => [heading, count(found[group]), ofMoves(found[group])]),
      ["Stay in the study area", count(moves - leaving), staying ? `${count(staying)} in their own county` : ofMoves(moves - leaving)],
      ...(moved ? [[`Net effect in ${horizon}`, signedCount(moved.at(place, "change", horizon, hazards.indexOf(hazard))), "people, with their children"]] : []),
    ]);
  });

  follows(["place", "scenario", "hazard", "otherHazard"], () => {
    const [hazard, other] = [chosen.hazard, otherHazard()];
    const [found, compared] = [movesOf(hazard), movesOf(other)];
    const ifCompared = (cell) => (other === undefined ? [] : [cell]);
    const rows = found.top.slice(0, flows.shown).map((to) => [
      destination(to), count(to.moves), ...GROUPS.map(([group]) => withShare(to[group], to.moves)),
      ...ifCompared(signedCount(to.moves - (compared.top.find(({ geoid }) => geoid === to.geoid)?.moves ?? 0))),
    ]);
    const headings = ["Destination", "Moves", ...GROUPS.map(([, heading]) => heading), ...ifCompared("Difference in moves")];
    showTable("arrivals", headings, rows);
    say("arrivals-note", `${inWords(hazard)}: moves ${extent()}.`, other !== undefined && `Differences are from ${inWords(other)}.`);
    if (other === undefined) return;

    offer(byId("other-hazard"), choices.filter(([name]) => name !== hazard));
    byId("other-hazard").value = other;
    const change = (measure, noun) => {
      const difference = found[measure] - compared[measure];
      if (Math.abs(difference) < 0.5) return `as many ${noun}`;
      const relative = compared[measure] >= 0.5 ? ` (${signedPercent(difference / compared[measure])})` : "";
      return `${count(Math.abs(difference))} ${difference < 0 ? "fewer" : "more"} ${noun}${relative}`;
    };
    const groups = GROUPS.map(([group, , words]) => change(group, `moves of people ${words}`));
    byId("hazard-change").replaceChildren(
      element("strong", inWords(hazard)), ", compared with ", element("strong", inWords(other)), ", causes ",
      element("strong", change("moves", "moves")), ` from ${inSentence(origin())}: ${groups.join(", and ")}.`,
    );
  });
}

if (data.leaving_by_age) {
  follows([], () => {
    const { loss, rows } = data.leaving_by_age;
    const lines = [["male", BLUE], ["female", ORANGE]].map(([sex, color]) => {
      const own = rows.filter((row) => row.sex === sex);
      return line(inWords(sex), own.map((row) => row.age), own.map((row) => row.share_lost), { color }, percent);
    });
    plot("leaving", lines, { xaxis: { title: { text: "Age group, by its first year" } }, yaxis: { tickformat: ".0%", rangemode: "tozero" } });
    say("leaving-note", `The share of each age group that the fitted model removes when a county loses ${percent(loss)} of its people.`);
  });
}

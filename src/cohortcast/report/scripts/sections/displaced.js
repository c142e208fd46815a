// Who each hazard moves, and where they go.

if (data.displaced) {
  const { hazards, flows } = data;
  const horizon = data.study.years.at(-1);
  chosen.hazard = hazards[0];
  offer(byId("hazard"), hazards.map((hazard) => [hazard, inWords(hazard)]));
  byId("hazard").onchange = ({ target }) => choose({ hazard: target.value });

  follows(["place", "scenario", "hazard"], () => {
    const { place, scenario, hazard } = chosen;
    byId("hazard").value = hazard;
    const moved = view("displaced", place.level);
    const lines = (moved ? hazards : []).map((name, part) => {
      const style = { ...lineStyle(part), width: name === hazard ? 3.5 : 1.5 };
      return line(inWords(name), moved.years, moved.series(place, "change", part), style, signedCount);
    });
    plot("displaced-chart", lines, { yaxis: { ...peopleAxis(lines), rangemode: "tozero" } });
    const against = moved && `${placeLabel(place)} against no hazard, ${shownAs(moved, { withYear: false })}.`;
    say("displaced-note", against ?? "Choose a state.");

    const from = flows.has_counties ? place : parentOf(place, "state");
    const found = flows.origins.find((row) => row.hazard === hazard && row.scenario === scenario && row.origin === from.geoid);
    const { moves, same_county: staying, leaving_study: leaving, top } = found ?? { moves: 0, top: [] };
    const label = (geoid, isInStudy) => (isInStudy ? placeLabel(placeOf(geoid)) : flows.labels[geoid]);
    const bars = top.map(([geoid, value, isInStudy]) => ({ label: label(geoid, isInStudy), value, colour: isInStudy ? BLUE : ORANGE }));
    plotBars("destinations", bars, count);
    say("destinations-note", found
      ? `Moves from areas of ${inSentence(from)} up to ${horizon}. Blue counties are in the study, orange ones outside it.`
      : `This hazard moves nobody from ${inSentence(from)}.`);
    showFacts("displaced-cards", [
      [`Moves up to ${horizon}`, count(moves), `from areas of ${inSentence(from)}`],
      ["Stay in the study area", percent(1 - leaving / moves), staying ? `${count(staying)} in their own county` : found && `${count(moves - leaving)} moves`],
      ["Leave the study area", percent(leaving / moves), found && `${count(leaving)} moves`],
      ...(moved ? [[`Net effect in ${horizon}`, signedCount(moved.at(place, "change", horizon, hazards.indexOf(hazard))), "people, with their children"]] : []),
    ]);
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

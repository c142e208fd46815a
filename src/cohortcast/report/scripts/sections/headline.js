// The chosen place's headline figures.

function intervalOf(figures, place) {
  const [lower, upper] = [figures.at(place, "lower"), figures.at(place, "upper")];
  return upper > lower ? `${count(lower)} to ${count(upper)}` : "";
}

if (data.totals) {
  follows(["place", "scenario", "year"], () => {
    const { place } = chosen;
    const [totals, ages] = [view("totals", place.level), view("indicators", place.level)];
    const [before, after] = [launchPopulation(place), totals.at(place, "population")];
    const interval = intervalOf(totals, place);
    const isControlled = data.study.controlled.includes(totals.scenario);
    const isFixed = isControlled && totals.year > launchYear && totals.at(place, "lower") === totals.at(place, "upper");
    const indicator = (label, measure, format) => [
      `${label} in ${ages.year}`, format(ages.at(place, measure)), `${format(ages.at(place, measure, launchYear))} in ${launchYear}`,
    ];
    say("place-name", placeLabel(place));
    const areas = placesWithin(studyLevels.at(-1), place).length;
    say("place-extent", areas > 1 && `the study's ${count(areas)} ${data.plurals[studyLevels.at(-1)]}`);
    const names = (message, scenario) => message.includes(`The ${scenario} `);
    const isOfAnother = (message) => !names(message, chosen.scenario) && data.study.scenarios.some((each) => names(message, each));
    const warnings = (data.place_warnings.find(([geoid]) => geoid === place.geoid)?.[1] ?? []).filter((each) => !isOfAnother(each));
    showCautions("place-warnings", warnings);
    showFacts("headline", [
      [`People in ${shownAs(totals)}`, count(after), interval ? `80% interval: ${interval}` : isFixed && "Set by the scenario's control"],
      [`Change since ${launchYear}`, signedPercent(after / before - 1), `${signedCount(after - before)} from ${count(before)}`],
      ...(ages ? [indicator("Median age", "median_age", decimal), indicator("Aged 65 and over", "share_65", percent)] : []),
    ]);
  });
}

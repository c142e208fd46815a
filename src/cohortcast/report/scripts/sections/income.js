// Income and poverty by scenario.

const TOP_INCOME = 200000;
const medianIncome = (value) => dollars(value) + (value >= TOP_INCOME ? " or more" : "");

for (const [topic, measure, format, tickformat, counted, noun] of [
  ["income", "median", medianIncome, "$,.0f", "households", "households"],
  ["poverty", "rate", percent, ".1~%", "people", "people in poverty"],
]) {
  if (!data[topic]) continue;
  follows(["place", "scenario", "year"], () => {
    const isWhole = chosen.place === WHOLE_STUDY;
    const place = isWhole ? mostPopulous(placesWithin("state")) : chosen.place;
    const figures = view(topic, place.level);
    const lines = figures ? scenarioLines(topic, place, measure, format) : [];
    const values = lines.flatMap((trace) => trace.y).filter(Number.isFinite);
    // A tight axis would make a drift of a few dollars look like a trend.
    const range = [0.85 * Math.min(...values), 1.1 * Math.max(...values)];
    plot(`${topic}-chart`, lines, { yaxis: { tickformat, ...(range[1] > 0 && { range }) } });
    if (!figures) return say(`${topic}-note`, "This report holds no such figures for so many places. Choose a state.");
    say(
      `${topic}-note`,
      `${placeLabel(place)}${isWhole ? ", the study's largest state" : ""}:`,
      `${format(figures.at(place, measure))} in ${shownAs(figures)}, with ${count(figures.at(place, counted))} ${noun}.`,
    );
  });
}

if (byId("poorest")) {
  // The usual line of concentrated poverty. A rate among a handful of people would head the list and mean little.
  const [CONCENTRATED, FEWEST_POOR, SHOWN] = [0.4, 25, 10];
  follows(["place", "scenario", "year"], () => {
    const [poverty, income] = [view("poverty", "tract"), view("income", "tract")];
    const tracts = placesWithin("tract", chosen.place)
      .map((place) => ({ place, rate: poverty.at(place, "rate"), poor: poverty.at(place, "people") }))
      .filter(({ poor }) => poor > 0)
      .sort((one, other) => other.rate - one.rate);
    const concentrated = tracts.filter(({ rate }) => rate >= CONCENTRATED);
    const poorIn = (some) => sum(some.map(({ poor }) => poor));
    say(
      "poorest-note",
      `Tracts of ${inSentence(chosen.place)} with 40% poverty or more in ${shownAs(poverty)}: ${count(concentrated.length)}.`,
      concentrated.length && `They hold ${percent(poorIn(concentrated) / poorIn(tracts))} of its poor.`,
      `The list leaves out tracts with under ${FEWEST_POOR} people in poverty.`,
    );
    const rows = tracts.filter(({ poor }) => poor >= FEWEST_POOR).slice(0, SHOWN).map(({ place, rate, poor }) => [
      placeLabel(place), percent(rate), count(poor), ...(income ? [medianIncome(income.at(place, "median"))] : []),
    ]);
    showTable("poorest", ["Tract", "Poverty rate", "People in poverty", ...(income ? ["Median income"] : [])], rows);
  });
}

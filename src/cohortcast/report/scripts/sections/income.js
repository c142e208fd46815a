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

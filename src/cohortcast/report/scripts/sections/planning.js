// In the look-up: what adjustments changed, and any single year, with a zone's single ages.

function adjustmentFacts(place, { scenario, year }) {
  if (isZoneLevel(place.level)) return [];
  const own = (rows) => (rows ?? []).filter((row) => row[0] === place.geoid && row[1] === scenario && row[2] === year);
  const kinds = {
    add: (people, from) => `${count(people)} who arrive by ${from}, and their descendants`,
    at_most: (people, from) => `Capacity of ${count(people)} from ${from}`,
    group_quarters: (people, from) => `${count(people)} in group quarters from ${from}`,
  };
  return [
    ...own(data.adjustments?.changes).map(([, , , change]) => [`All adjustments, ${year}`, signedCount(change)]),
    ...own(data.adjustments?.effects).map(([, , , kind, from, people, change]) => [kinds[kind](people, from), signedCount(change)]),
  ];
}

/** People in any year, as in fct_annual_totals, or NaN if the report lacks what that takes. */
function peopleInYear(place, totals, year) {
  const step = year - ((year - launchYear) % 5);
  if (totals.years.includes(year)) return totals.at(place, "population", year);
  if (!totals.years.includes(step) || !totals.years.includes(step + 5) || data.adjustments?.between === null) return NaN;
  const key = [data.places[place.level].zone_set ?? "", place.geoid, totals.scenario, year];
  const bend = data.adjustments?.between.find((row) => key.every((value, column) => row[column] === value))?.[4] ?? 0;
  const ahead = (year - step) / 5;
  return (1 - ahead) * totals.at(place, "population", step) + ahead * totals.at(place, "population", step + 5) + bend;
}

if (data.totals) {
  const [yearBox, youngest, oldest] = ["any-year", "youngest", "oldest"].map(byId);
  Object.assign(yearBox, { min: launchYear, max: data.study.years.at(-1), value: Math.min(launchYear + 11, data.study.years.at(-1)) });

  const agesIn = (place, year) => {
    const ages = view("zone_ages", place.level, chosen.scenario, year);
    const [first, last] = [youngest.valueAsNumber, oldest.valueAsNumber];
    if (ages.year !== year) return `Single ages are here for ${ages.years[0]} to ${ages.years.at(-1)}; fct_zone_annual_ages has every year.`;
    if (!youngest.validity.valid || !oldest.validity.valid || first > last) return "Give ages from 0 to 85.";
    const people = sum([...ages.parts.keys()].slice(first, last + 1).map((age) => ages.at(place, "population", year, age)));
    const scenario = ages.scenario === chosen.scenario ? "" : ` under ${scenarioLabel(ages.scenario)}`;
    return `${count(people)} aged ${first} to ${last}${last === 85 ? " and over" : ""}${scenario}.`;
  };

  const draw = () => {
    const { area } = chosen;
    const totals = view("totals", area.level);
    const hasAges = area.level in (data.zone_ages ?? {});
    for (const box of [youngest, oldest]) box.parentElement.hidden = !hasAges;
    if (!yearBox.validity.valid) return say("any-year-note", `Give a year from ${yearBox.min} to ${yearBox.max}.`);
    const year = yearBox.valueAsNumber;
    const people = peopleInYear(area, totals, year);
    const total = Number.isFinite(people)
      ? `${count(people)} people in ${year}, ${shownAs(totals, { withYear: false })}.`
      : "This report does not hold that year; fct_annual_totals does.";
    say("any-year-note", total, hasAges && agesIn(area, year), "Single years and ages are interpolated.");
  };
  for (const box of [yearBox, youngest, oldest]) box.oninput = draw;
  follows(["place", "area", "scenario"], draw);
}

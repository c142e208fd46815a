// The place, scenario and year that the population sections follow.

if (data.totals) {
  // Intervals and medians do not add up over states, so open on a state that is most of the study.
  const MOST_OF_THE_STUDY = 0.8;
  const { scenarios, years, lead } = data.study;
  const states = placesWithin("state");
  const largest = mostPopulous(states);
  const isMost = launchPopulation(largest) >= MOST_OF_THE_STUDY * sum(states.map(launchPopulation));
  Object.assign(chosen, { place: isMost ? largest : WHOLE_STUDY, scenario: lead, year: years.at(-1) });

  const option = (place) => [place.geoid, place.name];
  const byName = (one, other) => one.name.localeCompare(other.name);
  offer(byId("place"), [...(states.length > 1 ? [WHOLE_STUDY] : []), ...states].map(option));
  for (const state of states) {
    const counties = placesWithin("county", state).sort(byName);
    byId("place").append(optionGroup(`Counties of ${state.name}`, counties.map(option)));
  }
  offer(byId("scenario"), scenarios.map((scenario) => [scenario, scenarioLabel(scenario)]));
  offer(byId("year"), years.map((year) => [year, year]));

  byId("place").onchange = ({ target }) => choose({ place: placeOf(target.value) });
  byId("scenario").onchange = ({ target }) => choose({ scenario: target.value });
  byId("year").onchange = ({ target }) => choose({ year: Number(target.value) });

  follows(["place", "scenario", "year"], () => {
    byId("place").value = chosen.place.geoid;
    byId("scenario").value = chosen.scenario;
    byId("year").value = chosen.year;
  });
}

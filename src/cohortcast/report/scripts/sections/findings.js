// Plausibility findings beside their places, and the way to those places from the list of warnings.

function findingsOf(place) {
  if (isZoneLevel(place.level)) return [];
  return data.findings.filter(({ geoid }) => geoid === place.geoid).map(({ message, scenarios }) => [
    element("strong", "Treat with care. "),
    message,
    scenarios.includes(chosen.scenario) ? "" : ` The chosen scenario, ${scenarioLabel(chosen.scenario)}, passes this check.`,
  ]);
}

if (data.totals) {
  follows(["place", "scenario"], () => {
    const { place, scenario } = chosen;
    const failing = data.findings.filter(({ geoid, scenarios }) => geoid !== place.geoid && scenarios.includes(scenario));
    const within = new Set(failing.map(({ geoid }) => geoid).filter((geoid) => holds(place, placeOf(geoid))));
    const others = [
      `Places within it that fail a plausibility check in this scenario: ${count(within.size)}. `,
      button("See the warnings", () => byId("record").scrollIntoView()),
    ];
    showCautions("place-findings", [...findingsOf(place), ...(within.size ? [others] : [])]);
  });

  for (const subject of document.querySelectorAll("[data-place]")) {
    const place = placeOf(subject.textContent);
    const isInBar = ["state", "county"].includes(place.level);
    if (place === WHOLE_STUDY || !(place.level in data.totals)) continue;
    subject.replaceChildren(button(place.geoid, () => {
      choose(isInBar ? { place } : { area: place });
      byId(isInBar ? "population" : "areas").scrollIntoView();
    }));
  }
}

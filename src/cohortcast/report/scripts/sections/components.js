// Births, deaths and net migration by period, and the variants side by side.

const period = (year) => `${year - 5}–${String(year).slice(-2)}`;
const FLOWS = [["Births", "births", count], ["Deaths", "deaths", count], ["Net migration", "net_migration", signedCount]];
const RATES = [["Children per woman", "fertility", twoDecimals], ["Life expectancy", "life_expectancy", decimal]];

if (data.components) {
  /** The accounts from the launch to the chosen year, if the report holds every period. */
  const accounts = (figures, place) => {
    if (figures.years.length < data.study.years.length - 1) return "";
    const last = chosen.year > launchYear ? chosen.year : figures.years.at(-1);
    const [births, deaths, moves] = FLOWS.map(([, measure]) => sum(figures.series(place, measure).filter((_, step) => figures.years[step] <= last)));
    return `From ${launchYear} to ${last}, ${inSentence(place)} has ${count(births)} births and ${count(deaths)} deaths, ` +
      `and ${moves < 0 ? "loses" : "gains"} ${count(Math.abs(moves))} people by migration.`;
  };

  follows(["place", "scenario", "year"], () => {
    const { place } = chosen;
    const figures = view("components", place.level);
    if (!figures) {
      Plotly.purge("components-chart");
      for (const id of ["components-sum", "components-table", "components-table-note"]) say(id);
      return say("components-note", "This report holds no such figures for so many places. Choose a state.");
    }
    const middles = figures.years.map((year) => year - 2.5);
    const signed = FLOWS.map(([, measure]) => figures.series(place, measure).map((value) => (measure === "deaths" ? -value : value)));
    const bars = FLOWS.map(([label, measure, format], flow) => ({
      type: "bar", name: label, meta: { label }, x: middles, y: signed[flow], width: 4, marker: { color: [SKY, GREY, ORANGE][flow] },
      customdata: figures.series(place, measure).map(format), hovertemplate: "%{customdata}",
    }));
    const change = line("Change", middles, middles.map((_, step) => sum(signed.map((values) => values[step]))), { color: INK }, signedCount);
    const traces = [...bars, { ...change, mode: "lines+markers" }];
    const labelled = middles.filter((_, step) => step % Math.ceil(middles.length / (byId("components-chart").clientWidth / 90)) === 0);
    plot("components-chart", traces, {
      barmode: "relative",
      xaxis: {
        range: [launchYear, figures.years.at(-1)], tickvals: labelled, ticktext: labelled.map((middle) => period(middle + 2.5)),
        labelalias: Object.fromEntries(figures.years.map((year) => [year - 2.5, period(year)])), hoverformat: ".1f",
      },
      yaxis: peopleAxis(traces),
    });
    const isControlled = data.study.controlled.includes(figures.scenario);
    say("components-sum", accounts(figures, place), isControlled && "What a control adds or takes away counts as migration.");
    say("components-note", `People in each five years. ${shownAs(figures, { withYear: false })}.`);
    const columns = [...FLOWS, ...RATES].filter(([, measure]) => figures.has(measure));
    showTable(
      "components-table",
      ["Years", ...columns.map(([label]) => label)],
      figures.years.map((year) => [period(year), ...columns.map(([, measure, format]) => format(figures.at(place, measure, year)))]),
    );
    say("components-table-note", figures.has("fertility")
      ? "Children per woman is the total fertility rate. Life expectancy is at birth, in years."
      : "Choose a state or a county to see its fertility and life expectancy.");
  });
}

if (data.variants) {
  const trend = { scenario: "uncontrolled", fertility_factor: 1, life_expectancy_years: 0, net_migration_per_1000: 0 };
  const compared = [trend, ...data.variants];
  const assumed = (options) => (value) => (value ? formatter({ signDisplay: "always", maximumFractionDigits: 2, ...options })(value) : "none");
  const assumptions = [
    ["Assumed change in fertility", ...compared.map((each) => each.fertility_factor - 1).map(assumed({ style: "percent" }))],
    ["Years added to life expectancy", ...compared.map((each) => each.life_expectancy_years).map(assumed({}))],
    ["Migrants added a year, per 1,000", ...compared.map((each) => each.net_migration_per_1000).map(assumed({}))],
  ];

  follows(["place", "scenario", "year"], () => {
    const { place } = chosen;
    const year = chosen.year > launchYear ? chosen.year : data.study.years.at(-1);
    // A figure that the report lacks is left blank: the nearest one would make the variants look alike.
    const row = (label, topic, measure, format) => [label, ...compared.map(({ scenario }) => {
      const figures = view(topic, place.level, scenario, year);
      return format(figures?.scenario === scenario && figures.year === year ? figures.at(place, measure) : NaN);
    })];
    const flows = place === WHOLE_STUDY ? FLOWS : [...FLOWS, ...RATES];
    showTable("variants-table", ["", ...compared.map(({ scenario }) => scenarioLabel(scenario))], [
      ...assumptions,
      row("People", "totals", "population", count),
      row(`Change since ${launchYear}`, "totals", "population", (people) => signedPercent(people / launchPopulation(place) - 1)),
      row("Under 15", "indicators", "share_15", percent),
      row("65 and over", "indicators", "share_65", percent),
      ...flows.map(([label, measure, format]) => row(`${label}, ${period(year)}`, "components", measure, format)),
    ]);
    say("variants-table-note", `${placeLabel(place)} in ${year}.`);
    const held = view("totals", place.level).scenarios;
    const lines = scenarioLines("totals", place, "population", count)
      .filter(({ meta }) => compared.some(({ scenario }) => scenario === held[meta.rank]));
    plot("variants-chart", lines, { yaxis: peopleAxis(lines) });
    say("variants-note", `${placeLabel(place)}.`);
  });
}

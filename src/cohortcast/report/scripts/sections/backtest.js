// Each method's past error beside that of assuming no change.

if (data.backtest) {
  const METHODS = { no_change: "No change", ccr: "Ratios\u00a0(ccr)", ccd: "Differences\u00a0(ccd)", blend: "Blend", ensemble: "Ensemble" };
  const { method, rows } = data.backtest;
  const period = (row) => `${row.launch_year} to ${row.year}`;
  const asPercent = (value) => percent((value ?? NaN) / 100);
  const distinct = (values) => [...new Set(values)];
  offer(byId("backtest-period"), distinct(rows.map(period)).map((text) => [text, text]));
  byId("backtest-period").onchange = byId("backtest-level").onchange = () => choose({ test: true });

  const verdict = (own, none) => {
    const [error, baseline] = [asPercent(own.median_ape), asPercent(none.median_ape)];
    const outcome = error === baseline ? "the same as" : own.median_ape < none.median_ape ? "better than" : "worse than";
    const place = inWords(own.geo_level).toLowerCase();
    return `From ${period(own)}, this study's method (${method}) missed the typical ${place} by ${error}. ` +
      `That is ${outcome} assuming no change, which missed by ${baseline}.`;
  };

  follows(["test"], () => {
    const inPeriod = rows.filter((row) => period(row) === byId("backtest-period").value);
    const levels = distinct(inPeriod.map((row) => row.geo_level));
    offer(byId("backtest-level"), levels.map((level) => [level, inWords(data.plurals[level].replace(" ", "_"))]));
    const level = byId("backtest-level").value;
    const score = (name, measure) => inPeriod.find((row) => row.geo_level === level && row.method === name && row.measure === measure);
    const totals = Object.keys(METHODS).map((name) => score(name, "total")).filter(Boolean);
    const [own, none] = [score(method, "total"), score("no_change", "total")];
    say("verdict", own && none && verdict(own, none));
    say(
      "backtest-note",
      `Median absolute error over ${count(totals[0].areas)} ${totals[0].areas === 1 ? "place" : data.plurals[level]}` +
        (data.backtest.leaves_out_small ? " of 100 or more people." : "."),
      "Shorter is better. Blue is this study's method.",
    );
    const colour = (row) => (row === own ? BLUE : row === none ? INK : GREY);
    plotBars("backtest-chart", totals.map((row) => ({ label: METHODS[row.method], value: row.median_ape, colour: colour(row) })), asPercent);
    const hasAges = Boolean(score(method, "age_group"));
    showTable(
      "backtest-table",
      ["Method", "Bias", "1 in 10 miss by over", "Within the 80% interval", ...(hasAges ? ["Typical error by age"] : [])],
      totals.map((row) => [
        METHODS[row.method], signedPercent((row.median_alpe ?? NaN) / 100), asPercent(row.p90_ape), asPercent(row.coverage_80),
        ...(hasAges ? [asPercent(score(row.method, "age_group")?.median_ape)] : []),
      ]),
    );
  });
}

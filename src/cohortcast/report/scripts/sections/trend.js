// History and projection by scenario, with the chosen scenario's interval.

function plotTrend(id, place, layout = {}) {
  const totals = view("totals", place.level);
  const lines = scenarioLines("totals", place, "population", count);
  const [lower, upper] = [totals.series(place, "lower"), totals.series(place, "upper")];
  const hasInterval = upper.some((value, step) => value > lower[step]);
  const band = {
    name: "80% interval", x: [...totals.years, ...[...totals.years].reverse()], y: [...upper, ...[...lower].reverse()],
    mode: "none", fill: "toself", hoverinfo: "skip", legendrank: 2000,
    fillcolor: `${lines[totals.scenarios.indexOf(totals.scenario)].line.color}24`,
  };
  const traces = [...(hasInterval ? [band] : []), ...lines, ...observedTraces(place)];
  const marker = { type: "line", x0: totals.year, x1: totals.year, yref: "paper", y0: 0, y1: 1, layer: "below" };
  plot(id, traces, { yaxis: peopleAxis(traces), shapes: [{ ...marker, line: { color: GREY, width: 1 } }], ...layout });
  return hasInterval;
}

function observedTraces(place) {
  const history = view("history", place.level);
  if (!history) return [];
  const values = history.series(place, "population");
  const observed = (name, keep, style) => {
    const steps = [...values.keys()].filter((step) => keep(history.years[step]) && Number.isFinite(values[step]));
    const trace = line(name, steps.map((step) => history.years[step]), steps.map((step) => values[step]), { color: INK });
    return { ...trace, legendrank: 1, ...style(steps.length) };
  };
  return [
    observed("Observed", (year) => year <= launchYear, (points) => ({ mode: points > 8 ? "lines" : "lines+markers" })),
    observed("Observed later", (year) => year > launchYear, () => ({
      mode: "markers", marker: { symbol: "diamond", size: 8, color: "#fff", line: { color: INK, width: 1.5 } },
    })),
  ].filter((trace) => trace.x.length);
}

if (data.totals) {
  follows(["place", "scenario", "year"], () => {
    const { place } = chosen;
    const totals = view("totals", place.level);
    const hasInterval = plotTrend("trend", place);
    const without = place === WHOLE_STUDY
      ? "Intervals do not add up over states: choose a state or a county to see one."
      : totals.scenario !== "uncontrolled" && "This scenario fixes the total here, so it has no interval.";
    say("trend-note", `People. The heavy line is ${shownAs(totals, { withYear: false })}.`, !hasInterval && without);
    const columns = totals.scenarios.map((scenario) => view("totals", place.level, scenario).series(place, "population"));
    const rows = totals.years.map((year, step) => [year, ...columns.map((column) => count(column[step]))]);
    showTable("trend-table", ["Year", ...totals.scenarios.map(scenarioLabel)], rows);
  });
}

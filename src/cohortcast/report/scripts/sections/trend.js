// History and projection by scenario, with the chosen scenario's interval.

/** The shaded 80% interval, or null where there is none. */
function intervalBand(totals, place, colour) {
  const [lower, upper] = [totals.series(place, "lower"), totals.series(place, "upper")];
  if (!upper.some((value, step) => value > lower[step])) return null;
  return {
    meta: { label: "80% interval", rank: Infinity },
    x: [...totals.years, ...[...totals.years].reverse()], y: [...upper, ...[...lower].reverse()],
    mode: "none", fill: "toself", hoverinfo: "skip", fillcolor: `${colour}22`,
  };
}

function plotTrend(id, place, layout = {}) {
  const totals = view("totals", place.level);
  const lines = scenarioLines("totals", place, "population", count);
  const own = lines.at(-1);
  const observed = observedTraces(place);
  const traces = [intervalBand(totals, place, own.line.color), ...lines, ...observed].filter(Boolean);
  // A runaway trend or its interval must not flatten the lines that matter.
  const valuesOf = (some) => some.flatMap((trace) => trace.y).filter(Number.isFinite);
  const ceiling = 2.5 * Math.max(1, ...valuesOf([own, ...observed]));
  const range = Math.max(...valuesOf(traces)) > ceiling ? { range: [0, ceiling], autorange: false } : { autorange: true };
  const marker = { type: "line", x0: totals.year, x1: totals.year, yref: "paper", y0: 0, y1: 1, layer: "below" };
  plot(id, traces, {
    yaxis: { ...peopleAxis([own, ...observed]), ...range },
    shapes: totals.year < totals.years.at(-1) ? [{ ...marker, line: { color: GREY, width: 1 } }] : [],
    ...layout,
  });
}

function observedTraces(place) {
  const history = view("history", place.level);
  if (!history) return [];
  const values = history.series(place, "population");
  const observed = (name, keep, style) => {
    const steps = [...values.keys()].filter((step) => keep(history.years[step]) && Number.isFinite(values[step]));
    const trace = line(name, steps.map((step) => history.years[step]), steps.map((step) => values[step]), { color: INK });
    return { ...trace, meta: { label: name, rank: -1 }, ...style(steps.length) };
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
    plotTrend("trend", place);
    const untested = data.study.first_untested_year;
    const aboutInterval = place === WHOLE_STUDY
      ? "Intervals do not add up over states: choose a state or a county to see one."
      : untested && totals.at(place, "upper", totals.years.at(-1)) > totals.at(place, "lower", totals.years.at(-1))
        && `From ${untested} its interval is extrapolated past any test.`;
    say("trend-note", `People. The heavy line is ${shownAs(totals, { withYear: false })}.`, aboutInterval);
    const columns = totals.scenarios.map((scenario) => view("totals", place.level, scenario).series(place, "population"));
    const rows = totals.years.map((year, step) => [year, ...columns.map((column) => count(column[step]))]);
    showTable("trend-table", ["Year", ...totals.scenarios.map(scenarioLabel)], rows);
  });
}

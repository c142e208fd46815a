// The population pyramid, with the launch year's outline for comparison, and the population by race.

if (data.ages) {
  const labels = data.study.age_labels;
  const rows = [...labels.keys()];
  const [{ years }, slider] = [data.study, byId("year-slider")];
  slider.max = years.length - 1;
  slider.oninput = () => choose({ year: years[slider.value] });
  follows(["year"], () => Object.assign(slider, { value: years.indexOf(chosen.year), ariaValueText: chosen.year }));

  follows(["place", "scenario", "year"], () => {
    const { place } = chosen;
    const ages = view("ages", place.level);
    byId("pile-up").hidden = true;
    if (!ages) {
      Plotly.purge("pyramid");
      return say("pyramid-note", "This report holds no pyramids for so many places. Choose a state.");
    }
    const people = (sex, year) => rows.map((row) => ages.at(place, "population", year, sex * rows.length + row));
    const sides = [["Male", 1, -1, BLUE], ["Female", 0, 1, ORANGE]];
    const bars = sides.map(([name, sex, side, color]) => ({
      type: "bar", orientation: "h", meta: { label: name }, marker: { color }, y: rows, x: people(sex).map((value) => side * value),
      hovertext: people(sex).map((value, row) => `${name}, ${labels[row]}: ${count(value)}`), hoverinfo: "text",
    }));
    const outlines = sides.map(([, sex, side]) => ({
      meta: { label: side > 0 && `In ${launchYear}` }, mode: "lines", hoverinfo: "skip",
      line: { color: INK, width: 1.2 },
      x: people(sex, launchYear).flatMap((value) => [side * value, side * value]),
      y: rows.flatMap((row) => [row - 0.5, row + 0.5]),
    }));
    // One scale serves every year, so that moving the slider shows growth. A later year's 85+ does not set it.
    const under85 = ages.years.flatMap((year) => [0, 1].flatMap((sex) => people(sex, year).slice(0, -1)));
    const widest = Math.max(2, ...under85, ...people(0), ...people(1));
    const power = 10 ** Math.floor(Math.log10(widest / 2));
    const step = power * Math.floor(widest / 2 / power);
    const ticks = [-2, -1, 0, 1, 2].map((multiple) => multiple * step);
    const compact = formatter({ notation: "compact", maximumFractionDigits: 1 });
    plot("pyramid", [...bars, ...outlines], {
      barmode: "overlay", bargap: 0.12, hovermode: "closest",
      xaxis: {
        range: [-1.05 * widest, 1.05 * widest], showgrid: true,
        tickvals: ticks, ticktext: ticks.map((tick) => compact(Math.abs(tick))),
      },
      yaxis: { range: [-0.6, rows.length - 0.4], tickvals: rows, ticktext: labels, showgrid: false, zeroline: false },
    });
    const [at75, at80, oldest] = rows.slice(-3).map((row) => people(0)[row] + people(1)[row]);
    const isWarned = data.study.piled_up_states.some((state) => place === WHOLE_STUDY || state === parentOf(place, "state").geoid);
    byId("pile-up").hidden = !(isWarned && oldest > at75 + at80);
    const dependency = view("indicators", place.level, ages.scenario, ages.year);
    const ratio = dependency?.year === ages.year ? dependency.at(place, "dependency") : NaN;
    say("pyramid-note", `${shownAs(ages)}.`, ratio >= 0 && `${count(ratio)} children and seniors per 100 aged 15 to 64.`);
  });
}

if (data.races) {
  follows(["place", "scenario"], () => {
    const { place } = chosen;
    const races = view("races", place.level);
    const lines = (races?.parts ?? []).map((race, part) =>
      line(inWords(race), races.years, races.series(place, "population", part), lineStyle(part)));
    plot("races", lines, { yaxis: { ...peopleAxis(lines), rangemode: "tozero" } });
    say("races-note", races ? `People in ${inSentence(place)}, ${shownAs(races, { withYear: false })}.` : "Choose a state.");
  });
}

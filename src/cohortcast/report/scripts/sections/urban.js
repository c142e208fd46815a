// The groups of one urbanized area or county: their past counts and the target year's.

if (data.groups) {
  const { areas, labels, year } = data.groups;
  const select = byId("urban-area");
  const size = (area) => (area.kind === areas[0].kind ? area.groups.total?.projected ?? 0 : -1);
  for (const [kind, heading] of [["urbanized_area", "Urbanized areas"], ["county", "Counties"]]) {
    const options = [...areas.entries()].filter(([, area]) => area.kind === kind).map(([slot, area]) => [slot, area.label]);
    if (options.length) select.append(optionGroup(heading, options));
  }
  select.value = areas.indexOf(areas.reduce((best, area) => (size(area) > size(best) ? area : best)));
  select.onchange = () => choose({ urbanArea: select.value });

  follows(["urbanArea"], () => {
    const { groups } = areas[select.value];
    const missing = Object.keys(labels).filter((group) => !groups[group]).map((group) => labels[group].toLowerCase());
    say("urban-note", missing.length && `The study has too few counts here to project these groups: ${missing.join("; ")}.`);
    // Panels take their widths before any chart is drawn in one.
    for (const group of Object.keys(labels)) byId(`group-${group}`).hidden = !groups[group];
    for (const [group, { projected, years, counts }] of Object.entries(groups)) {
      const panel = byId(`group-${group}`);
      Plotly.purge(`group-${group}-chart`);
      const [lastYear, last] = [years.at(-1), counts.at(-1)];
      panel.querySelector(".figure").textContent = count(projected);
      panel.querySelector(".caption").textContent = `in ${year}, ${signedPercent(projected / last - 1)} on ${lastYear}`;
      const traces = [
        { ...line("Projected", [lastYear, year], [last, projected], { color: BLUE, dash: "dot" }), hovertemplate: null, hoverinfo: "skip" },
        { ...line("Projected", [year], [projected], { color: BLUE }), mode: "markers", marker: { size: 9, color: BLUE } },
        { ...line("Observed", years, counts, { color: INK, width: 2 }), mode: "lines+markers" },
      ];
      plot(`group-${group}-chart`, traces, {
        hasLegend: false,
        xaxis: { tickvals: [years[0], year] },
        yaxis: { tickformat: "~s", range: [0, 1.15 * Math.max(projected, 1, ...counts)], nticks: 4 },
      });
    }
  });
}

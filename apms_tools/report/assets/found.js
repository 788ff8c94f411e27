// What was found: the choice of bait, its table of preys and its volcano plot.

const FOUND = DATA.found;
const HIGHEST_EVIDENCE = 50;

const preyName = (prey) => FOUND.genes[prey] || FOUND.accessions[prey];
const controlValues = new Map(
  Object.entries(FOUND.controls).map(([run, { prey, values }]) => [+run, new Map(prey.map((p, i) => [p, values[i]]))]),
);

function preyColumns(bait) {
  const controls = FOUND.controlSets[bait.controlSet];
  const inBait = bait.values.map((values) => (row) => values[row]);
  const inControls = controls.map((run) => (row) => controlValues.get(run).get(bait.prey[row]) ?? 0);
  const highest = positions(bait.prey).map((row) => Math.max(...[...inBait, ...inControls].map((value) => value(row))));
  const runColumn = (run, value, rgb) => ({
    title: DATA.runs.names[run],
    kind: "run",
    value,
    decorate(cell, row) {
      if (value(row)) cell.style.background = `rgb(${rgb} / ${0.06 + (0.3 * value(row)) / highest[row]})`;
      else cell.style.color = GREY;
    },
  });
  const otherColumns = FOUND.others.flatMap((title, index) => {
    const other = bait.others[index];
    const tick = (cell, row) => other.significant[row] && cell.prepend("\u2713 ");
    return [
      { title, kind: "number", value: (row) => other.score[row], decorate: tick },
      { title: `${title} significant`, hidden: true, value: (row) => Boolean(other.significant[row]) },
    ];
  });
  return [
    { title: "Bait", hidden: true, value: () => bait.name },
    {
      title: "Prey",
      kind: "name",
      searched: true,
      value: (row) => preyName(bait.prey[row]),
      decorate: (cell, row) => bait.own.includes(row) && cell.append(" ", element("span", "bait", "tag")),
    },
    {
      title: "Accession",
      kind: "name quiet",
      searched: true,
      value: (row) => FOUND.accessions[bait.prey[row]],
      hidden: FOUND.accessions.every((accession, prey) => accession === preyName(prey)),
    },
    { title: "log2 fold change", kind: "number", value: (row) => bait.change[row] },
    { title: "Score", kind: "number", value: (row) => bait.score[row] },
    FOUND.evidence && { title: FOUND.evidence, kind: "number", smallFirst: true, value: (row) => bait.evidence[row] },
    FOUND.hasCalls && { title: "Significant", hidden: true, value: (row) => Boolean(bait.significant[row]) },
    ...bait.runs.map((run, index) => runColumn(run, inBait[index], "0 114 178")),
    ...controls.map((run, index) => runColumn(run, inControls[index], "90 100 112")),
    ...otherColumns,
  ].filter(Boolean);
}

// -log10 of the error rate. Zeros, and values that would flatten all others, are drawn at the top.
function volcanoHeights(bait) {
  if (!FOUND.evidence) return { heights: bait.score, ceiling: Infinity };
  const logs = bait.evidence.map((value) => (value === null ? null : -Math.log10(value)));
  const finite = logs.filter(Number.isFinite).concat(FOUND.alpha ? -Math.log10(FOUND.alpha) : 1);
  const ceiling = Math.min(1.1 * Math.max(...finite) + 0.1, HIGHEST_EVIDENCE);
  return { heights: logs.map((log) => (log === null ? null : Math.min(log, ceiling))), ceiling };
}

async function drawVolcano(bait) {
  const { heights, ceiling } = volcanoHeights(bait);
  const rows = positions(bait.prey).filter((row) => heights[row] !== null);
  const [own, called, rest] = [[], [], []];
  for (const row of rows) (bait.own.includes(row) ? own : bait.significant[row] ? called : rest).push(row);
  const points = (name, members, marker) => ({
    name,
    mode: "markers",
    x: members.map((row) => bait.change[row]),
    y: members.map((row) => heights[row]),
    marker: { symbol: members.map((row) => (heights[row] === ceiling ? "triangle-up" : "circle")), ...marker },
    customdata: members.map((row) => FOUND.accessions[bait.prey[row]]),
    hovertext: members.map((row) =>
      [
        `<b>${plain(preyName(bait.prey[row]))}</b>`,
        `log2 fold change ${bait.change[row]}`,
        FOUND.evidence ? `${FOUND.evidence} ${formatted(bait.evidence[row])}` : `score ${formatted(bait.score[row])}`,
      ].join("<br>"),
    ),
  });
  const span = (values, pad) => {
    const low = Math.min(0, ...values),
      high = Math.max(1, ...values);
    return [low - pad * (high - low), high + 0.08 * (high - low)];
  };
  const cutoff = FOUND.alpha ? [-Math.log10(FOUND.alpha)] : [];
  const across = span(bait.change, 0.04),
    up = span([...rows.map((row) => heights[row]), ...cutoff], 0.03);
  const point = (row) => ({ x: bait.change[row], y: heights[row], text: preyName(bait.prey[row]) });
  const view = { x: across, y: up, width: $("#volcano .plot").clientWidth - 60, height: 325 };
  const capped = heights.includes(ceiling) ? " (triangles: off the scale)" : "";
  const outline = { line: { color: "white", width: 0.6 } };
  return draw(
    "volcano",
    [
      { x: [0], y: [0], mode: "none", showlegend: false }, // Plotly cannot draw axes for a bait without any prey.
      points(FOUND.hasCalls ? "Not significant" : "Prey", rest, { color: GREY, size: 5.5, opacity: 0.6 }),
      points("Interactor", [...called].reverse(), { color: BLUE, size: 8, opacity: 0.85, ...outline }),
      points("The bait itself", own, { color: ORANGE, size: 12, line: { color: INK, width: 1 } }),
      labelTrace([...own, ...(FOUND.hasCalls ? called : rest)].map(point), rows.map(point), view, 20),
    ],
    {
      height: 405,
      showlegend: true,
      xaxis: axis("log<sub>2</sub> fold change", { range: across }),
      yaxis: axis(FOUND.evidence ? `\u2212log<sub>10</sub> ${FOUND.evidence}${capped}` : "Score", { range: up }),
      shapes: cutoff.map((height) => cutoffLine("y", height, `${FOUND.evidence} ${FOUND.alpha}`)),
    },
    `volcano_${bait.name}`,
  );
}

async function showFound() {
  const table = new Table($("#preys")),
    choice = $("#bait"),
    only = $("#only-significant");
  const lines = [...$("#baits tbody").rows];
  let bait, columns;

  function showPreys() {
    // A search looks at every prey, so that "not significant" is not mistaken for "not there".
    const all = !only.checked || !bait.interactors || table.query;
    const rows = [
      ...bait.own,
      ...positions(bait.prey).filter((row) => (all || bait.significant[row]) && !bait.own.includes(row)),
    ];
    const rowClass = (row) => (FOUND.hasCalls && !bait.significant[row] ? "faint" : "");
    table.show({ columns, rows, rowClass, fileName: `preys_${bait.name}` });
    showElsewhere();
  }

  function showElsewhere() {
    const query = table.query;
    const matches = positions(FOUND.genes).map(
      (prey) => query && `${FOUND.genes[prey]}\t${FOUND.accessions[prey]}`.toLowerCase().includes(query),
    );
    const others = positions(FOUND.baits).filter((index) => {
      const other = FOUND.baits[index];
      return query && other !== bait && other.prey.some((prey, row) => other.significant[row] && matches[prey]);
    });
    const links = others
      .slice(0, 20)
      .map((index) => Object.assign(element("button", FOUND.baits[index].name), { onclick: () => choose(index) }));
    $("#elsewhere").replaceChildren(
      others.length ? "A match is significant with: " : "",
      ...links,
      others.length > 20 ? `and ${others.length - 20} more` : "",
    );
  }

  function choose(index) {
    bait = FOUND.baits[index];
    columns = preyColumns(bait);
    choice.value = index;
    only.disabled = !bait.interactors;
    lines.forEach((line, other) => line.classList.toggle("chosen", other === index));
    const part =
      bait.prey.length < bait.scored ? ` (the best ${formatted(bait.prey.length)} of ${formatted(bait.scored)})` : "";
    $("#preys h3").textContent = `Preys of ${bait.name}${part}`;
    $("#volcano h3").textContent = `Volcano plot of ${bait.name}`;
    const warnings = [...document.querySelectorAll(`#warnings [data-baits~="${index}"]`)].map(
      (each) => each.textContent,
    );
    Object.assign($("#bait-warnings"), { textContent: warnings.join(" "), hidden: !warnings.length });
    showPreys();
    return drawVolcano(bait);
  }

  choice.append(...FOUND.baits.map((each, index) => new Option(each.name, index)));
  choice.onchange = () => {
    $("#baits .scroll").scrollTop = lines[choice.value].offsetTop - 150;
    return choose(+choice.value);
  };
  lines.forEach((line, index) => (line.onclick = () => choose(index)));
  only.checked = FOUND.hasCalls;
  only.onchange = table.search.oninput = showPreys;
  const plot = await choose(0);
  plot.on("plotly_click", ({ points }) => {
    table.search.value = points[0].customdata;
    showPreys();
  });
}

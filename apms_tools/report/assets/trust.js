// Whether to trust it: the figures and the table of the runs, and the null check.

const RUNS = DATA.runs;
const MOST_NAMED_RUNS = 100;

const baitOfRun = (run) => (RUNS.bait[run] < 0 ? "control" : FOUND.baits[RUNS.bait[run]].name);
const runHover = (run, detail) => `<b>${plain(RUNS.names[run])}</b> (${plain(baitOfRun(run))})<br>${detail}`;

function runsAxis(runs, more = {}) {
  const unnamed = { title: { text: `${runs.length} runs, bait by bait` }, tickvals: [], ticktext: [] };
  const names = runs.map((run) => RUNS.names[run]);
  return namesAxis(names, {
    tickangle: runs.length > 12 ? -90 : "auto",
    ...(runs.length > MOST_NAMED_RUNS && unnamed),
    ...more,
  });
}

function drawDepth() {
  const kind = (run) => (RUNS.warning[run] ? "With a warning" : RUNS.bait[run] < 0 ? "Control" : "Bait run");
  const lowest = Math.max(10, ...RUNS.preys) * 2;
  const traces = Object.entries({ "Bait run": BLUE, Control: GREY, "With a warning": RED }).flatMap(([name, color]) => {
    const x = positions(RUNS.order).filter((place) => kind(RUNS.order[place]) === name);
    const runs = x.map((place) => RUNS.order[place]),
      common = { name, x, legendgroup: name, showlegend: false };
    const bars = (values, noun) => ({
      ...common,
      type: "bar",
      width: 0.8,
      marker: { color },
      y: runs.map((run) => values[run]),
      hovertext: runs.map((run) => runHover(run, `${noun} ${formatted(values[run])}`)),
    });
    const ranks = {
      ...common,
      mode: "markers",
      yaxis: "y3",
      y: runs.map((run) => (RUNS.bait[run] < 0 ? null : (RUNS.ownRank[run] ?? lowest))),
      marker: {
        color,
        size: RUNS.names.length > MOST_NAMED_RUNS ? 4 : 8,
        symbol: runs.map((run) => (RUNS.ownRank[run] ? "circle" : "x")),
      },
      hovertext: runs.map((run) =>
        runHover(
          run,
          RUNS.ownRank[run] ? `own protein: rank ${RUNS.ownRank[run]} of ${RUNS.preys[run]}` : "own protein not found",
        ),
      ),
    };
    return x.length
      ? [{ ...bars(RUNS.total, "total"), showlegend: true }, { ...bars(RUNS.preys, "preys"), yaxis: "y2" }, ranks]
      : [];
  });
  const ticks = [1, 10, 100, 1000].filter((tick) => tick < lowest / 4);
  return draw("depth", traces, {
    height: 480,
    barmode: "overlay",
    showlegend: true,
    xaxis: runsAxis(RUNS.order, { anchor: "y3" }),
    yaxis: axis(`Total ${DATA.quantity.split(" ").pop()}`, { domain: [0.7, 1] }),
    yaxis2: axis("Preys", { domain: [0.35, 0.65] }),
    yaxis3: axis("Bait's rank", {
      domain: [0, 0.3],
      type: "log",
      range: [Math.log10(lowest) + 0.3, -0.3],
      tickvals: [...ticks, lowest],
      ticktext: [...ticks, "absent"],
    }),
  });
}

function drawCorrelation() {
  const runs = RUNS.compared,
    names = runs.map((run) => RUNS.names[run]);
  const ticks = {
    tickfont: { size: runs.length > 30 ? 8 : 10 },
    showticklabels: runs.length <= 50,
    ticks: "",
    showline: false,
    constrain: "domain",
  };
  const heatmap = {
    type: "heatmap",
    z: RUNS.correlations,
    colorscale: BLUES,
    zmax: 1,
    zmin: Math.min(0.9, ...RUNS.correlations.flat().filter((r) => r !== null)),
    colorbar: { thickness: 10, len: 0.5, outlinewidth: 0, title: { text: "r" } },
    hovertext: RUNS.correlations.map((row, i) =>
      row.map((r, j) => `${plain(names[i])}<br>${plain(names[j])}<br>r = ${r ?? "none"}`),
    ),
  };
  return draw("correlation", [heatmap], {
    height: 520,
    margin: { l: 10, r: 10, t: 5, b: 10 },
    xaxis: namesAxis(names, { ...ticks, tickangle: -90 }),
    yaxis: namesAxis(names, { ...ticks, range: [names.length - 0.3, -0.7], scaleanchor: "x" }),
  });
}

function drawComponents() {
  const [x, y] = RUNS.components,
    all = positions(x),
    few = FOUND.baits.length <= PALETTE.length;
  const points = (name, runs, marker) => ({
    name,
    mode: "markers",
    x: runs.map((run) => x[run]),
    y: runs.map((run) => y[run]),
    marker: { size: x.length > MOST_NAMED_RUNS ? 6 : 10, opacity: 0.85, ...marker },
    hovertext: runs.map((run) => runHover(run, RUNS.warning[run] && `${RUNS.warning[run]}?`)),
  });
  const joined = (values) =>
    FOUND.baits.flatMap(({ runs }) => {
      const centre = runs.reduce((sum, run) => sum + values[run], 0) / runs.length;
      return runs.flatMap((run) => [centre, values[run], null]);
    });
  const range = (values) => {
    const low = Math.min(...values),
      high = Math.max(...values),
      pad = 0.1 * (high - low) || 1;
    return [low - pad, high + pad];
  };
  const doubted = all.filter((run) => RUNS.warning[run]);
  const named = [...doubted, ...(few ? [] : all.filter((run) => RUNS.bait[run] >= 0 && !RUNS.warning[run]))];
  const point = (run) => ({ x: x[run], y: y[run], text: RUNS.names[run] });
  const view = { x: range(x), y: range(y), width: $("#components .plot").clientWidth - 60, height: 440 };
  const title = (index) => `Component ${index + 1} (${Math.round(100 * RUNS.explained[index])}% of the variance)`;
  return draw(
    "components",
    [
      { mode: "lines", x: joined(x), y: joined(y), line: { color: "#c9d3dd", width: 1 }, showlegend: false },
      ...(few
        ? FOUND.baits.map((bait, index) => points(plain(bait.name, 24), bait.runs, { color: PALETTE[index] }))
        : [
            points(
              "Bait run",
              all.filter((run) => RUNS.bait[run] >= 0),
              { color: BLUE },
            ),
          ]),
      points(
        "Control",
        all.filter((run) => RUNS.bait[run] < 0),
        { color: GREY, symbol: "square" },
      ),
      points("With a warning", doubted, { color: RED, symbol: "circle-open", size: 14, line: { width: 2 } }),
      labelTrace(named.map(point), all.map(point), view, 30),
    ],
    {
      height: 520,
      showlegend: true,
      xaxis: axis(title(0), { range: view.x }),
      yaxis: axis(title(1), { range: view.y }),
    },
  );
}

function showRuns() {
  const number = (title, values, more = {}) => ({ title, kind: "number", value: (run) => values[run], ...more });
  new Table($("#runs")).show({
    rows: RUNS.order,
    fileName: "runs",
    columns: [
      { title: "Run", searched: true, value: (run) => RUNS.names[run] },
      { title: "Bait", searched: true, value: baitOfRun },
      number(`Total ${DATA.quantity}`, RUNS.total),
      number("Preys", RUNS.preys),
      number("r with its replicates", RUNS.correlation, { smallFirst: true }),
      number("Bait's own protein", RUNS.own),
      number("Its rank", RUNS.ownRank),
      {
        title: "Warning",
        searched: true,
        value: (run) => RUNS.warning[run],
        decorate: (cell, run) =>
          RUNS.warning[run] && cell.replaceChildren(element("span", `${RUNS.warning[run]}?`, "tag alert")),
      },
    ],
  });
}

function drawNull() {
  const { calls, posing } = DATA.null,
    x = calls.map((_, split) => split + 1),
    color = calls.map((number) => (number ? RED : BLUE));
  const hovertext = calls.map(
    (number, split) => `${number} false calls, with ${plain(posing[split], 100)} as the bait`,
  );
  const top = Math.max(4, ...calls);
  return draw(
    "null",
    [
      { type: "bar", x, y: calls, width: calls.length / 400, marker: { color } },
      { mode: "markers", x, y: calls, marker: { color, size: 9 }, hovertext },
    ],
    {
      height: 180,
      margin: { l: 10, r: 10, t: 5, b: 10 },
      showlegend: false,
      xaxis: axis("Splits of the controls, the worst first", { showgrid: false, showticklabels: false }),
      yaxis: axis("False calls", { range: [-0.1 * top, 1.1 * top], nticks: 5 }),
    },
  );
}

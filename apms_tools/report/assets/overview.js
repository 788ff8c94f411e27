// The whole picture: the heatmap and the dot plot.

const colourBar = (title, more) => ({
  title: { text: title, side: "right" },
  thickness: 10,
  lenmode: "pixels",
  len: 150,
  y: 1,
  yanchor: "top",
  outlinewidth: 0,
  ...more,
});

async function drawHeatmap() {
  const cases = DATA.overview.heatmaps;
  const plot = await drawCases("heatmap", cases, ({ preys, runs, levels, floor, rowTree, columnTree }) => {
    const names = preys.map(preyLabel),
      named = preys.length <= 70;
    const height = Math.max(320, 190 + (named ? 12.5 * preys.length : 700)),
      minWidth = Math.max(300, widthOfRuns(runs) + 180),
      maxWidth = 300 + 40 * runs.length;
    const tree = { mode: "lines", line: { color: SLATE, width: 0.8 } };
    const cells = {
      type: "heatmap",
      z: levels.map((row) => row.map((level) => (level === null ? null : Math.max(level, floor)))),
      zmin: floor,
      zmax: 0,
      colorscale: [[0, "#e3eff9"], ...BLUES.slice(1)],
      colorbar: colourBar("log<sub>2</sub> of the share of its highest", { len: 200 }),
      hovertext: levels.map((row, y) =>
        row.map((level, x) => {
          const share = level === null ? "not detected" : `${formatted(100 * 2 ** level)}% of its highest`;
          return runHover(runs[x], `${plain(names[y])}: ${share}`);
        }),
      ),
    };
    const top = 1 - 55 / height,
      bare = { visible: false, fixedrange: true, rangemode: "tozero" };
    const rows = { range: [preys.length - 0.5, -0.5], domain: [0, top], showline: false, ticks: "" };
    return [
      [
        cells,
        { ...tree, x: rowTree.height, y: rowTree.along, xaxis: "x2" },
        { ...tree, x: columnTree.along, y: columnTree.height, yaxis: "y2" },
      ],
      {
        height,
        minWidth,
        maxWidth,
        showlegend: false,
        margin: { l: 5, r: 70, t: 5, b: 10 },
        xaxis: runsAxis(runs, {
          domain: [0, 0.92],
          range: [-0.5, runs.length - 0.5],
          tickangle: -90,
          showline: false,
          ticks: "",
        }),
        yaxis: namesAxis(named ? names : [], rows),
        xaxis2: { ...bare, domain: [0.922, 1] },
        yaxis2: { ...bare, domain: [top + 0.002, 1] },
      },
    ];
  });
  plot.on("plotly_click", ({ points: [{ y }] }) =>
    explorers[0].showProfile(cases[$("#heatmap select")?.value ?? 0].preys[y]),
  );
}

// The preys go across where there is room for their names, and otherwise down, as on a phone.
function drawDots() {
  const { means, relative, called, ...shown } = DATA.overview.dots;
  const baits = shown.baits.map((bait) => DATA.baits.labels[bait]),
    preys = shown.preys.map(preyLabel);
  const room = $("#dots .frame").clientWidth - 190,
    upright = room < 12 * preys.length;
  const [across, down] = upright ? [baits, preys] : [preys, baits];
  const step = upright ? 15 : Math.min(24, room / preys.length);
  const cells = baits
    .flatMap((_, bait) => preys.map((_, prey) => ({ bait, prey })))
    .filter(({ bait, prey }) => means[bait][prey] > 0);
  const of = (matrix) => cells.map(({ bait, prey }) => matrix[bait][prey]);
  const logs = of(means).map(Math.log10),
    [low, high] = [Math.min(...logs, Math.max(...logs) - 1), Math.max(...logs)];
  const ticks = [0, 0.5, 1].map((share) => +(10 ** (low + share * (high - low))).toPrecision(2));
  const dots = {
    mode: "markers",
    x: cells.map(({ bait, prey }) => (upright ? bait : prey)),
    y: cells.map(({ bait, prey }) => (upright ? prey : bait)),
    marker: {
      size: of(relative).map((share) => Math.max(3, (step - 2.5) * Math.sqrt(share))),
      opacity: 1,
      color: logs,
      cmin: Math.min(low, Math.log10(ticks[0])),
      cmax: low + 1.25 * (high - low), // A black ring would not show on the darkest blue.
      colorscale: BLUES,
      line: {
        color: of(called).map((yes) => (yes ? "black" : "#c3ccd6")),
        width: of(called).map((yes) => (yes ? 1.4 : 0.7)),
      },
      colorbar: colourBar(`Mean ${DATA.quantity}`, { tickvals: ticks.map(Math.log10), ticktext: ticks.map(formatted) }),
    },
    hovertext: cells.map(
      ({ bait, prey }) =>
        `<b>${plain(preys[prey])}</b> with ${plain(baits[bait])}<br>mean ${formatted(means[bait][prey])}${called[bait][prey] ? ", significant" : ""}`,
    ),
  };
  const longest = (names) => 6.5 * Math.max(...names.map((name) => name.length));
  const width = longest(down) + 110 + step * across.length,
    rows = Math.max(step, upright ? 0 : 17) * down.length;
  const grid = { showgrid: true, showline: false };
  return draw("dots", [dots], {
    // Below a few rows, the margin makes up the height of the colour bar.
    height: longest(across) + 25 + Math.max(rows, 170),
    margin: { l: 10, r: 10, t: longest(across) + 15, b: 10 + Math.max(0, 170 - rows) },
    minWidth: upright ? width : 0,
    maxWidth: width + 20 * across.length,
    xaxis: namesAxis(across, { ...grid, side: "top", tickangle: -90 }),
    yaxis: namesAxis(down, { ...grid, range: [down.length - 0.3, -0.7] }),
  });
}

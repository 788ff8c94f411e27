// The whole picture: the dot plot and the network.

function drawDots() {
  const { baits, preys, means, relative, called } = DATA.overview.dots;
  const cells = baits.flatMap((_, y) => preys.map((_, x) => ({ x, y }))).filter(({ x, y }) => means[y][x] > 0);
  const of = (matrix) => cells.map(({ x, y }) => matrix[y][x]);
  const step = Math.max(9, Math.min(24, ($("#dots .plot").clientWidth - 190) / preys.length));
  const logs = of(means).map(Math.log10);
  const powers = [];
  for (let power = Math.floor(Math.min(...logs)); power <= Math.max(...logs); power++)
    powers.push(10 ** power, 3 * 10 ** power);
  const ticks = powers.length > 6 ? powers.filter((_, index) => index % 2 === 0) : powers;
  const dots = {
    mode: "markers",
    x: cells.map(({ x }) => x),
    y: cells.map(({ y }) => y),
    marker: {
      size: of(relative).map((share) => Math.max(3, (step - 2.5) * Math.sqrt(share))),
      opacity: 1,
      color: logs,
      colorscale: BLUES,
      line: {
        color: of(called).map((yes) => (yes ? "black" : "#c3ccd6")),
        width: of(called).map((yes) => (yes ? 1.4 : 0.7)),
      },
      colorbar: {
        title: { text: `Mean ${DATA.quantity}`, side: "right" },
        thickness: 10,
        lenmode: "pixels",
        len: 150,
        y: 1,
        yanchor: "top",
        outlinewidth: 0,
        tickvals: ticks.map(Math.log10),
        ticktext: ticks.map(formatted),
      },
    },
    hovertext: cells.map(
      ({ x, y }) =>
        `<b>${plain(preys[x])}</b> with ${plain(baits[y])}<br>mean ${formatted(means[y][x])}${called[y][x] ? ", significant" : ""}`,
    ),
  };
  return draw("dots", [dots], {
    height: Math.max(230, 110 + Math.max(step, 17) * baits.length),
    margin: { l: 10, r: 10, t: 10, b: 10 },
    xaxis: namesAxis(preys, { side: "top", tickangle: -90, showgrid: true, showline: false }),
    yaxis: namesAxis(baits, {
      range: [baits.length - 0.3, -0.7],
      showgrid: true,
      showline: false,
      tickfont: { size: 11 },
    }),
  });
}

async function drawNetwork() {
  const { names, isBait, x, y, edges } = DATA.overview.network;
  const partners = names.map(() => []);
  for (const [one, other] of edges) {
    partners[one].push(other);
    partners[other].push(one);
  }
  const byDegree = positions(names).sort((a, b) => partners[b].length - partners[a].length);
  const baits = byDegree.filter((node) => isBait[node]),
    preys = byDegree.filter((node) => !isBait[node]);
  const nodes = (name, members, marker) => ({
    name,
    mode: "markers",
    x: members.map((node) => x[node]),
    y: members.map((node) => y[node]),
    marker,
    hovertext: members.map((node) => {
      const listed = partners[node]
        .slice(0, 8)
        .map((other) => plain(names[other], 16))
        .join(", ");
      return `<b>${plain(names[node])}</b><br>${listed}${partners[node].length > 8 ? ` and ${partners[node].length - 8} more` : ""}`;
    }),
  });
  const lines = (values) => edges.flatMap(([one, other]) => [values[one], values[other], null]);
  const range = (values) => [Math.min(...values) - 0.7, Math.max(...values) + 0.7];
  const height = names.length > 60 ? 700 : 440;
  const point = (node) => ({ x: x[node], y: y[node], text: names[node] });
  const obstacles = [
    ...preys.map(point),
    ...baits.map((node) => ({ ...point(node), size: { wide: 4 * names[node].length, high: 22 } })),
  ];
  const labels = (across, up) => {
    const view = { x: across, y: up, width: $("#network .plot").clientWidth - 20, height: height - 40 };
    return { ...labelTrace(preys.map(point), obstacles, view, 80), textfont: { size: 9.5, color: "#5b6775" } };
  };
  const outline = { line: { color: "white", width: 0.8 } };
  const plot = await draw(
    "network",
    [
      { mode: "lines", x: lines(x), y: lines(y), line: { color: "#d3dae2", width: 0.8 }, showlegend: false },
      nodes(
        "Prey of one bait",
        preys.filter((node) => partners[node].length === 1),
        { color: SKY, size: 7, ...outline },
      ),
      nodes(
        "Shared prey",
        preys.filter((node) => partners[node].length > 1),
        { color: BLUE, size: 10, ...outline },
      ),
      labels(range(x), range(y)),
      {
        ...nodes("Bait", baits, { color: ORANGE, size: 15, line: { color: INK, width: 1 } }),
        mode: "markers+text",
        text: baits.map((node) => `<b>${plain(names[node], 20)}</b>`),
        textposition: "top center",
        textfont: { size: 11.5, shadow: "auto" },
      },
    ],
    {
      height,
      showlegend: true,
      xaxis: { visible: false, range: range(x) },
      yaxis: { visible: false, range: range(y) },
    },
  );
  plot.on("plotly_relayout", () => {
    const { x, y, text, textposition } = labels(plot.layout.xaxis.range, plot.layout.yaxis.range);
    Plotly.restyle(plot, { x: [x], y: [y], text: [text], textposition: [textposition] }, 3);
  });
}

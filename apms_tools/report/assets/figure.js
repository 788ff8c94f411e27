// What every figure shares: colours, the drawing itself, and saving as SVG.

const DATA = JSON.parse(document.getElementById("data").textContent);

// Okabe and Ito's colours, which colour-blind readers can tell apart.
const BLUE = "#0072b2",
  SKY = "#56b4e9",
  ORANGE = "#e69f00",
  RED = "#d55e00",
  GREY = "#a3adb8",
  INK = "#1c2733";
const PALETTE = [BLUE, ORANGE, "#009e73", "#cc79a7", SKY, INK];
const BLUES = [
  [0, "#f4f9fd"],
  [0.5, SKY],
  [1, "#08306b"],
];
const FONT = 'Inter, "Segoe UI", Helvetica, Arial, sans-serif';

const $ = (selector, within = document) => within.querySelector(selector);
const positions = (list) => list.map((_, index) => index);
const capital = (text) => text[0].toUpperCase() + text.slice(1);

function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

// Plotly reads tags, entities and %{templates} in its labels. Every name from the data goes through here.
function plain(name, most = 60) {
  const letters = [...name];
  const short = letters.length > most ? letters.slice(0, most - 1).join("") + "\u2026" : name;
  return short.replace(/[\x00-\x1f]/g, " ").replace(/[&<>%$]/g, (sign) => `&#${sign.charCodeAt(0)};`);
}

function formatted(value) {
  if (value === null || value === undefined) return "";
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 1e-3)) return value.toExponential(1).replace("e+", "e");
  return Number.isInteger(value) ? value.toLocaleString("en") : String(Number(value.toPrecision(size < 1e3 ? 3 : 6)));
}

function axis(title, more = {}) {
  const look = { gridcolor: "#edf0f4", linecolor: "#c3ccd6", showline: true, zeroline: false, automargin: true };
  return {
    title: { text: title, standoff: 8 },
    exponentformat: DATA.quantity === "intensity" ? "power" : "none",
    ...look,
    ...more,
  };
}

// Names sit at the positions 0, 1, 2, ...: as categories, plotly would merge equal ones and parse "007".
function namesAxis(names, more = {}) {
  const ticks = { tickvals: positions(names), ticktext: names.map((name) => plain(name, 24)), tickfont: { size: 10 } };
  return axis("", { ...ticks, showgrid: false, range: [-0.7, names.length - 0.3], ...more });
}

function cutoffLine(along, at, text) {
  const across = along === "x" ? "y" : "x";
  return {
    type: "line",
    [`${along}0`]: at,
    [`${along}1`]: at,
    [`${across}ref`]: "paper",
    [`${across}0`]: 0,
    [`${across}1`]: 1,
    line: { color: RED, width: 1.2, dash: "dash" },
    name: text,
    showlegend: true,
  };
}

function download(name, text, type) {
  const url = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(element("a"), { href: url, download: name.replace(/[^\w.-]+/g, "_") }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60000);
}

async function draw(id, traces, layout, fileName = id) {
  const plot = $(`#${id} .plot`);
  const height = layout.height ?? 400;
  plot.style.height = `${height}px`;
  $(`#${id} .save`).onclick = async () => {
    const size = { width: plot.clientWidth, height };
    download(
      `${fileName}.svg`,
      await Plotly.toImage(plot, { format: "svg", imageDataOnly: true, ...size }),
      "image/svg+xml",
    );
  };
  const common = {
    font: { family: FONT, size: 12, color: INK },
    margin: { l: 10, r: 10, t: 30, b: 10 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    hovermode: "closest",
    hoverlabel: { bgcolor: "white", bordercolor: GREY, font: { family: FONT, color: INK }, align: "left" },
  };
  const hovering = traces.map((trace) => ({ hoverinfo: trace.hovertext ? "text" : "skip", ...trace }));
  return Plotly.react(
    plot,
    hovering,
    { ...common, ...layout, height: undefined },
    { displayModeBar: false, responsive: true },
  );
}

// A trace of the first `most` labels that find room beside their point, clear of each other and of the `obstacles`.
// Points have x, y and text. The view has the ranges `x` and `y` of the axes, and their `width` and `height` in pixels.
function labelTrace(points, obstacles, view, most) {
  const pixel = (value, [low, high], length) => ((value - low) / (high - low)) * length;
  const boxAt = ({ x, y }) => ({ x: pixel(x, view.x, view.width), y: pixel(y, view.y, view.height), wide: 3, high: 3 });
  const taken = obstacles.map((point) => ({ ...boxAt(point), ...point.size })),
    placed = [];
  const inside = (box) =>
    box.x >= box.wide && box.x + box.wide <= view.width && box.y >= box.high && box.y <= view.height;
  const apart = (one, other) =>
    Math.abs(one.x - other.x) > one.wide + other.wide || Math.abs(one.y - other.y) > one.high + other.high;
  for (const point of points.slice(0, 10 * most)) {
    const { x, y } = boxAt(point),
      wide = 3.5 * Math.min(point.text.length, 16);
    const sides = {
      "middle right": [wide + 8, 0],
      "middle left": [-wide - 8, 0],
      "top center": [0, 12],
      "bottom center": [0, -12],
    };
    const box = Object.entries(sides)
      .map(([side, [right, up]]) => ({ x: x + right, y: y + up, wide, high: 5.5, side }))
      .find((each) => inside(each) && taken.every((other) => apart(each, other)));
    if (box && placed.length < most) {
      taken.push(box);
      placed.push({ ...point, side: box.side });
    }
  }
  return {
    mode: "markers+text",
    marker: { size: 11, opacity: 0 }, // The unseen markers keep the text off the points.
    x: placed.map((point) => point.x),
    y: placed.map((point) => point.y),
    text: placed.map((point) => plain(point.text, 16)),
    textposition: placed.map((point) => point.side),
    textfont: { size: 10.5 },
    showlegend: false,
  };
}

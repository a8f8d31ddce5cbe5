"use strict";
// All of the user's text goes in through text nodes, so none of it is ever markup.
const data = JSON.parse(document.getElementById("data").textContent);
const ABOVE = "\ufdd0", BELOW = "\ufdd1";
const FONT = 20, LEVEL = 62, BOX = 36, GAP = 16;
const byId = (id) => document.getElementById(id);
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = `${FONT}px system-ui, sans-serif`;

function html(tag, className, ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Text in which the dots of TAG are drawn by `dot(isAbove)`. */
function withDots(text, dot) {
  return text.split(/([\ufdd0\ufdd1])/).map((part) => (part === ABOVE || part === BELOW ? dot(part === ABOVE) : part));
}
const htmlText = (text) => withDots(text, (isAbove) => html(isAbove ? "sup" : "sub", "", "•"));
const svgText = (text) => withDots(text, (isAbove) => svg("tspan", { "baseline-shift": isAbove ? "35%" : "-35%" }, "•"));

/** Gives each vertex its place. Parents come before their children. Returns the size. */
function place(vertices) {
  for (const vertex of vertices) {
    vertex.children = [];
    vertex.box = ruler.measureText(vertex.text.replace(/[\ufdd0\ufdd1]/g, "•")).width + 22;
    vertices[vertex.parent]?.children.push(vertex);
  }
  for (const vertex of [...vertices].reverse()) {
    vertex.below = vertex.children.reduce((sum, child) => sum + child.room, 0);
    vertex.room = Math.max(vertex.box + GAP, vertex.below);
  }
  Object.assign(vertices[0], { x: 0, y: 0 });
  for (const vertex of vertices) {
    let left = vertex.x - vertex.below / 2;
    for (const child of vertex.children) {
      Object.assign(child, { x: left + child.room / 2, y: vertex.y + LEVEL });
      left += child.room;
    }
  }
  return { width: vertices[0].room, height: Math.max(...vertices.map((vertex) => vertex.y)) + LEVEL };
}

/** Draws the vertices into `target`, no larger than a picture of size `least` would be. */
function draw(target, vertices, least) {
  const size = place(vertices);
  const width = Math.max(size.width, least.width), height = Math.max(size.height, least.height);
  target.setAttribute("viewBox", `${-width / 2} ${-LEVEL / 2} ${width} ${height}`);
  const branches = vertices.flatMap((vertex) =>
    vertex.children.map((child) => svg("line", { x1: vertex.x, y1: vertex.y + BOX / 2, x2: child.x, y2: child.y - BOX / 2 })));
  const boxes = vertices.map((vertex) =>
    svg("g", { class: vertex.kind, transform: `translate(${vertex.x} ${vertex.y})` },
      svg("rect", { x: -vertex.box / 2, y: -BOX / 2, width: vertex.box, height: BOX, rx: 7 }),
      svg("text", {}, ...svgText(vertex.text))));
  target.replaceChildren(...branches, ...boxes);
  return target;
}

function threadVertices(row) {
  return row.threads.map((thread, at) => ({
    parent: thread.parent, text: `${thread.path} : ${thread.label}`, kind: at === row.active ? "active" : "",
  }));
}

// One scale for all steps, so that threads stay where they are, unless that would be tiny.
const stage = { width: 380, height: 4 * LEVEL };
for (const row of data.rows) {
  const size = place(threadVertices(row));
  stage.width = Math.max(stage.width, Math.min(size.width, 800));
  stage.height = Math.max(stage.height, Math.min(size.height, 7 * LEVEL));
}

function elementaryTree(tree, focus, hasDot) {
  const vertices = tree.map((vertex, at) => ({
    parent: vertex.parent, text: vertex.label,
    kind: `bare ${vertex.token ? "token" : ""} ${hasDot && at === focus.vertex ? "dotted" : ""}`,
  }));
  const picture = draw(svg("svg", {}), vertices, { width: 200, height: 3 * LEVEL });
  if (hasDot) {
    const { x, y, box } = vertices[focus.vertex];
    const side = focus.dot.startsWith("Left") ? -1 : 1, level = focus.dot.endsWith("Above") ? -1 : 1;
    picture.append(svg("circle", { cx: x + (side * box) / 2, cy: y + level * 13, r: 6 }));
  }
  return picture;
}

function showFocus(focus) {
  const trees = data.rules[focus.rule];
  const kind = trees ? (trees.length > 1 ? "Tree set" : "Elementary tree") : "name" in focus ? "Clause" : "State";
  byId("focus-title").textContent = `${kind} ${focus.name ?? ""}`;
  if (trees) {
    byId("focus").replaceChildren(...trees.map((tree, at) => elementaryTree(tree, focus, at === focus.tree)));
  } else {
    const parts = focus.text.split(/(•)/).flatMap((part) => (part === "•" ? [html("b", "", part)] : htmlText(part)));
    byId("focus").replaceChildren(html("p", "", ...parts));
  }
}

function showInput(position) {
  const cells = data.tokens.map((token, at) => html("span", data.firstToken + at < position ? "read" : "", token));
  const cursor = html("span", "cursor", "\u200b");
  cells.splice(position - data.firstToken, 0, cursor);
  if (data.firstToken > 0) cells.unshift("…");
  if (data.firstToken + data.tokens.length < data.length) cells.push("…");
  if (data.length === 0) cells.push("ε");
  byId("input").replaceChildren(...cells);
  byId("input").scrollLeft = cursor.offsetLeft - byId("input").clientWidth / 2;
}

const tableRows = data.rows.map((row, index) => {
  const threads = row.threads.map((thread, at) =>
    html("span", at === row.active ? "active" : "", ...htmlText(`${thread.path}:${thread.long && at !== row.active ? "…" : thread.label}`)));
  if (row.hidden) threads.unshift(html("span", "", `(${row.hidden} more)`));
  const cells = [[String(row.number)], threads, [row.remaining], [row.operation ?? ""]];
  const line = html("tr", "", ...cells.map((content) => html("td", "", ...content)));
  line.addEventListener("click", () => show(index));
  return line;
});

let current = 0;

function show(index) {
  const last = data.rows.length - 1;
  tableRows[current]?.classList.remove("current");
  current = Math.max(0, Math.min(last, index));
  byId("first").disabled = byId("back").disabled = current === 0;
  byId("last").disabled = byId("forward").disabled = current >= last;
  const row = data.rows[current];
  showInput(row?.position ?? 0);
  if (!row) return;
  byId("counter").textContent = `${row.number} / ${data.total}`;
  byId("operation").replaceChildren(html("small", "", row.step), row.operation ?? "start");
  byId("message").textContent = current < last ? "" : data.stuck && row.number === data.total ? `Stuck: ${data.stuck}` : data.notes.join(" ");
  draw(byId("threads"), threadVertices(row), stage);
  showFocus(row.focus);
  tableRows[current].classList.add("current");
  byId("rows").scrollTop = tableRows[current].offsetTop - byId("rows").clientHeight * 0.6;
}

const moves = { first: () => 0, back: () => current - 1, forward: () => current + 1, last: () => Infinity };
const keys = {
  Home: "first", End: "last", ArrowLeft: "back", ArrowUp: "back", PageUp: "back",
  ArrowRight: "forward", ArrowDown: "forward", PageDown: "forward",
};
for (const [id, move] of Object.entries(moves)) byId(id).addEventListener("click", () => show(move()));
document.addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(moves[keys[event.key]]());
});

byId("title").textContent = data.title;
byId("verdict").textContent = data.verdict;
byId("verdict").className = data.result;
byId("table").replaceChildren(...tableRows);
show(0);

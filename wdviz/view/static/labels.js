// All text on the graph. It keeps a readable size at any zoom. Each label takes the first free
// spot among its choices, the most important first; one with no room waits for a closer zoom.

import { abridged, shown } from "./dom.js";
import { requirementLabels } from "./requirements.js";
import { Room } from "./room.js";

const FONT = '"Source Sans", "Source Sans Pro", system-ui, sans-serif';
const EDGE_SPOTS = [0.5, 0.42, 0.58, 0.34, 0.66, 0.27, 0.73, 0.2, 0.8];
const END_SPOTS = [0, 0.06, 0.12, 0.18];

const textWidths = new Map();

function fontOf({ size, bold }) {
  return `${bold ? 700 : 500} ${size}px ${FONT}`;
}

function textWidth(context, line) {
  const key = `${line.bold}${line.text}`;
  if (!textWidths.has(key)) {
    if (textWidths.size > 20000) textWidths.clear();
    context.font = fontOf({ size: 100, bold: line.bold });
    textWidths.set(key, context.measureText(line.text).width / 100);
  }
  return textWidths.get(key) * line.size;
}

document.fonts?.addEventListener("loadingdone", () => textWidths.clear());

function* vertexLabels(context, canvas, room, size) {
  const { scene, colours, shapes, zoom } = canvas;
  for (const [id, look] of scene.vertices) {
    const node = shapes.nodes.get(id);
    const centre = canvas.toPixels(node);
    const radius = node.size * zoom;
    const style = STYLE.vertices[look.style];
    room.take({ ...centre, width: 2 * radius + 4, height: 2 * radius + 4 });
    const lines = [];
    const name = { text: node.name, size, bold: true, colour: colours.ink };
    const fitting = Math.min(size * 1.15, radius * 1.35, (size * radius * 1.75) / textWidth(context, name));
    const inside = fitting >= (node.name.length > 3 ? size * 0.8 : 9.5);
    if (inside) paintLines(context, { ...centre, height: fitting * 1.1 }, [{ ...name, size: fitting }]);
    else if (radius > 4) lines.push({ ...name, text: abridged(name.text), size: size * 0.9 });
    const urgent = scene.freshVertices.has(id) || scene.lit?.vertices?.includes(id);
    const roomy = zoom >= 0.7 || urgent;
    const colour = colours[style.colour];
    if (look.badge && (roomy || (zoom >= 0.45 && shapes.nodes.size <= 40))) {
      lines.push({ text: shown(look.badge), size: size * 0.95, bold: style.rank > 3, colour });
      if (look.status && roomy) lines.push({ text: look.status, size: size * 0.8, colour });
    }
    if (!lines.length) continue;
    const spots = node.directions.map((angle) => (box) => {
      const [dx, dy] = [Math.cos(angle), Math.sin(angle)];
      const stretch = 1 / Math.max(Math.abs(dx), Math.abs(dy));
      const reach = radius + 3 + 5 * Math.min(1, zoom);
      return {
        x: centre.x + dx * (stretch * (box.width / 2) + reach * (stretch > 1 ? 1.1 : 1)),
        y: centre.y + dy * (stretch * (box.height / 2) + reach * (stretch > 1 ? 1.1 : 1)),
      };
    });
    // Where room is short, the last line goes first: the status, then the load, and the name last.
    yield { key: `v${id}`, item: { vertex: id }, lines, spots, rank: urgent ? 20 : style.rank + 0.5, shrinks: true };
  }
}

function* edgeLabels(canvas, size) {
  const { scene, colours, shapes, zoom } = canvas;
  const lit = new Set(scene.lit?.edges);
  for (const [id, look] of scene.edges) {
    if (!(look.label || look.ends) || canvas.isHidden(id)) continue;
    const style = STYLE.edges[look.style];
    const urgent = lit.has(id) || (scene.freshEdges.has(id) && scene.freshEdges.size <= 12);
    if (!urgent && zoom < (style.rank >= 5 ? 0.2 : shapes.nodes.size <= 40 ? 0.45 : 0.7)) continue;
    const spot = (t) => () => canvas.toPixels(canvas.along(id, t));
    const item = { edge: id };
    if (look.label) {
      const colour = colours[look.shared && look.style === "plain" ? "shared" : style.text_colour];
      const minor = style.rank === 0;
      const line = { text: shown(look.label), size: minor ? size * 0.85 : size, bold: !minor, colour };
      const rank = style.rank + (urgent ? 10 : 0);
      yield { key: `e${id}`, item, lines: [line], spots: EDGE_SPOTS.map(spot), rank, border: !minor };
    }
    if (!look.ends || (zoom < 0.45 && !urgent)) continue;
    const { from, to } = shapes.edges.get(id);
    const [u, v] = [shapes.nodes.get(from), shapes.nodes.get(to)];
    const near = Math.min(0.33, (u.size + 12 + (size * 1.5) / zoom) / Math.hypot(u.x - v.x, u.y - v.y));
    for (const [end, text] of look.ends.entries()) {
      if (!text) continue;
      const colour = colours[look.shared ? "shared" : "muted"];
      const spots = END_SPOTS.map((more) => Math.min(0.42, near + more)).map((t) => spot(end ? 1 - t : t));
      const lines = [{ text: shown(text), size: size * 0.82, bold: look.shared, colour }];
      yield { key: `${end}e${id}`, item, lines, spots, rank: look.shared ? 4.8 : 0.5 };
    }
  }
}

function* regionLabels(canvas, size) {
  for (const region of canvas.scene.regions) {
    if (region.members.length === 1) continue;
    const lines = [{ text: region.name, size: size * 0.95, bold: true, colour: canvas.colours[region.colour] }];
    const spots = region.outline.anchors.map(([x, y]) => () => canvas.toPixels({ x, y }));
    yield { key: `r${region.name}`, item: { region }, lines, spots, rank: 0.9, border: true };
  }
}

function paintLines(context, box, lines) {
  let y = box.y - box.height / 2;
  for (const line of lines) {
    context.font = fontOf(line);
    context.fillStyle = line.colour;
    context.fillText(line.text, box.x, y + line.size * 0.88);
    y += line.size * 1.1;
  }
}

function paintLabel(context, box, { lines, border }, paper) {
  context.beginPath();
  context.roundRect(box.x - box.width / 2, box.y - box.height / 2, box.width, box.height, 6);
  context.fillStyle = paper;
  context.globalAlpha = border ? 1 : 0.85;
  context.fill();
  context.globalAlpha = 0.55;
  context.strokeStyle = lines[0].colour;
  if (border) context.stroke();
  context.globalAlpha = 1;
  paintLines(context, { ...box, height: box.height - 3 }, lines);
}

/** Returns the boxes painted, each with its text and the item that it belongs to. */
export function paintLabels(context, canvas) {
  const { clientWidth, clientHeight } = canvas.surface;
  const ratio = context.canvas.width / (clientWidth || 1);
  const size = Math.round(Math.max(13, Math.min(24, 17 * canvas.zoom)));
  const inView = ({ x, y, width, height }) =>
    x >= width / 2 && y >= height / 2 && x + width / 2 <= clientWidth && y + height / 2 <= clientHeight;
  const room = new Room(canvas);
  const painted = [];
  const spotFor = ({ key, item, lines, spots }) => {
    const height = lines.reduce((sum, line) => sum + line.size * 1.1, 3);
    const width = Math.max(height * 0.8, ...lines.map((line) => textWidth(context, line) + 7));
    let second = null;
    // The spot of the step before comes first, so that labels stay still.
    for (const choice of [canvas.labelSpots.get(key) ?? 0, ...spots.keys()]) {
      const box = { width, height, ...spots[choice]({ width, height }) };
      if (!inView(box) || !room.isFree(box)) continue;
      if (!room.isOnAnEdge(box, item.edge ?? item.pair?.join())) return { box, choice };
      second ??= { box, choice };
    }
    return second;
  };
  context.save();
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.textAlign = "center";
  context.textBaseline = "alphabetic";
  context.lineWidth = 1;
  const labels = [
    ...vertexLabels(context, canvas, room, size),
    ...edgeLabels(canvas, size),
    ...regionLabels(canvas, size),
    ...requirementLabels(canvas, size, EDGE_SPOTS),
  ].sort((a, b) => b.rank - a.rank);
  for (const label of labels) {
    let spot = spotFor(label);
    while (!spot && label.shrinks && label.lines.length > 1) {
      label.lines.pop();
      spot = spotFor(label);
    }
    if (!spot) continue;
    room.take(spot.box);
    canvas.labelSpots.set(label.key, spot.choice);
    paintLabel(context, spot.box, label, canvas.colours.paper);
    painted.push({ ...spot.box, item: label.item, text: label.lines.map((line) => line.text).join(" ") });
  }
  context.restore();
  return painted;
}

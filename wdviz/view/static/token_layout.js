// Where the tokens and their piles lie, in the pixels of a label sheet. No stage changes any of it,
// since each pile gets the room for the most that it ever holds.
import { onCurve } from "./label_content.js";
import { Room } from "./room.js";

const TOKEN_RADIUS = { least: 2.6, ample: 6.5, ofVertex: 0.5, ofRoom: 0.076 }; // the room is a token's share of the graph
const PILE_ROW = 4; // a larger pile takes a second row
const PILE_DIRECTIONS = 24;
const BORDER_SPOTS = 60;
// What counts against a spot, in pixels of distance from the pile's owner.
const PENALTY = { misleads: 60, onEdge: 14, onBorder: 20, inwards: 6, byVertex: 30, mirrored: 4 };

function apart(first, second) {
  return Math.hypot(first.x - second.x, first.y - second.y);
}

/** The box round the vertices, with a margin that gives a row of them some area too. */
function extentOf(vertices) {
  const [x, y] = ["x", "y"].map((axis) => {
    const [low, high] = [-1, 1].map((side) => side * Math.max(...vertices.map((vertex) => side * vertex[axis] + 3 * vertex.radius)));
    return { middle: (low + high) / 2, side: high - low };
  });
  return { middle: { x: x.middle, y: y.middle }, width: x.side, height: y.side };
}

/** Each token lies as near to its vertex as the tokens on the neighbouring edges allow. */
function tokenSpots(tokens, vertices, sheet, radius) {
  const edges = new Map(sheet.edges.map((edge) => [edge.id, edge]));
  const spots = [];
  for (const [id, end] of tokens) {
    const { curve, from } = edges.get(id);
    const vertex = vertices.get(end);
    const length = Math.max(1, apart(curve[0], curve[2]));
    const clear = vertex.radius * 1.1 + radius + 1;
    let spot;
    for (let reach = Math.min(clear, 0.4 * length); reach <= 0.45 * length; reach += 2) {
      const here = (spot = onCurve(curve, end === from ? reach / length : 1 - reach / length));
      if (spots.every((other) => apart(other, here) > 2 * radius + 1)) break;
    }
    spots.push(spot);
  }
  return spots;
}

/** Best are those that touch the vertex, on the side away from the `middle` of the graph. */
function* spotsBeside(vertex, { width, height }, step, middle) {
  const outwards = Math.atan2(vertex.x - middle.x, middle.y - vertex.y);
  for (let ring = 0; ring < 5; ring++) {
    const gap = vertex.radius + 4 + ring * step;
    for (let turn = 0; turn < PILE_DIRECTIONS; turn++) {
      const angle = (2 * Math.PI * turn) / PILE_DIRECTIONS;
      const [dx, dy] = [Math.sin(angle), -Math.cos(angle)];
      const shift = (share, side) => Math.max(-1, Math.min(1, 2 * share)) * (side / 2);
      const cost = ring * step + (PENALTY.inwards * (1 - Math.cos(angle - outwards))) / 2;
      // A pile grows away from its vertex, so that the tokens that stay are the nearest.
      const [across, down] = [dx, dy].map((share) => (share < -0.1 ? -1 : 1));
      yield { x: vertex.x + dx * gap + shift(dx, width), y: vertex.y + dy * gap + shift(dy, height), across, down, cost };
    }
  }
}

/** Evenly spaced points of a set's border. */
function borderSpots(rings) {
  const sides = rings.flatMap((ring) => ring.slice(1).map((end, i) => [ring[i], end]));
  const step = sides.reduce((sum, side) => sum + apart(...side), 0) / BORDER_SPOTS;
  const spots = [];
  let due = 0;
  for (const [start, end] of sides) {
    const length = apart(start, end);
    for (; due < length; due += step) spots.push({ x: start.x + ((end.x - start.x) * due) / length, y: start.y + ((end.y - start.y) * due) / length });
    due -= length;
  }
  return spots;
}

/** A set's name lies on its border, with the tokens to the right of it or else to the left. */
function spotsOnBorder(border, { width }, nameWidth) {
  return border.flatMap(({ x, y }) => [1, -1].map((across) => ({ x: x + (across * (width - nameWidth)) / 2, y, across, down: 1, cost: across < 0 ? PENALTY.mirrored : 0 })));
}

function covers(box, { x, y }) {
  return Math.abs(box.x - x) < box.width / 2 && Math.abs(box.y - y) < box.height / 2;
}

/** A pile is never left out: with no free spot it takes the one at which it covers the least. */
function bestSpot(spots, size, room, others, penalty) {
  const boxes = [];
  for (const { x, y, across, down, cost: distance } of spots) {
    const inside = (at, side, most) => Math.max(side / 2 + 1, Math.min(most - side / 2 - 1, at));
    const box = { ...size, across, down, x: inside(x, size.width, room.width), y: inside(y, size.height, room.height) };
    boxes.push({ box, cost: distance + apart(box, { x, y }) });
  }
  const free = boxes.filter(({ box }) => room.isFree(box));
  const covered = (box) => (free.length ? 0 : others.reduce((sum, other) => sum + overlap(box, other), 0));
  let best = { cost: Infinity };
  for (const { box, cost: least } of (free.length ? free : boxes).sort((first, second) => first.cost - second.cost)) {
    if (least >= best.cost) break;
    const cost = least + covered(box) + penalty(box) + PENALTY.onEdge * room.isOnAnEdge(box);
    if (cost < best.cost) best = { box, cost };
  }
  return best.box;
}

function overlap(first, second) {
  const shared = (axis, side) => Math.max(0, Math.min(first[side], second[side], (first[side] + second[side]) / 2 - Math.abs(first[axis] - second[axis])));
  return shared("x", "width") * shared("y", "height");
}

/**
 * `piles` are {slots, textWidth, signed} with a `vertex` or `rings`. Returns the tokens' `radius`,
 * their `spots` on the edges, a box for each pile, and all that is `taken` from the other labels.
 */
export function layTokens(tokens, piles, sheet) {
  const { middle, width, height } = extentOf(sheet.vertices);
  const largest = Math.max(...sheet.vertices.map((vertex) => vertex.radius));
  const { least, ample, ofVertex, ofRoom } = TOKEN_RADIUS;
  const radius = Math.max(least, Math.min(Math.max(ample, ofVertex * largest), ofRoom * Math.sqrt((width * height) / tokens.length)));
  const pitch = 2.4 * radius;
  // Choosing a vertex dims the others, which must not move a pile.
  const lit = (items) => items.map((item) => ({ ...item, dim: false }));
  const vertices = new Map(lit(sheet.vertices).map((vertex) => [vertex.id, vertex]));
  const spots = tokenSpots(tokens, vertices, sheet, radius);
  const taken = spots.map((spot) => ({ ...spot, width: 2 * radius, height: 2 * radius }));
  const room = new Room({ ...sheet, taken: [...sheet.taken, ...taken], vertices: [...vertices.values()], edges: lit(sheet.edges) });
  const discs = [...vertices.values()].map(({ x, y, radius }) => ({ x, y, width: 2 * radius, height: 2 * radius }));
  const borders = piles.map(({ rings }) => (rings ? borderSpots(rings) : []));
  const boxes = piles.map(({ slots, textWidth, signed, vertex }, turn) => {
    const nameWidth = signed ? 0.85 * pitch : textWidth;
    const columns = slots <= PILE_ROW ? slots : Math.ceil(slots / Math.max(2, Math.round(Math.sqrt(slots / 2))));
    const rows = Math.ceil(slots / columns);
    const size = { width: nameWidth + (columns + 0.4) * pitch, height: (rows - 1) * pitch + Math.max(1.4 * pitch, textWidth && sheet.size + 3) };
    const owner = vertices.get(vertex);
    const foreign = (box) => borders.filter((border, other) => other !== turn && border.some((spot) => covers(box, spot))).length;
    // A set's pile keeps its distance from the vertices, so as not to be taken for one of theirs.
    const nearness = (box) => Math.min(1, (3 * largest) / Math.min(...discs.map((disc) => apart(disc, box))));
    const penalty = (box) =>
      owner ? PENALTY.misleads * room.isNearerToAnother(box, owner) : PENALTY.onBorder * foreign(box) + PENALTY.byVertex * nearness(box) + box.y / sheet.height;
    const choices = owner ? spotsBeside(owner, size, radius * 1.3, middle) : spotsOnBorder(borders[turn], size, nameWidth);
    const box = bestSpot(choices, size, room, [...discs, ...taken], penalty);
    const padded = { ...box, width: box.width + 3, height: box.height + 3 };
    room.take(padded);
    taken.push(padded);
    return { ...box, columns, rows, nameWidth };
  });
  return { radius, pitch, spots, boxes, taken };
}

/** The sheet moved and grown to hold the whole graph, for a camera that shows only part of it. */
export function unframed(sheet) {
  const { middle, width, height } = extentOf(sheet.vertices);
  const shift = { x: width - middle.x, y: height - middle.y };
  const moved = (item) => ({ ...item, x: item.x + shift.x, y: item.y + shift.y });
  const edges = sheet.edges.map((edge) => ({ ...edge, curve: edge.curve.map(moved) }));
  return { sheet: { ...sheet, width: 2 * width, height: 2 * height, taken: [], vertices: sheet.vertices.map(moved), edges }, moved };
}

/** The middle of a pile's place number `slot`. */
export function slotIn(box, slot, pitch) {
  const x = -box.width / 2 + box.nameWidth + (0.7 + (slot % box.columns)) * pitch;
  const y = (Math.floor(slot / box.columns) - (box.rows - 1) / 2) * pitch;
  return { x: box.x + box.across * x, y: box.y + box.down * y };
}

/** The part of a pile's box that its name and so many places fill. */
export function plateIn(box, slots, pitch) {
  const width = box.nameWidth + (slots ? Math.min(slots, box.columns) + 0.4 : 0.25) * pitch;
  const height = box.height - (box.rows - Math.max(1, Math.ceil(slots / box.columns))) * pitch;
  return { x: box.x - (box.across * (box.width - width)) / 2, y: box.y - (box.down * (box.height - height)) / 2, width, height };
}

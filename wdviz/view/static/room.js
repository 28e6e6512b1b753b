// The free room on the canvas, in pixels. A box is {x, y, width, height} about its centre.

import { onCurve } from "./label_content.js";

const ARC_PIECES = 8;
const CELL = 64;
const MOST_LINES_AVOIDED = 150;
const CLEAR_LEAD = 4;

function gapBetween({ x, y, width, height }, vertex) {
  return Math.hypot(Math.max(0, Math.abs(vertex.x - x) - width / 2), Math.max(0, Math.abs(vertex.y - y) - height / 2)) - vertex.radius;
}

export class Room {
  constructor({ width, height, taken, vertices, edges, arcs }) {
    Object.assign(this, { width, height, cells: new Map(), lines: [] });
    for (const box of taken) this.take(box);
    for (const vertex of vertices.filter(({ dim }) => !dim)) {
      const side = 2 * vertex.radius + 4;
      this.take({ x: vertex.x, y: vertex.y, width: side, height: side, vertex });
    }
    const strong = edges.filter(({ look, dim }) => !dim && STYLE.edges[look.style].rank);
    const curves = [...(strong.length > MOST_LINES_AVOIDED ? [] : strong), ...arcs];
    for (const { id, pair, curve } of curves) {
      const [start, control, end] = curve;
      const pieces = Math.hypot(start.x + end.x - 2 * control.x, start.y + end.y - 2 * control.y) < 2 ? 1 : ARC_PIECES;
      for (let i = 0; i < pieces; i++) {
        this.lines.push({ id: id ?? pair.join(), start: onCurve(curve, i / pieces), end: onCurve(curve, (i + 1) / pieces) });
      }
    }
  }

  /** A label that is as near to another vertex as to its own could be read as that one's. */
  isNearerToAnother(box, own) {
    const gap = gapBetween(box, own) + CLEAR_LEAD;
    const rivals = ({ vertex }) => vertex && vertex !== own && gapBetween(box, vertex) < gap;
    const around = { ...box, width: box.width + 2 * gap, height: box.height + 2 * gap };
    for (const key of this.keys(around)) if (this.cells.get(key)?.some(rivals)) return true;
    return false;
  }

  /** A label on another edge than its own could be read as that edge's. */
  isOnAnEdge({ x, y, width, height }, own) {
    return this.lines.some(({ id, start, end }) => {
      const [dx, dy] = [end.x - start.x, end.y - start.y];
      return (
        id !== own &&
        Math.abs(start.x + end.x - 2 * x) < Math.abs(dx) + width &&
        Math.abs(start.y + end.y - 2 * y) < Math.abs(dy) + height &&
        2 * Math.abs(dx * (y - start.y) - dy * (x - start.x)) < Math.abs(dx) * height + Math.abs(dy) * width
      );
    });
  }

  *keys({ x, y, width, height }) {
    for (let i = Math.floor((x - width / 2) / CELL); i <= (x + width / 2) / CELL; i++) {
      for (let j = Math.floor((y - height / 2) / CELL); j <= (y + height / 2) / CELL; j++) yield i * 4096 + j;
    }
  }

  isFree(box) {
    const { x, y, width, height } = box;
    if (x < width / 2 || y < height / 2 || x + width / 2 > this.width || y + height / 2 > this.height) return false;
    const meets = (other) =>
      Math.abs(box.x - other.x) < (box.width + other.width) / 2 &&
      Math.abs(box.y - other.y) < (box.height + other.height) / 2;
    for (const key of this.keys(box)) if (this.cells.get(key)?.some(meets)) return false;
    return true;
  }

  take(box) {
    for (const key of this.keys(box)) this.cells.get(key)?.push(box) ?? this.cells.set(key, [box]);
  }
}

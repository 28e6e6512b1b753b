// The free room on the canvas, in pixels. A box is {x, y, width, height} about its centre.

import { alongArc } from "./requirements.js";

const ARC_PIECES = 8;
const CELL = 64;
const MOST_LINES_AVOIDED = 150;

export class Room {
  constructor(canvas) {
    this.cells = new Map();
    const { tools, shapes, scene } = canvas;
    const [width, height] = [tools.offsetWidth + 6, tools.offsetHeight + 6];
    this.take({ x: tools.offsetLeft + width / 2 - 3, y: tools.offsetTop + height / 2 - 3, width, height });
    const strong = [...scene.edges].filter(([id, look]) => look && STYLE.edges[look.style].rank && !shapes.edges.get(id).smooth);
    const line = (id, start, end) => ({ id, start: canvas.toPixels(start), end: canvas.toPixels(end) });
    this.lines = (strong.length > MOST_LINES_AVOIDED ? [] : strong).map(([id]) => {
      const { from, to } = shapes.edges.get(id);
      return line(id, shapes.nodes.get(from), shapes.nodes.get(to));
    });
    for (const arc of scene.requirements ?? []) {
      const at = (piece) => alongArc(canvas, arc, piece / ARC_PIECES);
      for (let i = 0; i < ARC_PIECES; i++) this.lines.push(line(`${arc.u},${arc.v}`, at(i), at(i + 1)));
    }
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

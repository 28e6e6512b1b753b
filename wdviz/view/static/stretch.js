// On a narrow screen a small, wide graph is drawn taller than it is, which makes room for its numbers.
// Stretching keeps each vertex inside its own regions and outside all others.

export const NARROW_PIXELS = 600;
const MOST_STRETCHED_VERTICES = 20;
const MOST_STRETCH = 1.7;
const HEIGHT_USED = 0.92; // as a share of what the width allows
const stretchedOutlines = new WeakMap();

export function stretchFor(nodes, { clientWidth, clientHeight }) {
  if (!clientWidth || clientWidth > NARROW_PIXELS || nodes.length > MOST_STRETCHED_VERTICES) return 1;
  const extent = (axis) => Math.max(...nodes.map((node) => node[axis])) - Math.min(...nodes.map((node) => node[axis]));
  const wanted = (HEIGHT_USED * clientHeight * extent("x")) / (clientWidth * extent("y"));
  return wanted > 1.15 ? Math.min(MOST_STRETCH, Math.floor(wanted * 10) / 10) : 1;
}

export function stretchedOutline(outline, stretch) {
  if (stretch === 1) return outline;
  if (stretchedOutlines.get(outline)?.stretch !== stretch) {
    const taller = (points) => points.map(([x, y]) => [x, y * stretch]);
    const { rings, tethers, anchors } = outline;
    stretchedOutlines.set(outline, { stretch, rings: rings.map(taller), tethers: tethers.map(taller), anchors: taller(anchors) });
  }
  return stretchedOutlines.get(outline);
}

// Shapes under and over the network, in drawing units: regions, halos and load gauges.

const outlinePaths = new WeakMap();

function outlinePath(outline) {
  if (!outlinePaths.has(outline)) {
    const path = new Path2D();
    for (const ring of outline.rings) {
      ring.forEach(([x, y], i) => (i ? path.lineTo(x, y) : path.moveTo(x, y)));
      path.closePath();
    }
    outlinePaths.set(outline, path);
  }
  return outlinePaths.get(outline);
}

export function paintRegions(context, canvas, regions) {
  const { scene, colours, zoom } = canvas;
  context.save();
  for (const { region, presence } of regions) {
    const lit = scene.lit?.region === region;
    const single = region.members.length === 1;
    const path = outlinePath(canvas.outlineOf(region));
    context.fillStyle = context.strokeStyle = colours[region.colour];
    context.globalAlpha = presence * (lit ? 0.3 : single ? 0.28 : 0.1 / (1 + region.depth / 4));
    context.fill(path, "evenodd");
    if (single && !lit) continue; // an outline would look like one more load ring
    context.globalAlpha = presence * (lit ? 1 : 0.85);
    context.lineWidth = ((lit ? 3.5 : 1.8) * Math.max(1, zoom)) / zoom;
    context.stroke(path);
    context.setLineDash([5 / zoom, 4 / zoom]);
    context.beginPath();
    for (const [start, end] of canvas.outlineOf(region).tethers) {
      context.moveTo(...start);
      context.lineTo(...end);
    }
    context.stroke();
    context.setLineDash([]);
  }
  context.restore();
}

export function paintHalos(context, canvas) {
  const { scene, colours, shapes, zoom } = canvas;
  if (scene.focus) return;
  const glow = Math.max(11, 8 / zoom);
  const paint = (colour, alpha, edges = [], vertices = [], rim = 0) => {
    context.strokeStyle = context.fillStyle = colour;
    context.globalAlpha = alpha;
    context.beginPath();
    for (const id of vertices) {
      const { x, y, size } = shapes.nodes.get(id);
      context.moveTo(x, y);
      context.arc(x, y, size + glow * 1.6, 0, 2 * Math.PI);
    }
    context.fill();
    for (const id of edges) {
      if (canvas.isHidden(id)) continue;
      context.lineWidth = canvas.edgeWidth(id) + glow + rim;
      context.beginPath();
      const pieces = shapes.edges.get(id).smooth ? 16 : 1;
      for (let i = 0; i <= pieces; i++) {
        const { x, y } = canvas.along(id, i / pieces);
        context.lineTo(x, y);
      }
      context.stroke();
    }
  };
  context.save();
  context.lineCap = "round";
  paint(colours.fresh, 0.75, scene.differs.keys());
  // Amber alone is lost among the yellow.
  if (scene.differs.size && scene.lit) {
    paint(colours.ink, 1, scene.lit.edges, [], 3 / zoom);
    paint(colours.paper, 1, scene.lit.edges);
  }
  // While something is pointed at, it glows in place of what has just changed.
  if (scene.lit) paint(colours.lit, 0.6, scene.lit.edges, scene.lit.vertices);
  else if (!scene.differs.size) paint(colours.fresh, 0.75, scene.freshEdges, scene.freshVertices);
  context.restore();
}

/** While a step eases, the head of an arc that it reverses swings round on its way to the other end. */
export function paintTurns(context, canvas) {
  const { from, share } = canvas.motion;
  for (const [id, head] of from?.heads ?? []) {
    const shape = canvas.shapes.edges.get(id);
    if (!shape?.arc || canvas.headOf(id) === head) continue;
    const forwards = head === shape.to;
    const t = 0.2 + 0.6 * (forwards ? 1 - share : share);
    const [here, ahead] = [canvas.along(id, t), canvas.along(id, t + (forwards ? 0.01 : -0.01))];
    const size = 18 * canvas.shapes.thickness;
    context.save();
    context.translate(here.x, here.y);
    context.rotate(Math.atan2(ahead.y - here.y, ahead.x - here.x) + Math.PI * share);
    context.fillStyle = canvas.colours.ink;
    context.beginPath();
    for (const [x, y] of [[1, 0], [-1, 0.7], [-1, -0.7]]) context.lineTo(x * size, y * size);
    context.fill();
    context.restore();
  }
}

export function paintRings(context, { scene, colours, shapes, motion }, ids = scene.vertices.keys()) {
  context.save();
  context.lineCap = "butt";
  for (const id of ids) {
    const look = scene.vertices.get(id);
    const style = STYLE.vertices[look.style];
    const gauge = motion.gauge(id, look);
    const { x, y, size, root } = shapes.nodes.get(id);
    if (root) {
      context.fillStyle = colours.ink;
      context.beginPath();
      context.arc(x, y, size, 0, 2 * Math.PI);
      context.fill();
    }
    if (!gauge.width) continue;
    const width = (gauge.width * size) / 19;
    const ring = (colour, share, dashes, rim = 0) => {
      context.strokeStyle = colour;
      context.lineWidth = width + rim;
      context.setLineDash(dashes ?? []);
      context.beginPath();
      context.arc(x, y, size + 1.5 + (width + rim) / 2, -Math.PI / 2, (2 * share - 0.5) * Math.PI);
      context.stroke();
    };
    // A dashed ring is lost in a halo, unless some paper parts the two.
    ring(style.dashes ? colours.paper : colours.rule, 1, null, style.dashes && scene.freshVertices?.has(id) ? width * 0.7 : 0);
    ring(colours[style.colour], gauge.fill, style.dashes);
  }
  context.restore();
}

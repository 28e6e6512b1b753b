// Pair requirements: dotted arcs, each with its r. The player and the editor both show them.

/** The point at share t of the way along an arc, in drawing units. */
export function alongArc({ shapes }, { u, v, bend }, t) {
  const [from, to] = [shapes.nodes.get(u), shapes.nodes.get(v)];
  const [dx, dy, lift] = [to.x - from.x, to.y - from.y, 2 * t * (1 - t) * bend];
  return { x: from.x + t * dx - lift * dy, y: from.y + t * dy + lift * dx };
}

export function paintRequirements(context, canvas) {
  const width = 3.5 * canvas.thickness();
  context.save();
  context.strokeStyle = canvas.colours.slack;
  context.lineWidth = width;
  context.lineCap = "round";
  context.setLineDash([0.1, 2.2 * width]);
  for (const arc of canvas.scene.requirements ?? []) {
    context.beginPath();
    for (let i = 0; i <= 32; i++) {
      const { x, y } = alongArc(canvas, arc, i / 32);
      context.lineTo(x, y);
    }
    context.stroke();
  }
  context.restore();
}

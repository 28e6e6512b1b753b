// A crowded step opens calm: its fractions and its outermost sets. The rest comes with a closer zoom,
// or with a vertex or a set that is chosen.
import { isCrowded } from "./label_content.js";

const CALM_UNTIL = 1.6; // times the zoom that fits the graph
const MOST_CALM_SETS = 10;
const LARGE_GRAPH = 60; // vertices
const IDLE_OPACITY = 0.22;
const THINNEST_SUPPORT = 0.5; // pixels to a drawing unit of width

function strongEdges({ scene, shapes }) {
  return [...scene.edges].filter(([, look]) => STYLE.edges[look.style].rank > 0).map(([id, look]) => ({ look, shape: shapes.edges.get(id) }));
}

export function isCrowdedStep(canvas) {
  return Boolean(canvas.scene.calms) && !canvas.scene.tokens && isCrowded(strongEdges(canvas));
}

export function isCalm(canvas) {
  return canvas.zoom < CALM_UNTIL * canvas.fittedZoom && isCrowdedStep(canvas);
}

export function drawnRegions(canvas) {
  const { regions, lit, namesItsSets } = canvas.scene;
  if (namesItsSets || !isCalm(canvas)) return regions;
  const larger = regions.filter(({ members }) => members.length > 1);
  const kept = larger.length <= MOST_CALM_SETS ? larger : larger.filter(({ depth }) => depth === 0);
  return lit?.region && !kept.includes(lit.region) ? [...kept, lit.region] : kept;
}

/** In a large graph, the few vertices that x* or a requirement reaches; null if they are not few. */
export function busyVertices(canvas) {
  const { scene, shapes } = canvas;
  if (!scene.calms || shapes.nodes.size <= LARGE_GRAPH) return null;
  const edges = strongEdges(canvas).filter(({ look }) => look.style !== "plain");
  const busy = new Set([...edges.flatMap(({ shape }) => [shape.from, shape.to]), ...(scene.requirements ?? []).flatMap(({ u, v }) => [u, v])]);
  return busy.size && busy.size < shapes.nodes.size / 3 ? busy : null;
}

/** Fade the other vertices, and return the factor that keeps the few lines visible at this zoom. */
export function standOut(canvas) {
  const busy = busyVertices(canvas);
  for (const [id, { options }] of Object.entries(canvas.network.body.nodes)) {
    options.opacity = !busy || busy.has(Number(id)) ? undefined : IDLE_OPACITY;
  }
  return busy ? Math.max(1, THINNEST_SUPPORT / (canvas.zoom * canvas.shapes.thickness)) : 1;
}

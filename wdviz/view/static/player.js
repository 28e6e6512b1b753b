// The player: shows a film that Python made, step by step, and reports where the user paused.

import { Canvas, emptyScene } from "./canvas.js";
import { cardElement } from "./card.js";
import { Controls } from "./controls.js";
import { checkbox, element, rich, shown } from "./dom.js";
import { FamilyTree } from "./family_tree.js";
import { legendEntries } from "./legend.js";
import { Timeline } from "./timeline.js";

const PAUSE_MILLISECONDS = 350;
const KEEPS_ITS_KEYS = "input, textarea, select, [contenteditable], [role=dialog], [role=grid], [role=radiogroup]";

let playerWithKeys = null; // a page may hold several

/** The lines that fix and drop carry the marks of the slider, and so explain them. */
function codeLine(key, text) {
  return element("li", { "data-line": key }, rich(text), element(`i.wd-mark-${key}`));
}

export class Player {
  constructor({ onPause = () => {} } = {}) {
    this.onPause = onPause;
    this.canvas = new Canvas();
    this.scene = emptyScene();
    this.controls = new Controls(this);
    this.tree = new FamilyTree(
      (region) => this.point(region && { region }),
      () => this.showSide(true),
    );
    this.title = element("h2.wd-title");
    this.narration = element("p.wd-narration", { role: "status", "aria-label": "Narration" });
    this.pseudocode = element("ol.wd-pseudocode", { "aria-label": "Pseudocode" });
    this.equation = element("div.wd-equation", { hidden: true });
    this.legend = element("div.wd-legend", { role: "group", "aria-label": "Legend" });
    this.zeroEdges = checkbox("zero edges", true, (on) => this.showZeroEdges(on));
    this.detail = element("div.wd-detail");
    this.side = element("aside.wd-side", {}, this.pseudocode, this.detail);
    this.element = element(
      "div.wdviz",
      { tabindex: -1, onpointerdown: () => (playerWithKeys = this) },
      element("div.wd-stage", {}, this.canvas.element, element("div.wd-under", {}, this.legend, this.zeroEdges, this.equation)),
      element("div.wd-story", {}, this.title, this.narration),
      this.controls.element,
      this.side,
    );
    this.element.player = this;
    const { surface } = this.canvas;
    surface.addEventListener("pointermove", (event) => this.hover(event));
    surface.addEventListener("pointerleave", () => this.point(null));
    this.listeners = new AbortController();
    const { signal } = this.listeners;
    document.addEventListener("keydown", (event) => this.press(event), { capture: true, signal });
    this.setTheme("light");
  }

  destroy() {
    this.controls.stop();
    clearTimeout(this.pause);
    this.listeners.abort();
    this.canvas.destroy();
    this.element.remove();
  }

  get step() {
    return this.timeline.step;
  }

  setTheme(name) {
    if (name === this.theme) return;
    this.theme = this.element.style.colorScheme = name;
    for (const [key, colour] of Object.entries(STYLE.themes[name])) {
      this.element.style.setProperty(`--wd-${key}`, colour);
    }
    this.canvas.setTheme(name);
  }

  /** The camera stays where it is unless `refit` is set. */
  load(film, { step = film.opening, refit = true } = {}) {
    clearTimeout(this.pause);
    this.film = film;
    this.families = new Map();
    this.timeline = new Timeline(film);
    this.timeline.moveTo(step);
    const { edges, vertices } = this.timeline;
    this.scene = { ...emptyScene(), edges: edges.current, vertices: vertices.current };
    this.scene.hideZeroEdges = film.hideZeroEdges;
    this.zeroEdges.firstChild.checked = !film.hideZeroEdges;
    this.canvas.setGraph(film.network, this.scene);
    if (refit) this.canvas.fit();
    this.controls.load(film.frames);
    // The search for R comes before the paper's Step 1.
    this.pseudocode.start = film.pseudocode[0]?.[0] === "search" ? 0 : 1;
    this.pseudocode.replaceChildren(...film.pseudocode.map(([key, text]) => codeLine(key, text)));
    this.sideShows = undefined;
    this.showFrame(new Set());
  }

  addFamilies({ sets, outlines }) {
    for (const [iteration, family] of Object.entries(sets)) {
      if (this.families.has(Number(iteration))) continue;
      this.families.set(Number(iteration), family.map((set) => ({ ...set, outline: outlines[set.outline] })));
    }
    this.showSide();
  }

  goTo(step) {
    this.showFrame(this.timeline.moveTo(step));
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.onPause(this.step), PAUSE_MILLISECONDS);
  }

  showFrame(changed) {
    const { frame, last } = this.timeline;
    const { scene } = this;
    if (scene.hideZeroEdges) for (const id of [...scene.freshEdges, ...frame.freshEdges]) changed.add(id);
    scene.freshEdges = new Set(frame.freshEdges);
    scene.freshVertices = new Set(frame.freshVertices);
    this.point(null);
    this.canvas.restyle(changed);
    this.element.dataset.phase = frame.phase;
    this.title.replaceChildren(...rich(frame.title.replace(" · ", "\n")));
    this.narration.replaceChildren(...rich(frame.narration));
    for (const line of this.pseudocode.children) line.ariaCurrent = line.dataset.line === frame.line ? "step" : null;
    this.controls.show(this.step, last, shown(frame.title));
    this.legend.replaceChildren(...legendEntries(scene));
    this.showSide();
  }

  showSide(always = false) {
    const { card, iteration, regions } = this.timeline.frame;
    const family = iteration === null ? null : this.families.get(iteration);
    const content = card ?? (family === undefined ? "waiting" : family);
    if (always || content !== this.sideShows) {
      this.tree.show(family, this.film.familyRule);
      if (card || !this.tree.element.isConnected) {
        this.detail.replaceChildren(card ? cardElement(card) : this.tree.element);
      }
    }
    this.sideShows = content;
    this.pseudocode.hidden = Boolean(card);
    this.scene.regions = [...this.tree.visible, ...regions];
    this.canvas.repaint();
  }

  showZeroEdges(on) {
    this.scene.hideZeroEdges = !on;
    this.canvas.restyle();
    this.legend.replaceChildren(...legendEntries(this.scene));
  }

  hover(event) {
    if (!this.hasCanvas) return;
    const pixel = this.canvas.pointerPixels(event);
    this.point(event.buttons ? null : this.canvas.itemAt(pixel), pixel);
  }

  /** False while something else, such as an editor, draws on the canvas. */
  get hasCanvas() {
    return this.canvas.scene === this.scene;
  }

  reclaimCanvas() {
    this.canvas.setGraph(this.film.network, this.scene);
  }

  /** Light up a vertex, an edge or a set, and say what there is to say about it. */
  point(item, pixel) {
    const { canvas, scene } = this;
    const region = item?.region;
    if (region !== scene.lit?.region) {
      scene.lit = region ? { region, edges: region.edges } : null;
      this.equation.hidden = !region;
      if (region) {
        const [sum, need] = region.equation.split("\n");
        this.equation.replaceChildren(element("b", {}, rich(sum)), element("span", {}, need));
      }
      this.tree.light(region);
      canvas.repaint();
    }
    if (!item || region) return canvas.showTip(null);
    const [shape, look] =
      "edge" in item
        ? [canvas.shapes.edges.get(item.edge), scene.edges.get(item.edge)]
        : [canvas.shapes.nodes.get(item.vertex), scene.vertices.get(item.vertex)];
    canvas.showTip(pixel, element("b", {}, shape.name), [look.tip, shape.tip].filter(Boolean).join("\n"));
  }

  press(event) {
    if (!this.element.offsetHeight || !this.hasCanvas) return;
    if (!playerWithKeys?.element.offsetHeight) playerWithKeys = this;
    const target = event.composedPath()[0];
    const inside = this.element.contains(target);
    if (inside) playerWithKeys = this;
    if (playerWithKeys !== this || event.ctrlKey || event.metaKey || event.altKey) return;
    const ours = inside && target.matches("[type=range], [type=checkbox]");
    if (!ours && target.closest?.(KEEPS_ITS_KEYS)) return;
    if (event.key === " " && target.closest?.("button, summary, [type=checkbox]")) return;
    const action = this.controls.actionFor(event.key);
    // Single letters are the host page's shortcuts, such as "r" for a rerun.
    if (action || (inside && event.key.length === 1)) event.stopPropagation();
    if (!action) return;
    event.preventDefault();
    action();
  }

  toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else this.element.requestFullscreen?.();
  }
}

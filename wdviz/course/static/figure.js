// The player as a figure in a text. It leaves the wheel, the keys and a swipe to the page.
import { Player } from "../../view/static/player.js";
import { NARROW_PIXELS } from "../../view/static/stretch.js";

const SIDE_LAYERS = ["account", "code"];
const FIGURE_MARGIN = { x: 60, y: 46 };
const FEW_FIGURE_VERTICES = 10;
const LARGE_TYPE = 16; // pixels
const DRAG_PIXELS = 10;
const NO_CARD = { title: "", blocks: [], buttons: [], tabs: [] };

/** A verdict's picture may leave out what it does not change. */
function wholePicture(picture) {
  return { extraEdges: [], edgeLooks: [], edges: [], vertices: [], regions: null, noted: [], ...picture };
}

export class Figure extends Player {
  constructor({ film, families, layers, answer }) {
    super();
    this.shownAnswer = answer;
    this.onPick = null; // a task's: it gets {edge} or {vertex}
    this.inquiry = { question: null, answerAt: () => this.shownAnswer, reset() {}, can() {}, ask() {}, close() {}, actionFor() {} };
    this.canvas.margin = FIGURE_MARGIN;
    this.canvas.leastType = film.network.nodes.length > FEW_FIGURE_VERTICES ? undefined : LARGE_TYPE;
    const { classList } = this.element;
    classList.add("wd-figure");
    classList.toggle("wd-steps", film.frames.length > 1);
    classList.toggle("wd-sided", Boolean(answer) || layers.some((layer) => SIDE_LAYERS.includes(layer)));
    classList.toggle("wd-large", film.network.nodes.length > FEW_FIGURE_VERTICES);
    classList.toggle("wd-flat", film.network.nodes.every(({ y }) => y === film.network.nodes[0].y));
    this.load(film, { families, choices: { costs: layers.includes("costs"), keySteps: false } });
    Object.assign(this.scene, { spellsCosts: true, stretches: innerWidth <= NARROW_PIXELS });
    this.scene.outlines.push(...film.frames.flatMap(({ regions }) => regions.map(({ outline }) => outline)));
    this.showLegend();
  }

  /** Draw a picture over the figure, and let some edges and vertices glow. */
  show({ picture = null, light = null } = {}) {
    this.canvas.motion.begin();
    this.shownAnswer = { card: { ...NO_CARD, light }, picture: picture && wholePicture(picture) };
    this.showFrame();
  }

  /** Calls back whenever the last step, or the last stage of the tokens, is reached. */
  whenFinished(callback) {
    this.onFinished = callback;
    this.element.addEventListener("wd-tokens", ({ detail }) => detail.stage === detail.last && callback());
  }

  get canBePlayed() {
    return this.film.frames.length > 1 || Boolean(this.tokens.play);
  }

  goTo(...given) {
    super.goTo(...given);
    if (this.step === this.timeline.last) this.onFinished?.();
  }

  tap(event) {
    if (!this.onPick) return super.tap(event);
    const { clientX, clientY } = this.pressedAt ?? event;
    if (Math.hypot(event.clientX - clientX, event.clientY - clientY) > DRAG_PIXELS) return;
    const item = this.itemUnder(event);
    if (item && !item.region) this.onPick(item);
  }

  hover(event) {
    if (!this.onPick) return super.hover(event);
    const item = this.canvas.itemAt(this.canvas.pointerPixels(event));
    this.element.classList.toggle("wd-picks", Boolean(item && !item.region && this.accepts(item)));
  }

  press(event) {
    if (this.film?.frames.length > 1 && this.element.contains(event.target) && /^Arrow(Left|Right)$/.test(event.key)) super.press(event);
  }
}

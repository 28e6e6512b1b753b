// The buttons, the slider and the keys that move through a film.

import { element, icon, iconButton } from "./dom.js";
import { KeySteps } from "./key_steps.js";

const SPEEDS = [0.5, 1, 2, 4, 8];
const MILLISECONDS_A_STEP = 1600;
const MARKED_PHASES = ["fix", "drop"];

export class Controls {
  constructor(player) {
    this.player = player;
    this.timer = null;
    this.back = [
      iconButton("first", "First step", () => this.seek(0), "Home"),
      iconButton("previous", "Previous step", () => this.move(-1), "←"),
    ];
    this.forward = [
      iconButton("next", "Next step", () => this.move(1), "→"),
      iconButton("last", "Last step", () => this.seek(Infinity), "End"),
    ];
    this.forward[0].classList.add("wd-primary");
    this.play = iconButton("play", "Play", () => this.toggle(), "space");
    this.slider = element("input", {
      type: "range",
      min: 0,
      "aria-label": "Step",
      oninput: () => this.seek(this.slider.valueAsNumber),
    });
    this.marks = element("div.wd-marks", { "aria-hidden": "true" });
    this.keySteps = new KeySteps(() => {
      this.showMarks();
      player.goTo(player.step);
    });
    this.counter = element("span.wd-counter");
    this.speed = element(
      "select",
      { "aria-label": "Speed", title: "Speed of play" },
      SPEEDS.map((speed) => element("option", { value: speed, selected: speed === 1 }, `${speed}×`)),
    );
    this.element = element(
      "div.wd-controls",
      { onmousedown: (event) => this.keepKeys(event) },
      this.back,
      this.forward,
      element("div.wd-track", {}, this.marks, this.slider),
      this.counter,
      this.keySteps.element,
      this.play,
      this.speed,
      iconButton("fullScreen", "Full screen", () => player.toggleFullScreen(), "F"),
    );
  }

  /** A clicked button must not take the focus, or space would press it again instead of playing. */
  keepKeys(event) {
    if (!event.target.closest("button, label")) return;
    event.preventDefault();
    this.player.element.focus({ preventScroll: true });
  }

  load(film) {
    this.stop();
    this.slider.max = film.frames.length - 1;
    this.keySteps.load(film);
    this.showMarks();
  }

  showMarks() {
    const { frames, changes } = this.player.film;
    const mark = (kind, step) => element(`i.wd-mark-${kind}`, { style: `left:${(100 * step) / (frames.length - 1)}%` });
    const marks = frames.flatMap(({ phase }, step) => (MARKED_PHASES.includes(phase) && !this.keySteps.foldAt(step) ? mark(phase, step) : []));
    this.marks.classList.toggle("wd-dense", marks.length > 70);
    this.marks.replaceChildren(...marks, ...changes.map((step) => mark("solve", step)));
  }

  show(step, last, title) {
    this.slider.value = step;
    this.slider.setAttribute("aria-valuetext", `${step + 1} of ${last + 1}: ${title}`);
    this.counter.textContent = `${step + 1} / ${last + 1}`;
    for (const button of this.back) button.disabled = step === 0;
    for (const button of this.forward) button.disabled = step === last;
  }

  seek(step) {
    this.stop();
    this.player.goTo(step);
  }

  move(direction) {
    this.stop();
    this.player.goTo(this.keySteps.from(this.player.step, direction), true);
  }

  toggle() {
    if (this.timer) return this.stop();
    const { player } = this;
    const advance = (step) => {
      player.goTo(step, true);
      if (player.step === player.timeline.last) return this.stop();
      this.timer = setTimeout(() => advance(this.keySteps.from(player.step, 1)), MILLISECONDS_A_STEP / this.speed.value);
    };
    this.labelPlay("pause", "Pause");
    advance(player.step === player.timeline.last ? 0 : this.keySteps.from(player.step, 1));
  }

  stop() {
    if (this.play.ariaLabel !== "Play") this.labelPlay("play", "Play");
    clearTimeout(this.timer);
    this.timer = null;
  }

  labelPlay(name, label) {
    this.play.replaceChildren(icon(name));
    this.play.ariaLabel = label;
    this.play.title = `${label} (space)`;
  }

  /** What a key does, if anything. Page Up and Page Down are what a presenter's clicker sends. */
  actionFor(key) {
    const { player } = this;
    const next = () => this.move(1);
    const previous = () => this.move(-1);
    return {
      ArrowRight: next,
      PageDown: next,
      ArrowLeft: previous,
      PageUp: previous,
      Home: () => this.seek(0),
      End: () => this.seek(Infinity),
      " ": () => this.toggle(),
      f: () => player.toggleFullScreen(),
    }[key];
  }
}

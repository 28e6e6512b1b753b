// A lesson: text, figures and questions. The text waits for each answer, and for each figure to be played.
import { element } from "../../view/static/dom.js";
import { Figure } from "./figure.js";
import { doneOn, rememberDone } from "./place.js";
import { markup, actionButton } from "./task.js";
import { FillInTask } from "./task_numbers.js";
import { FindSetTask, MarkAllTask, PickTask } from "./task_picks.js";
import { SetValuesTask } from "./task_values.js";

const TASKS = { Pick: PickTask, MarkAll: MarkAllTask, FindSet: FindSetTask, FillIn: FillInTask, SetValues: SetValuesTask };

export class LessonView {
  constructor(key, { parts, inOrder }, theme) {
    Object.assign(this, { key, theme, waiting: [...parts], gated: inOrder, figures: [], open: null });
    const showAll = () => {
      this.gated = false;
      this.goOn();
    };
    this.gate = element("p.wd-gate", {}, element("span"), actionButton("Show all of it", showAll));
    this.element = element("article.wd-lesson", {}, this.gate);
    this.goOn();
  }

  goOn() {
    while (this.waiting.length && !(this.gated && this.open)) this.gate.before(this.build(this.waiting.shift()));
    this.gate.hidden = !this.waiting.length;
  }

  build(part) {
    if (part.html !== undefined) return markup("div.wd-prose", part.html);
    const figure = part.figure && new Figure(part.figure);
    if (figure) {
      figure.setTheme(this.theme);
      this.figures.push(figure);
    }
    return part.task ? this.question(part, figure) : this.illustration(part, figure);
  }

  question(part, figure) {
    const wasDone = doneOn(this.key).includes(part.key);
    const task = new TASKS[part.task.kind](part, figure, () => {
      rememberDone(this.key, part.key);
      this.pass(task.element);
    });
    if (wasDone) task.showDone();
    else this.waitFor(task.element, "you have answered");
    return task.element;
  }

  illustration({ caption }, figure) {
    const node = element("figure", {}, figure.element, markup("figcaption", caption));
    const done = doneOn(this.key);
    if (figure.canBePlayed && !this.waiting.some(({ key }) => done.includes(key))) {
      this.waitFor(node, "you have stepped to the end");
      figure.whenFinished(() => this.pass(node));
    }
    return node;
  }

  waitFor(node, what) {
    if (this.open) return;
    this.open = node;
    this.gate.firstChild.textContent = `The text goes on once ${what}. `;
  }

  pass(node) {
    if (this.open !== node) return;
    this.open = null;
    this.goOn();
  }

  /** Back to the question at which the student stopped, if some were answered before it. */
  resume() {
    if (doneOn(this.key).length) this.open?.scrollIntoView({ block: "center" });
  }

  setTheme(theme) {
    this.theme = theme;
    for (const figure of this.figures) figure.setTheme(theme);
  }

  destroy() {
    for (const figure of this.figures) figure.destroy();
  }
}

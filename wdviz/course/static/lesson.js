// A lesson: text, figures and questions. What follows a question appears once it is answered.
import { element } from "../../view/static/dom.js";
import { Figure } from "./figure.js";
import { doneOn, rememberDone } from "./place.js";
import { markup, textButton } from "./task.js";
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
    this.gate = element("p.wd-gate", {}, "The text goes on once you have answered. ", textButton("Show all of it", showAll));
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
    if (!part.task) return element("figure", {}, figure.element, markup("figcaption", part.caption));
    const wasDone = doneOn(this.key).includes(part.key);
    const task = new TASKS[part.task.kind](part, figure, () => {
      rememberDone(this.key, part.key);
      if (this.open !== task.element) return;
      this.open = null;
      this.goOn();
    });
    if (wasDone) task.giveAway();
    else this.open ??= task.element;
    return task.element;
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

// The frame of a question: its prompt, its figure, its buttons, and the verdict on the last answer.
import { element } from "../../view/static/dom.js";

const SHORT_SET = /\{[^{}<>]{1,20}\}/g; // it is not broken over two lines

/** `html` comes from Python, which has escaped all text in it. */
export function markup(kind, html) {
  const node = element(kind);
  node.innerHTML = html.replace(SHORT_SET, (set) => set.replaceAll(" ", "\u00a0"));
  return node;
}

export function actionButton(label, onclick, primary = false) {
  return element(`button.wd-action${primary ? ".wd-main" : ""}`, { type: "button", onclick }, label);
}

export class Task {
  constructor({ prompt, task }, figure, onDone) {
    Object.assign(this, { data: task, figure, onDone });
    this.status = element("p.wd-status");
    this.controls = element("div.wd-answer");
    this.verdict = element("div.wd-verdict", { role: "status" });
    this.byName = element("details.wd-by-name", { hidden: true });
    this.reveal = actionButton("Show the answer", () => this.giveAway());
    this.again = actionButton("Start again", () => this.restart());
    this.again.hidden = true;
    this.element = element(
      "section.wd-task",
      {},
      markup("div.wd-prompt", prompt),
      figure?.element,
      this.status,
      this.controls,
      this.verdict,
      element("div.wd-helps", {}, this.byName, this.again, this.reveal),
    );
  }

  /** Take clicks on these kinds of item. Buttons with their names do the same without a pointer. */
  takePicks(kinds, onPick) {
    const { figure } = this;
    const { nodes, edges } = figure.film.network;
    figure.accepts = (item) => kinds.some((kind) => kind in item);
    figure.onPick = (item) => figure.accepts(item) && onPick(item);
    const named = (kind) => (kind === "edge" ? edges : nodes).map(({ id, name }) => actionButton(name, () => onPick({ [kind]: id })));
    this.byName.replaceChildren(element("summary", {}, "Pick by name"), element("div.wd-answer", {}, kinds.flatMap(named)));
    this.byName.hidden = false;
  }

  /** `tone` is "right", "wrong", "shown" or "plain". */
  say(tone, ...content) {
    const lead = { right: "Right. ", wrong: "Not yet. ", shown: this.wasDone ? "Done earlier. One answer: " : "The answer. " }[tone];
    this.verdict.dataset.tone = tone;
    this.verdict.replaceChildren(...(lead ? [element("b", {}, lead)] : []), ...content);
  }

  hush() {
    this.verdict.replaceChildren();
  }

  judge(verdict, tone = verdict.right ? "right" : "wrong") {
    this.say(tone, markup("span", verdict.html));
    this.figure?.show(verdict);
    if (verdict.right) this.finish();
  }

  finish() {
    this.reveal.hidden = true;
    this.again.hidden = false;
    this.onDone();
  }

  giveAway() {
    this.judge(this.data.worked, "shown");
  }

  /** As the student left it on an earlier visit. */
  showDone() {
    this.wasDone = true;
    this.giveAway();
    this.wasDone = false;
  }

  restart() {
    this.again.hidden = true;
    this.reveal.hidden = false;
    this.hush();
    this.figure?.show();
  }
}

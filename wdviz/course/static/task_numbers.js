// A question that is answered by one exact number, or by several.
import { element } from "../../view/static/dom.js";
import { Fraction } from "../../view/static/fractions.js";
import { Task, markup } from "./task.js";

export class FillInTask extends Task {
  constructor(...given) {
    super(...given);
    const { blanks } = this.data;
    this.fields = blanks.map(({ label }) => element("input", { type: "text", autocomplete: "off", size: 6, "aria-label": label || "Your answer" }));
    const submit = (event) => {
      event.preventDefault();
      this.check();
    };
    const labelled = blanks.map(({ label }, at) => element("label", {}, label && `${label}: `, this.fields[at]));
    this.controls.append(element("form.wd-answer", { onsubmit: submit }, labelled, element("button.wd-action.wd-main", {}, "Check")));
    this.figure?.show(this.data);
  }

  check() {
    for (const [at, { label, answer, reasons, hint }] of this.data.blanks.entries()) {
      const typed = Fraction.parse(this.fields[at].value);
      const place = label && `${label}: `;
      if (!typed) return this.say("plain", `${place}Write one number, like 3, 7/2 or 0.25.`);
      const order = typed.compare(Fraction.parse(answer));
      if (order) return this.say("wrong", place, ...(reasons[typed] ? [] : [`${typed} is too ${order > 0 ? "large" : "small"}. `]), markup("span", reasons[typed] ?? hint));
    }
    this.judge(this.data.worked);
  }

  giveAway() {
    for (const [at, { answer }] of this.data.blanks.entries()) this.fields[at].value = answer;
    super.giveAway();
  }

  restart() {
    super.restart();
    for (const field of this.fields) field.value = "";
    this.figure?.show(this.data);
  }
}

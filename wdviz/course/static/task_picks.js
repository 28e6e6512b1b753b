// Questions that are answered by clicks: on one item, on all that qualify, or on a set's vertices.
import { Task, markup, actionButton } from "./task.js";

function verdictsByItem(items) {
  return new Map(items.map(([kind, id, verdict]) => [`${kind} ${id}`, { ...verdict, kind, id }]));
}

function itemKey(item) {
  return Object.entries(item)[0].join(" ");
}

function kindsAmong(items) {
  return [...new Set(items.map(([kind]) => kind))];
}

export class PickTask extends Task {
  constructor(...given) {
    super(...given);
    const { items, buttons } = this.data;
    const verdicts = verdictsByItem(items);
    const pick = (verdict, button) => {
      for (const other of this.controls.children) other.ariaPressed = String(other === button);
      if (verdict) this.judge(verdict);
    };
    if (items.length) this.takePicks(kindsAmong(items), (item) => pick(verdicts.get(itemKey(item))));
    this.controls.classList.toggle("wd-options", !items.length);
    this.controls.append(...buttons.map(([label, verdict]) => actionButton(markup("span", label), (event) => pick(verdict, event.currentTarget))));
    this.unpress = pick;
  }

  giveAway() {
    this.unpress(null, this.controls.children[this.data.buttons.findIndex(([, { right }]) => right)]);
    super.giveAway();
  }

  restart() {
    this.unpress(null);
    super.restart();
  }
}

export class MarkAllTask extends Task {
  constructor(...given) {
    super(...given);
    this.verdicts = verdictsByItem(this.data.items);
    this.marked = new Set();
    this.takePicks(kindsAmong(this.data.items), (item) => {
      const key = itemKey(item);
      if (!this.marked.delete(key)) this.marked.add(key);
      this.hush();
      this.showMarks();
    });
    this.controls.append(actionButton("Check", () => this.check(), true));
    this.showMarks();
  }

  showMarks() {
    const marked = [...this.marked].map((key) => this.verdicts.get(key));
    const ids = (wanted) => marked.filter(({ kind }) => kind === wanted).map(({ id }) => id);
    const { nodes, edges } = this.figure.canvas.shapes;
    const names = marked.map(({ kind, id }) => (kind === "edge" ? edges : nodes).get(id).name);
    this.status.textContent = `Marked: ${names.join(", ") || "nothing yet"}`;
    this.figure.show({ light: { edges: ids("edge"), vertices: ids("vertex") } });
  }

  check() {
    const faults = [...this.verdicts].filter(([key, { right }]) => right !== this.marked.has(key)).map(([, verdict]) => verdict);
    if (!faults.length) return this.judge(this.data.worked);
    const fault = faults.find(({ right }) => !right) ?? faults[0];
    const more = faults.length > 1 ? ` There ${faults.length > 2 ? `are ${faults.length - 1}` : "is 1"} more to put right.` : "";
    this.say("wrong", fault.right ? "One is missing: " : "One does not qualify: ", markup("span", fault.html), more);
  }

  giveAway() {
    this.marked = new Set([...this.verdicts].filter(([, { right }]) => right).map(([key]) => key));
    this.showMarks();
    super.giveAway();
  }

  restart() {
    super.restart();
    this.marked.clear();
    this.showMarks();
  }
}

export class FindSetTask extends Task {
  constructor(...given) {
    super(...given);
    this.found = [];
    this.takePicks(["vertex"], ({ vertex }) => {
      this.hush();
      this.choose(this.mask ^ (1 << vertex));
    });
    this.checker = actionButton("Check this set", () => this.check(), true);
    this.controls.append(this.checker, actionButton("Clear", () => this.choose(0)));
    if (this.data.wanted.length) this.controls.append(actionButton("That is all of them", () => this.checkAll()));
    this.choose(0);
  }

  setName(mask) {
    return `{${this.figure.film.network.nodes.filter(({ id }) => (mask >> id) & 1).map(({ name }) => name).join(", ")}}`;
  }

  choose(mask) {
    this.mask = mask;
    this.checker.disabled = !mask;
    const found = this.found.length ? ` · Found: ${this.found.map((each) => this.setName(each)).join(", ")}` : "";
    this.status.textContent = (mask ? `Your set: ${this.setName(mask)}` : "Click vertices to put them into your set.") + found;
    this.figure.show(this.data.sets[mask]);
  }

  check() {
    const { sets, wanted } = this.data;
    const verdict = sets[this.mask];
    if (!wanted.length || !verdict.right) return this.judge(verdict);
    const group = wanted.find((masks) => masks.includes(this.mask));
    const twin = this.found.find((mask) => group.includes(mask));
    if (twin) this.say("plain", `You have it already, as ${this.setName(twin)}.`);
    else {
      this.found.push(this.mask);
      this.say("right", markup("span", verdict.html), " Is there another?");
    }
    this.choose(0);
  }

  checkAll() {
    const missing = this.data.wanted.filter((masks) => !masks.some((mask) => this.found.includes(mask)));
    if (!missing.length) return this.judge(this.data.worked);
    const size = [...missing[0][0].toString(2)].filter((bit) => bit === "1").length;
    this.say("wrong", `${missing.length} ${missing.length > 1 ? "are" : "is"} still missing. Look for a set of ${size} vertices.`);
  }

  giveAway() {
    this.choose(0);
    this.status.textContent = "";
    super.giveAway();
  }

  restart() {
    super.restart();
    this.found = [];
    this.choose(0);
  }
}

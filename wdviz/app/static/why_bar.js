// The foot of the side panel: the "Why?" menu, and a field for picking by name.

import { element } from "../../view/static/dom.js";
import { worded } from "../../view/static/touch.js";

const MOST_SUGGESTIONS = 2000;

let barsMade = 0; // a page may hold several, each with its own names

function looseName(name) {
  return name.trim().toLowerCase().replaceAll("–", "-");
}

export class WhyBar {
  /** `onTopic` gets a topic from the menu; `onItem` gets {edge} or {vertex}. */
  constructor(onTopic, onItem) {
    this.onTopic = onTopic;
    this.items = new Map();
    this.menu = element("div.wd-menu", { role: "menu", "aria-label": "Questions", hidden: true, onkeydown: (event) => this.press(event) });
    this.button = element(
      "button.wd-button",
      { type: "button", "aria-haspopup": "menu", "aria-expanded": "false", title: "Ask about this step (?)", onclick: () => this.toggle() },
      "Why?",
    );
    this.hint = element("span.wd-note", {}, worded("or click an edge or vertex"));
    this.suggestions = element("datalist", { id: `wd-names-${++barsMade}` });
    this.field = element("input", {
      type: "text",
      list: this.suggestions.id,
      autocomplete: "off",
      "aria-label": "Pick by name",
      oninput: () => this.field.setCustomValidity(""),
    });
    const submit = (event) => {
      event.preventDefault();
      const { value } = this.field;
      const loosely = () => [...this.items].find(([name]) => looseName(name) === looseName(value))?.[1];
      const item = this.items.get(value) ?? loosely();
      if (!item) {
        this.field.setCustomValidity(`“${value}” is not on the graph. Pick a name from the list.`);
        return this.field.reportValidity();
      }
      this.field.value = "";
      onItem(item);
    };
    this.form = element("form", { onsubmit: submit }, this.field, this.suggestions);
    const leave = (event) => this.element.contains(event.relatedTarget) || this.show(false);
    this.element = element("div.wd-why", { hidden: true, onfocusout: leave }, this.button, this.menu, this.hint, this.form);
  }

  /** `topics` are [name, label] pairs. */
  offer(topics) {
    const listed = JSON.stringify(topics);
    if (listed === this.listed) return;
    this.listed = listed;
    this.show(false);
    const choose = (name) => {
      this.show(false);
      this.button.focus({ preventScroll: true });
      this.onTopic(name);
    };
    this.menu.replaceChildren(
      ...topics.map(([name, label]) =>
        element("button", { type: "button", role: "menuitem", tabindex: -1, onclick: () => choose(name) }, label),
      ),
    );
  }

  /** What may be typed: "items", "vertices", or with null nothing. */
  accept(kind, { nodes, edges }) {
    this.form.hidden = !kind;
    this.hint.hidden = Boolean(kind);
    if (!kind || (kind === this.kind && nodes === this.nodes)) return;
    Object.assign(this, { kind, nodes });
    this.field.placeholder = kind === "items" ? "edge or vertex" : "vertex in or out";
    this.items = new Map([
      ...nodes.map(({ id, name }) => [name, { vertex: id }]),
      ...(kind === "items" ? edges : []).map(({ id, name }) => [name, { edge: id }]),
    ]);
    const names = [...this.items.keys()].slice(0, MOST_SUGGESTIONS);
    this.suggestions.replaceChildren(...names.map((value) => element("option", { value })));
  }

  toggle() {
    this.show(this.menu.hidden);
    if (!this.menu.hidden) this.menu.firstChild?.focus({ preventScroll: true });
  }

  show(open) {
    this.menu.hidden = !open;
    this.button.ariaExpanded = String(open);
  }

  press(event) {
    const { target, key } = event;
    const next = {
      ArrowDown: target.nextSibling ?? this.menu.firstChild,
      ArrowUp: target.previousSibling ?? this.menu.lastChild,
      Home: this.menu.firstChild,
      End: this.menu.lastChild,
      Escape: this.button,
    }[key];
    event.stopPropagation();
    if (!next) return;
    event.preventDefault();
    next.focus();
    if (key === "Escape") this.show(false);
  }
}

// The list of recent graphs, behind one word in the sidebar. The word is absent while it is empty.

import { element } from "../../view/static/dom.js";
import { openRecent } from "./autosave.js";
import { shelf } from "./shelf.js";

function miniature({ vertices = "", edges = "" } = {}) {
  const part = (tag, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  const dot = Math.max(3, Math.min(10, 28 / Math.sqrt(vertices.split("M").length)));
  const picture = part("svg", { viewBox: "-10 -10 140 100", "aria-hidden": "true" });
  picture.append(part("path", { d: edges, "stroke-width": dot / 4 }), part("path", { d: vertices, "stroke-width": dot }));
  return picture;
}

function changedAt(at) {
  const [then, now] = [new Date(at), new Date()];
  const isToday = then.toDateString() === now.toDateString();
  const year = then.getFullYear() === now.getFullYear() ? undefined : "numeric";
  const day = isToday ? "Today" : then.toLocaleDateString("en-GB", { day: "numeric", month: "short", year });
  return element("time", { datetime: then.toJSON() }, `${day}, ${then.toLocaleTimeString([], { timeStyle: "short" })}`);
}

class RecentGraphs {
  constructor() {
    this.graphs = [];
    this.button = element("button.wd-recent-button", { type: "button", hidden: true, "aria-haspopup": "dialog", onclick: () => this.show() }, "Recent");
    this.list = element("ul");
    const close = element("button.wd-recent-action", { type: "button", onclick: () => this.dialog.close() }, "Close");
    const head = element("header", {}, element("b", {}, "Recent graphs"), element("small", {}, "in this browser"), close);
    this.dialog = element(
      "dialog.wd-recent",
      {
        role: "dialog", // by which the player and the editor leave its keys alone
        "aria-label": "Recent graphs",
        onclick: ({ target }) => target === this.dialog && this.dialog.close(),
        onclose: () => this.refresh(),
        onkeydown: (event) => this.press(event),
      },
      head,
      this.list,
    );
    shelf.addEventListener("change", () => this.refresh());
    this.refresh();
  }

  /** The open list stays as it is, so that nothing moves under the pointer. */
  async refresh() {
    this.graphs = await shelf.listed().catch(() => []);
    if (this.dialog.open) return;
    this.button.hidden = !this.graphs.length;
    this.list.replaceChildren();
  }

  async show() {
    await this.refresh();
    this.list.replaceChildren(...this.graphs.map((graph) => this.row(graph)));
    this.dialog.style.setProperty("--wd-top", `${this.button.getBoundingClientRect().bottom + 4}px`);
    this.dialog.showModal();
    this.list.querySelector("button")?.focus();
  }

  row(graph) {
    const { name, size, picture, at } = graph.card;
    const isOpen = graph.id === shelf.held;
    const open = () => {
      this.dialog.close();
      if (!isOpen) openRecent(graph.id);
    };
    const words = element("span", {}, element("b", { title: name }, name), element("small", {}, size), element("small", {}, changedAt(at), isOpen && " · open"));
    const opener = element("button.wd-recent-graph", { type: "button", "aria-current": isOpen && "true", onclick: open }, miniature(picture), words);
    const remover = element("button.wd-recent-action", { type: "button" });
    const word = (isRemoved) => {
      opener.disabled = isRemoved;
      remover.textContent = isRemoved ? "Put back" : "Remove";
      remover.ariaLabel = `${remover.textContent} ${name}`;
    };
    let putBack = Promise.resolve(null);
    remover.onclick = () => {
      putBack = putBack.then(async (undo) => {
        const next = await (undo ? undo() : shelf.remove(graph));
        word(Boolean(next));
        return next;
      });
    };
    word(false);
    return element("li", {}, opener, remover);
  }

  press(event) {
    event.stopPropagation(); // single letters are Streamlit's shortcuts
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const rows = [...this.list.children];
    rows[rows.indexOf(event.target.closest("li")) + by]?.querySelector("button:enabled").focus();
  }
}

let recentGraphs = null;

export function mountRecent({ parentElement }) {
  const { button, dialog } = (recentGraphs ??= new RecentGraphs());
  if (button.parentElement !== parentElement) parentElement.append(button, dialog);
}

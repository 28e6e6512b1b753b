// The running account. Its bars are kept from step to step, so that they can be seen to grow.
import { element, rich } from "./dom.js";

export class AccountView {
  constructor() {
    this.card = null;
    this.heading = element("h3");
    this.rows = element("div");
    this.element = element("section.wd-account", { "aria-label": "Running account", hidden: true }, this.heading, this.rows);
  }

  show(card) {
    this.element.hidden = !card;
    if (!card || card === this.card) return;
    this.card = card;
    this.heading.textContent = card.title;
    if (this.rows.children.length !== card.blocks.length) {
      this.rows.replaceChildren(...card.blocks.map(() => element("div.wd-bar", {}, element("span"), element("b"), element("i"))));
    }
    for (const [at, { label, value, share, colour }] of card.blocks.entries()) {
      const [words, number, bar] = this.rows.children[at].children;
      words.replaceChildren(...rich(label));
      number.replaceChildren(...rich(value));
      bar.style.cssText = `width:${100 * share}%;background:var(--wd-${colour})`;
    }
  }
}

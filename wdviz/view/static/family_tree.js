// The laminar family as a tree, beside the graph.

import { abridged, checkbox, element } from "./dom.js";

export class FamilyTree {
  /** `onPoint` gets a set or null, `onChoose` a set; `onFilter` asks for other sets to be drawn. */
  constructor(onPoint, onFilter, onChoose) {
    this.onChoose = onChoose;
    this.onPoint = onPoint;
    this.singletons = true;
    this.family = [];
    this.buttons = new Map();
    this.heading = element("h3");
    this.rule = element("span.wd-rule");
    this.list = element("div.wd-tree", { role: "group", "aria-label": "Laminar family" });
    this.levels = element(
      "select",
      { "aria-label": "Levels shown", onchange: onFilter },
      element("option", { value: Infinity }, "all levels"),
      [1, 2, 3, 4].map((n) => element("option", { value: n }, n === 1 ? "1 level" : `${n} levels`)),
      element("option", { value: 0 }, "none"),
    );
    this.singletonsBox = checkbox("singletons", true, (on) => {
      this.singletons = on;
      onFilter();
    });
    this.filters = element("div.wd-filters", {}, this.singletonsBox, this.levels);
    const header = element("header", {}, this.heading, this.rule);
    this.element = element("section.wd-family", {}, header, this.list, this.filters);
  }

  get visible() {
    return this.family.filter(
      ({ members, depth }) => depth < Number(this.levels.value) && (this.singletons || members.length > 1),
    );
  }

  /** `family` is undefined while it is being worked out, and null outside the iterations. */
  show(family) {
    this.family = family ?? [];
    const size = this.family.length;
    this.heading.textContent = family ? `${size} tight ${size === 1 ? "set" : "sets"}` : "Tight sets";
    this.element.hidden = family === null;
    this.filters.hidden = !size;
    this.singletonsBox.hidden = !this.family.some(({ members }) => members.length === 1);
    this.buttons.clear();
    if (size) return this.list.replaceChildren(this.nest(this.visible));
    this.list.replaceChildren(element("p.wd-note", {}, family ? "No set is needed to pin down x*." : "Working them out…"));
  }

  nest(regions) {
    const lists = [element("ul")];
    for (const region of regions) {
      const list = lists[region.depth];
      const button = this.button(region);
      if (region.members.length > 1) {
        lists[region.depth + 1] = element("ul", { class: region.depth >= 7 && "wd-flat" });
        const caption = element("span.wd-caption", {}, region.caption);
        button.append(" ", caption);
        list.append(element("li", {}, button, lists[region.depth + 1]));
      } else if (list.lastChild?.classList.contains("wd-leaves")) list.lastChild.append(button);
      else list.append(element("li.wd-leaves", {}, button));
    }
    return lists[0];
  }

  button(region) {
    const [point, leave] = [() => this.onPoint(region), () => this.onPoint(null)];
    const button = element(
      "button.wd-set",
      {
        type: "button",
        style: `--set:var(--wd-${region.colour})`,
        "aria-label": region.members.length > 1 ? `Set ${region.name} ${region.caption}` : `Set ${region.caption}`,
        title: region.caption,
        onclick: () => this.onChoose(region),
        onmouseenter: point,
        onfocus: point,
        onmouseleave: leave,
        onblur: leave,
      },
      element("b", {}, abridged(region.name, 16)),
    );
    this.buttons.set(region, button);
    return button;
  }

  light(region) {
    this.list.querySelector(".wd-lit")?.classList.remove("wd-lit");
    this.buttons.get(region)?.classList.add("wd-lit");
  }
}

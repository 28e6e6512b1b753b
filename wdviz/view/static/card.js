// Cards beside the graph: paragraphs, tables and bars that Python has worded.

import { element, rich } from "./dom.js";

const BLOCKS = {
  paragraph: ({ text, tone }) => element(`p.wd-${tone}`, {}, rich(text)),
  bar: ({ label, value, share, colour }) =>
    element(
      "div.wd-bar",
      {},
      element("span", {}, rich(label)),
      element("b", {}, rich(value)),
      element("i", { style: `width:${100 * share}%;background:var(--wd-${colour})` }),
    ),
  table: ({ header, rows }) =>
    element(
      "table",
      {},
      element("thead", {}, element("tr", {}, header.map((text) => element("th", {}, text)))),
      element(
        "tbody",
        {},
        rows.map(({ cells, marked }) =>
          element("tr", { class: marked && "wd-marked" }, cells.map((text) => element("td", {}, rich(text)))),
        ),
      ),
    ),
};

export function cardElement({ title, blocks }) {
  return element(
    "section.wd-card",
    { "aria-label": title, tabindex: 0 },
    element("h3", {}, title),
    blocks.map((block) => BLOCKS[block.kind](block)),
  );
}

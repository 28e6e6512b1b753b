// Building elements. Text always goes in as text, never as markup.

const SHORTENED = /\ue000([^\ue001]*)\ue001([^\ue002]*)\ue002/g;

export function shown(text) {
  return text.replace(SHORTENED, "$1");
}

/** Long names often differ only at the end, so the middle goes. */
export function abridged(name, most = 22) {
  const letters = [...name];
  const tail = Math.floor(most / 3);
  return letters.length > most ? `${letters.slice(0, most - tail - 1).join("")}…${letters.slice(-tail).join("")}` : name;
}

/** Nodes for a text in which each shortened number shows its exact value on hover. */
export function rich(text) {
  const parts = text.split(SHORTENED);
  const nodes = [parts[0]];
  for (let i = 1; i < parts.length; i += 3) {
    nodes.push(element("abbr", { title: parts[i + 1] }, parts[i]), parts[i + 2]);
  }
  return nodes;
}

/** `kind` is a tag with classes, such as "div.wd-row". A key such as "onclick" adds a listener. */
export function element(kind, attributes = {}, ...children) {
  const [tag, ...classes] = kind.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  node.append(...children.flat().filter((child) => child != null && child !== false));
  return node;
}

const ICONS = {
  first: "M6 5v14M18 5l-8 7 8 7",
  previous: "M15 5l-8 7 8 7",
  next: "M9 5l8 7-8 7",
  last: "M18 5v14M6 5l8 7-8 7",
  play: "M8 5l11 7-11 7z",
  pause: "M8 5v14M16 5v14",
  fullScreen: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  zoomIn: "M12 6v12M6 12h12",
  zoomOut: "M6 12h12",
  fit: "M12 3v4M12 17v4M3 12h4M17 12h4M12 7a5 5 0 100 10 5 5 0 000-10",
  theme: "M19 14a8 8 0 11-9-10 7 7 0 009 10",
};

export function icon(name) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const path = document.createElementNS(svg.namespaceURI, "path");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

export function iconButton(name, label, onclick, shortcut) {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return element("button.wd-icon", { type: "button", "aria-label": label, title, onclick }, icon(name));
}

export function checkbox(label, checked, onChange) {
  const input = element("input", { type: "checkbox", checked, onchange: () => onChange(input.checked) });
  return element("label.wd-check", {}, input, label);
}

// Streamlit's Copy buttons need navigator.clipboard, which a page has only under https or at
// localhost. Elsewhere they get this one, which uses the older command.

import { element } from "../../view/static/dom.js";

function copyByCommand(text) {
  let isCopied = false;
  const supply = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
    isCopied = true;
  };
  // WebKit copies only if something is selected. A field would take the focus, and close the menu.
  const decoy = element("span", { style: "position: fixed; opacity: 0; user-select: text" }, ".");
  document.body.append(decoy);
  getSelection().selectAllChildren(decoy);
  addEventListener("copy", supply, { capture: true });
  document.execCommand("copy");
  removeEventListener("copy", supply, { capture: true });
  decoy.remove();
  return isCopied;
}

export const PLAIN_CLIPBOARD = {
  async writeText(text) {
    if (copyByCommand(text)) return;
    alert("This browser does not let the page copy. Select the text, and press Ctrl+C or ⌘C.");
    throw new Error("the browser refused to copy");
  },
};

navigator.clipboard ??= PLAIN_CLIPBOARD;

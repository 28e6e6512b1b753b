// Gives the player its keys back once a widget has been used. The focus moves only when such a key
// is pressed, so until then Tab and typing go on from the widget.

const PRESENTERS_KEYS = ["ArrowLeft", "ArrowRight", "PageUp", "PageDown", " "];
const TEXT_FIELD = "textarea, input:is([type=text], [type=number], [type=search]):not([role=combobox])";
const STILL_IN_USE = ".wdviz, textarea, [role=combobox][aria-expanded=true], [role=listbox], [role=dialog], [role=menu], .stDataFrame";
const REFUSAL = "[data-testid=stSidebar] [data-testid=stAlertContentError]";
const A_PLAYER = ".wdviz:not(.wd-editor, .wd-tables)";

let isWidgetDone = false;
let playerLastUsed = null; // Compare has two

function handOverKey(event) {
  const { key, target } = event;
  if (!PRESENTERS_KEYS.includes(key) || event.shiftKey || event.ctrlKey || event.metaKey || event.altKey) {
    isWidgetDone = key === "Enter" ? isWidgetDone || target.matches("input") : isWidgetDone && key !== "Tab" && !target.matches(TEXT_FIELD);
    return;
  }
  const player = playerLastUsed?.isConnected ? playerLastUsed : document.querySelector(A_PLAYER);
  const isCorrecting = target.matches(TEXT_FIELD) && !key.startsWith("Page") && document.querySelector(REFUSAL);
  if (!isWidgetDone || !player || isCorrecting || target.closest(STILL_IN_USE)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  player.focus({ preventScroll: true });
  player.dispatchEvent(new KeyboardEvent("keydown", event));
}

function notePointer({ target }) {
  isWidgetDone = !target.matches(TEXT_FIELD);
  playerLastUsed = target.closest(A_PLAYER) ?? playerLastUsed;
}

function noteTyping({ target }) {
  if (target.matches(TEXT_FIELD)) isWidgetDone = false;
}

addEventListener("keydown", handOverKey, { capture: true });
addEventListener("pointerdown", notePointer, { capture: true });
for (const type of ["focusin", "input"]) document.addEventListener(type, noteTyping, { capture: true });

// Text fields bound to a value of the sheet. What is being typed is never overwritten, and a
// refused text stays in its field, marked, until it is corrected or Escape takes it back.

import { element } from "../../view/static/dom.js";
import { rowKey } from "./editor_log.js";

export const cellKey = (row, column) => `${rowKey(row)} ${column}`;

/** What binds a field to one cell. The inspector and the tables share the key, and so the mark. */
export function cellBinding(table, item, column) {
  return {
    key: cellKey(item.row, column),
    value: item[column],
    edit: (text) => ({ do: "write", table, rows: [item.row], cells: { [column]: text } }),
  };
}

export class Field {
  constructor(editor, attributes) {
    this.editor = editor;
    this.input = element("input.wd-field", {
      type: "text",
      autocomplete: "off",
      spellcheck: "false",
      oninput: () => (this.typing = true),
      onblur: ({ relatedTarget }) => (relatedTarget?.matches(".wd-run") ? editor.leaving(() => this.commit()) : this.commit()),
      onfocus: () => this.input.select(),
      onmousedown: (event) => this.enter(event),
      onkeydown: (event) => this.press(event),
      ...attributes,
    });
    this.input.field = this;
  }

  /** A binding has a `key`, the `value` to show, and `edit`, which turns a text into an edit. */
  bind(binding) {
    if (this.typing) return;
    this.binding = binding;
    const { input, editor } = this;
    const refusal = editor.refusals.get(binding.key);
    const sent = editor.log.pending.findLast((edit) => edit.field === binding.key);
    const text = sent?.typed ?? refusal?.text ?? binding.value;
    if (input.value !== text) {
      input.value = text;
      if (document.activeElement === input) input.select();
    }
    input.ariaInvalid = refusal ? "true" : null;
    input.title = this.message = refusal?.message ?? "";
  }

  /** WebKit would put the caret where the first click fell, and so undo the selection. */
  enter(event) {
    if (event.button || document.activeElement === this.input) return;
    event.preventDefault();
    this.input.focus();
  }

  /** Start typing here with a key that was pressed elsewhere. */
  begin(text) {
    this.input.focus({ preventScroll: true });
    this.input.value = text;
    this.typing = true;
  }

  commit() {
    if (!this.typing) return;
    this.typing = false;
    const [{ key, edit }, typed] = [this.binding, this.input.value.trim()];
    this.editor.submit({ ...edit(typed), field: key, typed });
  }

  press(event) {
    if (event.isComposing) return;
    if (event.key === "Enter") this.commit();
    if (event.key !== "Escape" || !(this.typing || this.message)) return;
    event.stopPropagation();
    this.typing = false;
    this.editor.refusals.delete(this.binding.key);
    this.editor.notice = "";
    this.editor.render();
  }
}

export function textButton(label, onclick, attributes = {}) {
  return element("button.wd-command", { type: "button", onclick, ...attributes }, label);
}

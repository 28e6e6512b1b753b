// The Draw view: the selection, and what each gesture and key adds to the log.

import { element } from "../../view/static/dom.js";
import { legendEntries } from "../../view/static/legend.js";
import { cellKey } from "./editor_fields.js";
import { Gestures } from "./editor_gestures.js";
import { freshGroupName, groupHint, groupRow, isInGroup } from "./editor_groups.js";
import { Inspector } from "./editor_inspector.js";
import { EditLog } from "./editor_log.js";
import { EditorPicture } from "./editor_picture.js";
import { SheetTables } from "./editor_tables.js";
import { Toolbar } from "./editor_toolbar.js";
import { themeFollower } from "./stage.js";
import { worded } from "../../view/static/touch.js";

const RUN_MILLISECONDS = 200;
const MOVES_VERTICES = ["addVertex", "move", "remove"];
const LEAVES_OTHER_CELLS = ["write", "paste", "addVertex", "addEdge", "move", "require", "share", "member", "root", "name", "focus", "run"];

/** a to z, then aa, ab and so on. */
const lettersFor = (n) => (n >= 26 ? lettersFor(Math.floor(n / 26) - 1) : "") + String.fromCharCode(97 + (n % 26));

function freshName({ vertices, find }) {
  const isNumbered = vertices.length && vertices.every(({ id }) => /^\d+$/.test(id));
  for (let n = isNumbered ? vertices.length : 0; ; n++) {
    const name = isNumbered ? String(n) : lettersFor(n);
    if (!find([name])) return name;
  }
}

class Editor {
  constructor() {
    this.log = new EditLog();
    this.picture = new EditorPicture();
    this.picture.stage.editor = this;
    this.canvas = this.picture.canvas;
    this.selection = {};
    this.refusals = new Map(); // by the key of the field that shows each
    this.notice = "";
    this.gestures = new Gestures(this);
    this.inspector = new Inspector(this);
    this.toolbar = new Toolbar(this);
    this.tables = new SheetTables(this);
    this.hint = element("p.wd-hint", { role: "note", "aria-label": "Hint" });
    this.legend = element("div.wd-legend", { role: "group", "aria-label": "Legend" });
    this.summary = element("p.wd-narration", { role: "status", "aria-label": "Summary" });
    this.welcome = element("p.wd-welcome", {}, element("b", {}, worded("Click anywhere to add a vertex")), "Then drag from one vertex to another for an edge.");
    this.picture.element.append(this.welcome, element("div.wd-under", {}, this.legend, this.hint));
    const story = element("div.wd-story", {}, element("h2.wd-title", {}, "The instance"), this.summary);
    this.element = element("div.wdviz.wd-editor", { tabindex: -1 }, this.picture.element, this.inspector.element, story, this.toolbar.element);
    Object.assign(this.element, { editor: this, player: this.picture.stage.player });
    this.root = element("div.wd-draw", { onkeydown: (event) => this.press(event) }, this.element, this.tables.element);
    this.root.addEventListener("focusin", ({ target }) => this.rendering && target.field && this.render()); // no field may be bound to an old row
    document.addEventListener("keydown", (event) => this.pressElsewhere(event), { capture: true });
    addEventListener("pagehide", () => this.commitTyping());
    this.followTheme = themeFollower({ element: this.root, setTheme: (name) => this.picture.setTheme(this.root, name) });
  }

  get sheet() {
    return this.log.sheet;
  }

  get hasCanvas() {
    return this.picture.hasCanvas;
  }

  get misfit() {
    return this.log.component.data.misfit;
  }

  get picking() {
    return Boolean(this.selection.picking);
  }

  /** Whether a click on another vertex would join it to the selected one. */
  get armed() {
    return Boolean(this.selection.armed) && this.selected.vertices.length === 1;
  }

  /** A click on empty space first lets go of what the user selected, but not of what was just drawn. */
  get clickAdds() {
    const { vertices, edges, group } = this.selected;
    return !this.picking && (this.selection.isFresh || !(vertices.length || edges.length || group));
  }

  update(component) {
    const { data, parentElement } = (this.component = component);
    if (this.picture.stage.standsIn) return;
    const isArriving = this.root.parentElement !== parentElement;
    if (isArriving) {
      parentElement.append(this.root);
      this.selection = {};
    }
    if (data.graph !== this.log.graph) {
      // Text half typed for another graph must not land on this one.
      for (const { field } of this.root.querySelectorAll("input")) if (field) field.typing = false;
      this.forget();
    }
    const fromTables = this.log.pending.some((edit) => ["paste", "write"].includes(edit.do));
    const drawn = new Set(this.log.confirmed?.vertices.map(({ id }) => id));
    for (const refusal of this.log.receive(component)) this.mark(refusal);
    if (isArriving) this.log.send();
    this.picture.borrow();
    this.followTheme();
    this.render();
    if (!this.log.pending.some((edit) => edit.do === "new")) this.picture.aim(data.camera);
    if (fromTables) this.picture.bringIntoView((id) => !drawn.has(id));
  }

  giveWay() {
    this.root.remove();
    this.picture.giveBack();
  }

  resume() {
    if (this.component.parentElement.isConnected) this.update(this.component);
  }

  forget() {
    this.selection = {};
    this.refusals.clear();
    this.notice = "";
  }

  mark({ edit, row, column, text, message }) {
    this.notice = message;
    const { table, field, rows } = edit;
    const isWholeField = !row || (edit.do === "write" && rows.length > 1);
    if (!isWholeField) this.refusals.set(cellKey(row, column), { table, text, message });
    else if (field) this.refusals.set(edit.do === "paste" && this.refusals.has(field) ? `${field} ${message}` : field, { table, text: edit.typed, message });
    if (!row && edit.do === "write" && !rows.length) this.tables.giveBack(edit);
  }

  commitTyping() {
    document.activeElement?.field?.commit();
  }

  submit(edit) {
    this.commitTyping();
    if (edit.do !== "focus") this.notice = "";
    this.refusals.delete(edit.field);
    if (edit.do === "paste") for (const [key, { table }] of this.refusals) if (table === edit.table) this.refusals.delete(key);
    if (!LEAVES_OTHER_CELLS.includes(edit.do)) this.refusals.clear();
    if (["new", "generate", "search"].includes(edit.do)) this.selection = {};
    if (MOVES_VERTICES.includes(edit.do)) this.canvas.cameraMoved(); // or the next resize would fit again
    const before = this.sheet;
    this.log.add(edit);
    const { selection } = this;
    const [old, name] = [edit.rows?.[0]?.[0], edit.cells?.id];
    if (name && !before.find([name])) selection.vertices &&= selection.vertices.map((id) => (id === old ? name : id));
    const groupName = edit.table === "groups" && edit.cells?.name;
    if (groupName && selection.group === old?.group && !before.find(groupRow(groupName))) selection.group &&= groupName;
    selection.armed &&= edit.do === "focus";
    if (edit.do === "require") Object.assign(selection, { picking: false, isFresh: selection.picking, isRequirement: selection.picking || selection.isRequirement });
    if (this.isLeaving) this.renderLater();
    else this.render();
  }

  /** Streamlit sends from a timer, which would wait for the painting of a picture that is about to go. */
  renderLater() {
    this.element.ariaBusy = "true";
    this.rendering ??= setTimeout(() => this.render(), RUN_MILLISECONDS);
  }

  /** Makes edits on the way to Run. */
  leaving(action) {
    this.isLeaving = true;
    action();
    this.isLeaving = false;
  }

  select(selection) {
    this.commitTyping();
    this.selection = selection;
    const [id, other] = selection.vertices ?? [];
    if (id && !other && selection.armed && this.sheet.hidden.edges) this.submit({ do: "focus", id });
    else this.render();
  }

  pick(picking) {
    const vertices = this.selection.isFresh || this.selection.isRequirement ? [] : this.selection.vertices;
    this.select(picking ? { vertices, picking } : {});
  }

  addVertex({ x, y }) {
    const id = freshName(this.sheet);
    this.selection = { vertices: [id], isFresh: true };
    this.submit({ do: "addVertex", id, x: Math.round(x), y: Math.round(y) });
  }

  addEdge(u, v) {
    this.submit({ do: "addEdge", u, v });
    this.select({ edges: this.sheet.edges.slice(-1).map(({ row }) => row), isFresh: true });
  }

  addGroup() {
    const name = freshGroupName(this.sheet);
    const edges = this.selected.edges.map(({ row }) => row);
    this.submit({ do: "addGroup", name, edges });
    this.select({ group: name });
  }

  toggleMembers(group, edges) {
    const on = !edges.every((edge) => isInGroup(edge, group));
    this.submit({ do: "member", name: group.name, edges: edges.map(({ row }) => row), on });
  }

  toggleEdge(edge) {
    const before = this.selection.isFresh ? [] : this.selected.edges;
    const edges = before.includes(edge) ? before.filter((other) => other !== edge) : [...before, edge];
    this.select({ edges: edges.map(({ row }) => row) });
  }

  join(u, v) {
    if (this.picking) this.select({ vertices: [u, v], picking: true });
    else this.addEdge(u, v);
  }

  remove({ vertices = [], edges = [], pairs = [], groups = [] }) {
    this.commitTyping();
    this.selection = {};
    this.submit({ do: "remove", vertices, edges, pairs, groups });
  }

  removeSelection() {
    const { edges, group } = this.selected;
    const vertices = this.selected.vertices.map(({ id }) => id);
    const isInside = ({ u, v }) => vertices.includes(u) && vertices.includes(v);
    if (group) this.remove({ groups: [group.name] });
    else if (edges.length) this.remove({ edges: edges.map(({ row }) => row) });
    else if (this.selection.isRequirement) this.remove({ pairs: this.sheet.pairs.filter(isInside).map(({ row }) => row) });
    else if (vertices.length && !this.picking) this.remove({ vertices });
  }

  startBlank() {
    const camera = `blank ${Date.now()}`;
    this.submit({ do: "new", camera });
    this.picture.aim(camera);
  }

  run() {
    this.leaving(() => {
      document.activeElement?.blur();
      this.submit({ do: "run", seen: this.log.component.data.done });
    });
  }

  /** With the focus on the page around the editor, its shortcuts still work. */
  pressElsewhere(event) {
    const { target } = event;
    if (!this.hasCanvas || this.root.contains(target) || target.closest("input, textarea, [role=dialog]")) return;
    if (target === document.body || event.ctrlKey || event.metaKey) this.press(event);
  }

  press(event) {
    const { key, target } = event;
    const isInField = target.matches("input");
    const command = (event.ctrlKey || event.metaKey) && key.toLowerCase();
    let action;
    if (command === "enter") action = () => this.sheet.vertices.length && this.run();
    else if ((command === "z" || command === "y") && !(isInField && (target.field ? target.field.typing : target.value))) {
      action = () => this.submit({ do: command === "y" || event.shiftKey ? "redo" : "undo" });
    } else if (key === "Escape") action = () => this.escape();
    else if (isInField) action = null;
    else if (command === "a") action = () => this.select({ vertices: this.sheet.vertices.map(({ id }) => id), picking: this.picking });
    else if (key === "Delete" || key === "Backspace") action = () => this.removeSelection();
    else if (!command && /^[\d.-]$/.test(key)) action = () => this.inspector.main?.begin(key);
    // Single letters are Streamlit's shortcuts, such as "r" for a rerun.
    if (action || (!command && key.length === 1)) event.stopPropagation();
    if (!action) return;
    event.preventDefault();
    action();
  }

  escape() {
    const { opened } = this.toolbar;
    opened?.firstChild.focus();
    this.toolbar.open(null);
    this.gestures.cancel();
    this.notice = "";
    this.select(opened ? this.selection : {});
  }

  render() {
    clearTimeout(this.rendering);
    this.rendering = null;
    const { sheet, selection } = this;
    const vertices = (selection.vertices ?? []).map((id) => sheet.find([id])).filter(Boolean);
    const edges = (selection.edges ?? []).map(sheet.find).filter(Boolean);
    this.selected = { vertices, edges, group: selection.group && sheet.find(groupRow(selection.group)) };
    // The player may already have the canvas back when a last blur commits its field.
    if (this.canvas.element.parentElement !== this.picture.element || !this.root.isConnected) return;
    this.picture.show(sheet, this.selected);
    for (const part of [this.inspector, this.toolbar, this.tables]) part.render();
    this.welcome.hidden = sheet.vertices.length > 0;
    this.legend.replaceChildren(legendEntries(this.picture.scene, false, sheet.isPlain ? null : this.canvas.shapes)[0]);
    const searching = this.log.pending.some((edit) => edit.do === "search") && "Searching for a fractional instance…";
    const remark = this.notice ? element("b.wd-refusal", {}, this.notice) : element("span.wd-obstacle", {}, this.misfit?.text ?? sheet.warning);
    const standsAlone = !sheet.isPlain && (this.notice || this.misfit);
    this.summary.replaceChildren(standsAlone ? "" : searching || sheet.summary, " ", remark);
    this.element.ariaBusy = String(this.log.pending.length > 0);
    this.showHint();
  }

  showHint() {
    this.hint.textContent = this.hintText();
  }

  hintText() {
    const { vertices, edges, group } = this.selected;
    const { dragged } = this.gestures;
    const noun = this.sheet.directed ? "arc" : "edge";
    if (this.picking && vertices.length < 2) return worded("Click the vertices that need paths between them. Esc cancels.", "Tap the vertices that need paths between them.");
    if (this.picking) return worded("Now choose the number of paths, or click more terminals.");
    if (dragged) return `Let go on another vertex for an ${noun}, or on empty space to move ${dragged.node.name}.`;
    if (this.armed) return worded(`Click another vertex for an ${noun}, type a number for the bound, or press Esc.`, `Tap another vertex for an ${noun}, or empty space when done.`);
    if (group) return groupHint(group);
    if (edges.length > 1) return `Type a number for their cost. Shift-click more ${noun}s, or press Esc.`;
    if (edges.length) return worded(`Type a number for the cost. Drag from one vertex to another for the next ${noun}.`, `Set the cost in the panel. Drag from one vertex to another for the next ${noun}.`);
    if (!this.clickAdds) return worded(`Type a number for the ${vertices.length > 1 && this.sheet.offers.pairs ? "paths required" : "bound"}. Click empty space or press Esc when done.`, "Set its values in the panel. Tap empty space when done.");
    if (!this.sheet.vertices.length) return "";
    if (this.sheet.vertices.length === 1) return worded("Click empty space for another vertex.");
    return worded(`Click empty space for a vertex. Drag from one vertex to another for an ${noun}. Click anything to edit it.`);
  }
}

let sharedEditor = null; // kept while other views are open, with any edits still on their way

export function mountEditor(component) {
  (sharedEditor ??= new Editor()).update(component);
}

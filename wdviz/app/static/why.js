// Takes the user's questions to Python, and keeps the answers so that stepping stays instant.

import { Inquiry, PICKS, fullQuestion, holdsAt, questionKey } from "../../view/static/inquiry.js";
import { keepEdit } from "./autosave.js";
import { saveFile } from "./save_file.js";
import { sharedStage } from "./stage.js";

const MILLISECONDS_BETWEEN_POLLS = 400;
const MOST_ANSWERS_KEPT = 600;
const WITHOUT_SETS = { edges: [], extraEdges: [], vertices: [], regions: [] };

let inquiry = null;

class LiveInquiry extends Inquiry {
  constructor(stage) {
    const { player } = stage;
    super(player);
    Object.assign(this, { stage, data: null });
    // Changing the graph empties the scene for a moment, so look only once that is over.
    const closeIfBorrowed = () => !player.hasCanvas && this.question && this.close();
    player.canvas.network.on("afterDrawing", () => queueMicrotask(closeIfBorrowed));
    this.reset();
  }

  /** Another film is being loaded. Nothing is asked until Python has named its questions. */
  reset(film) {
    // Through a first look at the same graph the card stays open, and waits.
    const stays = film?.unfinished && film.graph === this.graph;
    clearTimeout(this.poll);
    // The report of the last step may still be waiting for its pause.
    if (this.hasStepped) this.player.onPause(this.step);
    if (this.question || this.hasStepped) this.putAside = stays ? null : this.question;
    Object.assign(this, { step: null, hasStepped: false });
    Object.assign(this, { token: null, answers: [], passing: null, sent: null, deed: null });
    if (!stays) super.reset();
    // Its form is about to go, and the focus would fall on the whole card and light up its border.
    else if (this.player.cardView.element.contains(document.activeElement)) this.player.element.focus({ preventScroll: true });
    queueMicrotask(() => this.synchronise());
  }

  update(component) {
    if (component.parentElement !== this.component?.parentElement) this.sent = null;
    this.component = component;
    this.data = component.data;
    if (this.data.look) this.stage.look(this.data.look);
    this.synchronise();
  }

  synchronise() {
    const { data } = this;
    if (!data?.token || data.token !== this.stage.token) return;
    // The same run can follow another edit, and what was said of the last one is then wrong.
    if (this.round !== data.round) Object.assign(this, { round: data.round, answers: [], sent: null });
    if (this.token !== data.token) {
      this.token = data.token;
      const kept = this.takeBack(data);
      this.question = data.resume ?? kept;
      this.open(data.menu);
    } else if (this.sent && this.sent.id === data.handled) this.receive(data.reply);
    else if (this.sent || !this.question) return;
    this.redraw();
  }

  /** The question that was open in an earlier run of this graph, if this run can answer it. */
  takeBack({ graph, keepsCard, menu }) {
    if (graph !== this.graph) Object.assign(this, { graph, putAside: null });
    const question = this.putAside;
    if (!keepsCard || !menu.some(([name]) => name === question?.topic)) return null;
    this.putAside = null;
    return question.topic === "turn" ? fullQuestion({ topic: "turn" }) : question;
  }

  receive(reply) {
    const { ask } = this.sent;
    this.sent = null;
    if (!reply) return;
    const { answers, passing = null, again = false, refusal, file } = JSON.parse(reply);
    if (file) return saveFile(file);
    if (refusal) keepEdit({ field: "card" });
    if (refusal) return this.player.cardView.refuse(refusal);
    for (const answer of answers) answer.key = questionKey(answer.question);
    this.answers = [...answers, ...this.answers].slice(0, MOST_ANSWERS_KEPT);
    this.passing = passing && { ...passing, key: questionKey(ask), due: false };
    clearTimeout(this.poll);
    if (!again) return;
    this.poll = setTimeout(() => {
      if (this.passing) this.passing.due = true;
      this.redraw();
    }, MILLISECONDS_BETWEEN_POLLS);
  }

  /** One request at a time: Streamlit keeps only the last of several. */
  send(request) {
    this.sent = { ...request, token: this.token, step: this.player.step, id: `${Date.now()} ${Math.random()}` };
    this.component.setStateValue("request", this.sent);
  }

  /** Until Python has answered, the card holds no numbers. */
  lookUp(step) {
    this.hasStepped ||= step !== (this.step ?? step);
    this.step = step;
    const { question, menu } = this;
    const key = question && questionKey(question);
    const known = this.answers.find((answer) => answer.key === key && holdsAt(answer.steps, step));
    if (!this.sent && this.token) {
      const passing = this.passing?.key === key && holdsAt(this.passing.steps, step) ? this.passing : null;
      if (this.deed) this.send({ do: this.deed, ask: question });
      else if (question && !known && (!passing || passing.due)) this.send({ ask: question });
      else if (this.passing && !passing) this.send({}); // stops the work that nobody waits for
      this.deed = null;
      if (!passing) this.passing = null;
    }
    if (!question) return (this.shown = null);
    const label = menu.find(([name]) => name === question.topic)?.[1] ?? "";
    return (this.shown = known ?? (this.passing?.key === key ? this.passing : this.waiting(label)));
  }

  waiting(label) {
    const { topic, edge, vertices } = this.question;
    const { wide = false, tabs = [], title } = this.shown?.card ?? {};
    const isSameItem = (other) => PICKS[topic] === "items" && questionKey({ edge, vertices }) === questionKey({ edge: other.edge, vertices: other.vertices });
    const staying = this.shown && isSameItem(this.shown.question) && tabs.length > 0;
    const light = PICKS[topic] ? { edges: edge === null ? [] : [edge], vertices } : null;
    const blocks = [{ kind: "paragraph", tone: "note", text: "Working it out…" }];
    const keepsTabs = PICKS[topic] === "items" ? staying : this.shown?.question.topic === topic;
    const card = { title: staying ? title : label, wide, tabs: keepsTabs ? tabs : [], light, blocks, buttons: [] };
    // The sets that a comparison has put away would otherwise flash up after each edit.
    const isBare = staying && this.shown.picture?.regions?.length === 0;
    return { question: this.question, card, picture: isBare ? WITHOUT_SETS : null };
  }

  ask(question) {
    if (this.token) this.putAside = null;
    super.ask(question);
  }

  can() {
    return true;
  }

  act({ ask, do: deed }) {
    if (ask) return this.ask(ask);
    this.player.controls.stop();
    clearTimeout(this.player.pause); // a late report of this step would undo the deed's own
    this.deed = deed;
    if (!["edit", "use"].includes(deed.topic)) return this.redraw();
    keepEdit({ do: "card", field: "card", deed });
    this.lookUp(this.player.step); // sends it, which a redrawing would hold up
  }

  /** A turn begins before the rounding. */
  choose(topic) {
    const { player } = this;
    if (topic === "turn") {
      const { frames } = player.film;
      let { step } = player;
      while (["fix", "drop", "stuck"].includes(frames[step].phase)) step--;
      player.controls.seek(step);
    }
    super.choose(topic);
  }

  pick(item, extend) {
    if (this.question?.topic !== "turn" || this.player.timeline.frame.iteration === null) return super.pick(item, extend);
    const { edge = null, vertex = null } = item;
    this.question = fullQuestion({ topic: "turn", edge, vertices: vertex === null ? [] : [vertex], option: this.player.timeline.frame.iteration });
    this.act({ do: this.question });
  }
}

export function mountWhy(component) {
  (inquiry ??= new LiveInquiry(sharedStage())).update(component);
}

// Takes the user's questions to Python, and keeps the answers so that stepping stays instant.

import { sharedStage } from "./stage.js";
import { WhyBar } from "./why_bar.js";

const PICKS = { history: "items", turn: "items", set: "vertices" };
const MILLISECONDS_BETWEEN_POLLS = 400;
const MOST_ANSWERS_KEPT = 600;
const CLICK_PIXELS = 5;

let inquiry = null;

function fullQuestion({ topic, edge = null, vertices = [], option = 0 }) {
  return { topic, edge, vertices, option };
}

function questionKey(question) {
  return JSON.stringify(fullQuestion(question));
}

class Inquiry {
  constructor(stage) {
    const { player } = stage;
    Object.assign(this, { stage, player, data: null });
    this.bar = new WhyBar(
      (topic) => this.choose(topic),
      (item) => this.pick(item, false),
    );
    this.bar.field.addEventListener("keydown", (event) => event.key === "Escape" && this.close());
    player.side.append(this.bar.element);
    player.inquiry = this;
    player.cardView.card = null; // its buttons can now work
    const { surface, network } = player.canvas;
    surface.addEventListener("pointerdown", (event) => (this.pressedAt = event));
    surface.addEventListener("click", (event) => this.click(event));
    // Changing the graph empties the scene for a moment, so look only once that is over.
    const closeIfBorrowed = () => !player.hasCanvas && this.question && this.close();
    network.on("afterDrawing", () => queueMicrotask(closeIfBorrowed));
    this.reset();
  }

  /** Another film is being loaded. Nothing is asked until Python has named its questions. */
  reset() {
    clearTimeout(this.poll);
    // The report of the last step may still be waiting for its pause.
    if (this.hasStepped) this.player.onPause(this.step);
    if (this.question || this.hasStepped) this.putAside = this.question;
    Object.assign(this, { step: null, hasStepped: false });
    Object.assign(this, { token: null, question: null, answers: [], passing: null, sent: null, deed: null });
    this.bar.element.hidden = true;
    queueMicrotask(() => this.synchronise());
  }

  update(component) {
    if (component.parentElement !== this.component?.parentElement) this.sent = null;
    this.component = component;
    this.data = component.data;
    this.synchronise();
  }

  synchronise() {
    const { data } = this;
    if (!data?.token || data.token !== this.stage.token) return;
    if (this.token !== data.token) {
      this.token = data.token;
      const kept = this.takeBack(data);
      this.question = data.resume ?? kept;
      this.bar.element.hidden = false;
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
    const { answers, passing = null, again = false } = JSON.parse(reply);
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

  redraw() {
    if (this.player.hasCanvas) this.player.showFrame();
  }

  /** One request at a time: Streamlit keeps only the last of several. */
  send(request) {
    this.sent = { ...request, token: this.token, step: this.player.step, id: `${Date.now()} ${Math.random()}` };
    this.component.setStateValue("request", this.sent);
  }

  /** The player calls this at every step. Until Python has answered, the card holds no numbers. */
  answerAt(step) {
    if (!this.token) return null;
    this.hasStepped ||= step !== (this.step ?? step);
    this.step = step;
    const { question, data } = this;
    const within = ([first, last]) => first <= step && step <= last;
    const menu = data.menu ?? [];
    this.bar.offer(menu.filter(([, , steps]) => within(steps)).map(([name, label]) => [name, label]));
    this.bar.accept(question && PICKS[question.topic], this.player.film.network);
    const key = question && questionKey(question);
    const known = this.answers.find((answer) => answer.key === key && within(answer.steps));
    if (!this.sent) {
      const passing = this.passing?.key === key ? this.passing : null;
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
    const { wide = false, tabs = [] } = this.shown?.card ?? {};
    const light = PICKS[topic] ? { edges: edge === null ? [] : [edge], vertices } : null;
    const blocks = [{ kind: "paragraph", tone: "note", text: "Working it out…" }];
    const card = { title: label, wide, tabs: this.shown?.question.topic === topic ? tabs : [], light, blocks, buttons: [] };
    return { question: this.question, card, picture: null };
  }

  ask(question) {
    if (!this.token) return;
    this.question = fullQuestion(question);
    this.putAside = null;
    this.redraw();
  }

  close() {
    const hadKeys = this.player.side.contains(document.activeElement);
    this.question = null;
    this.redraw();
    if (!this.player.hasCanvas) this.player.overlay.forget();
    else if (hadKeys) this.player.element.focus({ preventScroll: true });
  }

  act({ ask, do: deed }) {
    if (ask) return this.ask(ask);
    this.player.controls.stop();
    clearTimeout(this.player.pause); // a late report of this step would undo the deed's own
    this.deed = deed;
    this.redraw();
  }

  /** From the menu. A selected vertex starts the set, and a turn begins before the rounding. */
  choose(topic) {
    const { player, question } = this;
    if (topic === "turn") {
      const { frames } = player.film;
      let { step } = player;
      while (["fix", "drop", "stuck"].includes(frames[step].phase)) step--;
      player.controls.seek(step);
    }
    this.ask({ topic, vertices: topic === "set" && question?.topic === "history" ? question.vertices : [] });
    if (PICKS[topic] && this.bar.button.matches(":focus-visible")) this.bar.field.focus();
    // On an upright screen the card opens below the fold. A pick needs the graph, which stays.
    const isBelow = player.side.offsetTop > player.controls.element.offsetTop;
    if (isBelow && !PICKS[topic] && topic !== "turn") this.bar.element.scrollIntoView({ block: "center" });
  }

  click(event) {
    const { canvas, hasCanvas } = this.player;
    const { clientX, clientY } = this.pressedAt ?? event;
    if (!hasCanvas || Math.hypot(event.clientX - clientX, event.clientY - clientY) > CLICK_PIXELS) return;
    const item = canvas.itemAt(canvas.pointerPixels(event));
    if (item && !item.region) this.pick(item, event.shiftKey);
  }

  pick({ edge = null, vertex = null }, extend) {
    if (!this.token) return;
    const { topic, vertices: chosen = [] } = this.question ?? {};
    const vertices = vertex === null ? [] : [vertex];
    const { iteration } = this.player.timeline.frame;
    if (topic === "turn" && iteration !== null) {
      this.question = fullQuestion({ topic, edge, vertices, option: iteration });
      this.act({ do: this.question });
    } else if (vertex !== null && (extend || topic === "set")) {
      const others = chosen.filter((other) => other !== vertex);
      this.ask({ topic: "set", vertices: others.length < chosen.length ? others : [...others, vertex].sort((a, b) => a - b) });
    } else if (topic !== "set") this.ask({ topic: "history", edge, vertices }); // a near miss must not lose the set
  }

  actionFor(key) {
    if (key === "?" && this.token) return () => this.bar.toggle();
    if (key === "Escape" && this.question) return () => this.close();
  }
}

export function mountWhy(component) {
  (inquiry ??= new Inquiry(sharedStage())).update(component);
}

// Steps through the token count that Python has worked out: its words, its tally and its buttons.
import { element } from "./dom.js";
import { KEPT_TOKENS, TokenBoard } from "./token_board.js";

const TALLY_PARTS = [
  ["on_edges", "on edges", "wd-loose"],
  ["kept", "kept", "wd-kept"],
  ["spare", "spare", "wd-loose"],
];

/** A pile once more, large enough to count on any graph. */
function enlargedPile({ tokens, promised }) {
  const look = (slot) => (slot >= tokens.length ? "wd-hollow" : slot < KEPT_TOKENS ? "wd-kept" : "wd-loose");
  const slots = Array.from({ length: Math.max(tokens.length, promised) }, (_, slot) => element(`i.wd-token.${look(slot)}`));
  return element("div.wd-pile", { "aria-hidden": "true" }, slots);
}

export class TokenStepper {
  constructor(player) {
    this.player = player;
    this.forget();
    this.words = element("div.wd-token-words", { role: "status", "aria-label": "This stage" });
    this.tally = element("div.wd-tally", { role: "group", "aria-label": "Tally" });
    this.buttons = ["wd-back", "wd-next.wd-chosen", "wd-level"].map((kind) => element(`button.wd-button.${kind}`, { type: "button" }));
    this.foot = [this.tally, ...this.buttons];
  }

  forget() {
    Object.assign(this, { play: null, board: null, stage: 0, firstStep: null });
  }

  get last() {
    return this.play.stages.length - 1;
  }

  /** What glows at this stage: the set whose turn it is, and whatever breaks the supposition. */
  get light() {
    return this.play && { ...this.play.stages[this.stage].light, region: this.board.piles[this.stage - 1]?.region };
  }

  /** The stage lasts through an iteration's steps and a look at the other tab. */
  follow(answer) {
    const play = answer?.picture?.tokens ?? null;
    if (!answer) return this.forget();
    if (play === this.play) return;
    // On an upright screen the question is asked far below the graph, where the tokens are.
    const { element: root, canvas } = this.player;
    const opens = !this.play && [null, answer.steps[0]].includes(this.firstStep);
    if (opens && root.contains(document.activeElement)) queueMicrotask(() => canvas.element.scrollIntoView({ block: "nearest" }));
    this.play = play;
    this.board = play && new TokenBoard(canvas, play, answer.picture.regions);
    if (!play) return;
    if (answer.steps[0] !== this.firstStep) this.stage = 0;
    this.firstStep = answer.steps[0];
    this.show(true);
  }

  goTo(stage) {
    if (!this.play) return;
    const wanted = Math.max(0, Math.min(this.last, stage));
    if (wanted === this.stage) return;
    this.stage = wanted;
    this.show(this.player.canvas.motion.reduced.matches);
    this.player.focus.choose(null);
    this.player.showFrame();
  }

  show(instant) {
    const { player, stage, last } = this;
    const { tokens, piles, stages } = this.play;
    const { blocks, tally } = stages[stage];
    this.board.show(stage, instant);
    this.words.replaceChildren(...blocks.map((block) => player.cardView.paragraph(block)));
    if (piles[stage - 1]) this.words.firstChild.after(enlargedPile(piles[stage - 1]));
    player.cardView.body.scrollTop = 0;
    const part = ([key, text, look]) => element("span", {}, element("b", {}, element(`i.wd-token.${look}`), String(tally[key])), ` ${text}`);
    const total = element("span", {}, element("b", {}, String(tokens.length)), " tokens");
    this.tally.replaceChildren(total, ...TALLY_PARTS.flatMap((each, i) => [element("em", {}, i ? " + " : " = "), part(each)]));
    const next = piles[stage];
    const levelEnd = next && piles.findLastIndex(({ level }) => level === next.level) + 1;
    const offers = [
      ["Back", stage > 0 ? stage - 1 : null],
      [next ? `Next ${next.kind}` : "Conclusion", stage < last ? stage + 1 : null],
      stage === last ? ["Start again", 0] : ["Finish level", levelEnd ?? null],
    ];
    for (const [i, [label, target]] of offers.entries()) {
      // A button that is really disabled would lose the keyboard's focus.
      Object.assign(this.buttons[i], { textContent: label, ariaDisabled: String(target === null), onclick: () => this.goTo(target ?? stage) });
    }
    // A listener may call the player, which has to finish this frame first.
    queueMicrotask(() => player.element.dispatchEvent(new CustomEvent("wd-tokens", { bubbles: true, detail: { stage, last } })));
  }
}

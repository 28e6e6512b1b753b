// "Key steps only": Next, Previous and Play pass over a stretch in which x* stays as it is.
import { checkbox } from "./dom.js";

const SHORT_RUN = 15; // steps
const LONG_RUN = 40;

export class KeySteps {
  constructor(onChange) {
    this.choice = null; // the user's own; without one, the length of the run decides
    this.folds = [];
    this.element = checkbox("Key steps only", false, (on) => {
      this.choice = on;
      onChange();
    });
    this.element.classList.add("wd-key-steps");
    this.element.title = "Tell each stretch in which x* stays as it is as one step. The slider still reaches them all.";
  }

  get on() {
    return this.element.firstChild.checked;
  }

  load({ folds, frames }) {
    this.folds = folds;
    this.element.hidden = !folds.length || (frames.length <= SHORT_RUN && this.choice === null);
    this.element.firstChild.checked = this.choice ?? frames.length > LONG_RUN;
  }

  foldAt(step) {
    return (this.on && this.folds.find(({ first, last }) => first <= step && step <= last)) || null;
  }

  /** The step that a press of Next (1) or Previous (−1) leads to. */
  from(step, direction) {
    const fold = this.foldAt(step + direction);
    if (!fold) return step + direction;
    return direction > 0 || step > fold.last ? fold.last : fold.first - 1;
  }
}

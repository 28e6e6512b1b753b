// The link between Streamlit and the one player of the page.

import { Player } from "../../view/static/player.js";

let stage = null; // kept while other views are open, so that the zoom is too

export function themeOf(host) {
  const probe = document.createElement("canvas").getContext("2d");
  probe.fillStyle = getComputedStyle(host).getPropertyValue("--st-background-color") || "#fff";
  return parseInt(probe.fillStyle.slice(3, 5), 16) < 128 ? "dark" : "light";
}

/** Streamlit has no event for a change of theme. The function returned looks at once. */
export function themeFollower(view) {
  const follow = () => {
    const host = view.element.parentElement;
    if (host?.closest(".stBidiComponent") && host.isConnected) view.setTheme(themeOf(host));
  };
  setInterval(follow, 400);
  return follow;
}

class Stage {
  constructor() {
    this.player = new Player({
      onPause: (step) => this.report({ token: this.token, step, costs: this.player.scene.costs, at: Date.now() }),
    });
    this.editor = null;
    this.followTheme = themeFollower(this.player);
    this.held = [];
    this.holdMoves();
  }

  /** The player's step, if it holds a run. Python may have yet to hear of it, or to say so. */
  get shownStep() {
    const { player } = this;
    const playing = this.token && player.hasCanvas;
    return playing && player.film.frames.length > 1 ? player.step : null;
  }

  /** While only the beginning of a film is here, the user's moves wait for the rest. */
  holdMoves() {
    const { player } = this;
    for (const name of ["seek", "move", "toggle"]) {
      const move = player.controls[name].bind(player.controls);
      player.controls[name] = (to) => (player.film.unfinished ? this.held.push(() => move(to)) : move(to));
    }
  }

  /** In the editor's place the player has no component to report through. */
  report(position) {
    this.unreported = this.standsIn ? position : null;
    if (!this.standsIn) this.component.setStateValue("position", position);
  }

  get standsIn() {
    return this.player.element.classList.contains("wd-standing-in");
  }

  /** Another view has been chosen before the Run view came. */
  stepAside() {
    const { element } = this.player;
    element.classList.remove("wd-standing-in");
    element.remove();
    this.editor?.resume();
  }

  /** A first look comes ahead of its page, so the player takes the last view's place. */
  look(data) {
    const { element } = this.player;
    // It must not replace a later film, as it would if drawn late or repeated for a new theme.
    if (data.number <= this.lastLook) return;
    this.lastLook = data.number;
    if (!element.isConnected) {
      this.editor?.commitTyping();
      element.classList.add("wd-standing-in");
      document.querySelector(".st-key-body").prepend(element); // it stays there when the last view goes
      this.editor?.giveWay();
    }
    this.take(data, false);
  }

  update(component) {
    const { data, parentElement } = (this.component = component);
    const { element } = this.player;
    const returning = element.parentElement !== parentElement;
    element.classList.remove("wd-standing-in");
    if (returning) parentElement.append(element);
    if (this.unreported) this.report(this.unreported);
    this.lastLook = data.follows;
    this.take(data, returning);
    this.followTheme(); // last, when the styles have been worked out anyway
  }

  take(data, returning) {
    const { player } = this;
    if (data.token !== this.token) {
      if (!data.payload) return this.component.setStateValue("missing", { at: Date.now() });
      const { film, families } = JSON.parse(data.payload);
      player.load(film, { step: data.step, refit: data.camera !== this.camera, families });
    } else {
      if (!player.hasCanvas) player.reclaimCanvas();
      if (data.seeks !== this.seeks) player.controls.seek(data.step);
      // Steps taken just before the view was left had no one to be reported to.
      else if (returning && player.step !== data.step) player.onPause(player.step);
    }
    if (data.family) player.addFamilies(data.family);
    Object.assign(this, { token: data.token, camera: data.camera, seeks: data.seeks });
    if (!player.film.unfinished) for (const move of this.held.splice(0)) move();
  }
}

export function sharedStage() {
  return (stage ??= new Stage());
}

export function mountStage(component) {
  sharedStage().update(component);
}

export function mountLook({ data }) {
  if (data.look) stage.look(data.look);
  else if (stage?.standsIn && !data.isRunView) stage.stepAside();
}

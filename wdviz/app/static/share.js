// Opening the Share menu stops the player and reports its step at once, so that "this step" in
// the menu is the one on screen.

import { sharedStage } from "./stage.js";

document.addEventListener(
  "click",
  (event) => {
    if (!event.target.closest?.(".st-key-share")) return;
    const { player } = sharedStage();
    if (!player.film || !player.element.isConnected) return;
    player.controls.stop();
    clearTimeout(player.pause);
    player.onPause(player.step);
  },
  { capture: true },
);

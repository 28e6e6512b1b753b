// The player on a page of its own.

import { iconButton } from "./dom.js";
import { Player } from "./player.js";
import { PreparedInquiry } from "./prepared_inquiry.js";
import { followSystemTheme } from "./theme.js";

export function showAlone({ film, families, step, choices, why }, parent = document.body) {
  const player = new Player();
  const switchTheme = () => player.setTheme(player.theme === "dark" ? "light" : "dark");
  followSystemTheme(player, player.listeners.signal);
  player.controls.element.append(iconButton("theme", "Light or dark", switchTheme));
  player.element.style.cssText += "border:0;border-radius:0";
  parent.append(player.element);
  player.load(film, { step, families, choices });
  if (why) new PreparedInquiry(player, why).redraw();
  return player;
}

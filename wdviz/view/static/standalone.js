// The player on a page of its own.

import { iconButton } from "./dom.js";
import { Player } from "./player.js";
import { PreparedInquiry } from "./prepared_inquiry.js";

export function showAlone({ film, families, step, choices, why }, parent = document.body) {
  const player = new Player();
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const followSystem = () => player.setTheme(dark.matches ? "dark" : "light");
  const switchTheme = () => player.setTheme(player.theme === "dark" ? "light" : "dark");
  dark.addEventListener("change", followSystem, { signal: player.listeners.signal });
  followSystem();
  player.controls.element.append(iconButton("theme", "Light or dark", switchTheme));
  player.element.style.cssText += "border:0;border-radius:0";
  parent.append(player.element);
  player.load(film, { step, families, choices });
  if (why) new PreparedInquiry(player, why).redraw();
  return player;
}

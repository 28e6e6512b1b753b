// The narration and the legend have fixed heights, so that the graph never moves. Their type yields.

const TYPE_FACTORS = [1, 0.92, 0.85, 0.78, 0.72];

export function fitText(box) {
  for (const factor of TYPE_FACTORS) {
    box.style.setProperty("--wd-fit", factor);
    if (box.scrollHeight <= box.clientHeight + 1) break;
  }
  // What still overflows is scrolled, which the keyboard must be able to do too.
  if (box.scrollHeight > box.clientHeight + 1) box.tabIndex = 0;
  else box.removeAttribute("tabindex");
}

// Fingers in place of a mouse: how near counts as on, how a pinch begins, and what the hints say.

const FINGER = { drag: 10, reach: 18 };
const MOUSE = { drag: 5, reach: 11 };

/** In pixels: the move that makes a `drag`, and the `reach` round a vertex that counts as the vertex. */
export function slackOf(event) {
  return event?.pointerType === "touch" ? FINGER : MOUSE;
}

export function isTouchScreen() {
  return matchMedia("(pointer: coarse)").matches;
}

/** A finger on a vertex is kept from vis-network, which needs it after all once a second makes a pinch. */
export function joinPinch(first, latest) {
  const { pointerId, pointerType, clientX, clientY } = latest;
  first.target.dispatchEvent(new PointerEvent("pointerdown", { pointerId, pointerType, clientX, clientY, isPrimary: true, bubbles: true }));
}

/** The hints that name a key have a wording of their own. */
export function worded(forMouse, forTouch = forMouse.replaceAll("Click", "Tap").replaceAll("click", "tap")) {
  return isTouchScreen() ? forTouch : forMouse;
}

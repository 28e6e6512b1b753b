// The tokens on the graph. A stage says where each one belongs, and each flies there from wherever
// it is, so a click never waits and a step back is the reverse of the step forward.
import { layTokens, plateIn, slotIn, unframed } from "./token_layout.js";

export const KEPT_TOKENS = 2;

const FLIGHT_MILLISECONDS = 560;
const FLIGHT_ARCH = 0.18; // of the distance flown
const DASHED_RADIUS = 4; // a smaller hollow token has no room for dashes
const WAITING_PRESENCE = 0.4; // of a set whose turn has not come
const BOUND_SIGN = "≤";

/** A record of numbers on its way from one value to another. */
class Eased {
  constructor(goal) {
    Object.assign(this, { goal, from: null, start: -Infinity, shown: null });
  }

  aim(goal, instant) {
    if (goal !== this.goal) Object.assign(this, { goal, from: this.shown, start: performance.now() });
    if (instant) this.from = null;
  }

  /** `target` is what the goal stands for in the present layout. */
  towards(target) {
    const time = (performance.now() - this.start) / FLIGHT_MILLISECONDS;
    if (time >= 1) this.from = null;
    if (!this.from) return (this.shown = target);
    const share = time * time * (3 - 2 * time);
    const between = Object.entries(target).map(([key, end]) => [key, this.from[key] + (end - this.from[key]) * share]);
    this.shown = Object.fromEntries(between);
    // An arch that depends only on the two ends is the same in both directions.
    if ("kept" in target) this.shown.y -= FLIGHT_ARCH * Math.hypot(target.x - this.from.x, target.y - this.from.y) * 4 * share * (1 - share);
    return this.shown;
  }
}

/** A loose token is round and a kept one square. `kept` runs from 0 to 1. */
function traceToken(context, { x, y, kept }, radius) {
  const half = radius * (1 - 0.12 * kept);
  context.beginPath();
  context.roundRect(x - half, y - half, 2 * half, 2 * half, half * (1 - 0.75 * kept));
}

export class TokenBoard {
  constructor(canvas, { tokens, piles }, regions) {
    Object.assign(this, { canvas, tokens, layout: null, laidFor: null });
    const regionOf = new Map(regions.map((region) => [region.members.join(), region]));
    this.piles = piles.map((pile) => {
      const region = pile.kind === "bound" ? null : regionOf.get(pile.members.join());
      const name = !region ? BOUND_SIGN : pile.members.length > 1 ? region.name : "";
      return { ...pile, region, name, colour: region?.colour ?? "tight", plate: new Eased() };
    });
    this.flights = tokens.map(() => new Eased());
  }

  /** The first `stage` piles have collected. */
  show(stage, instant) {
    this.stage = stage;
    this.places = this.tokens.map(() => null); // on its edge
    for (const [turn, pile] of this.piles.entries()) {
      const { tokens, promised, parent, plate } = pile;
      if (turn < stage) tokens.forEach((token, slot) => (this.places[token] = { turn, slot }));
      const passed = parent !== null && parent < stage;
      pile.slots = turn >= stage ? 0 : passed ? KEPT_TOKENS : Math.max(tokens.length, promised);
      plate.aim(pile.slots, instant);
    }
    this.flights.forEach((flight, token) => flight.aim(this.places[token]?.turn, instant));
    this.canvas.repaint();
  }

  /** The regions to paint, with those faint that have not collected yet. */
  faded(regions) {
    const waiting = new Set(this.piles.slice(this.stage).map(({ region }) => region));
    const fades = (region) => waiting.has(region) && region !== this.canvas.scene.lit?.region;
    return regions.map(({ region, presence }) => ({ region, presence: fades(region) ? presence * WAITING_PRESENCE : presence }));
  }

  get moving() {
    return [...this.flights, ...this.piles.map(({ plate }) => plate)].some(({ from }) => from);
  }

  /** Takes the room for the tokens and the piles from a sheet, before any label is placed. */
  reserve(sheet, widthInEm) {
    const { canvas } = this;
    const origin = canvas.toPixels({ x: 0, y: 0 });
    const camera = [sheet.width, sheet.height, sheet.zoom, origin.x, origin.y].join();
    // Once the user moves the camera, the piles move and grow with the graph.
    if (this.laidFor?.stretch !== canvas.stretch || (canvas.fitted && this.laidFor.camera !== camera)) this.lay(sheet, widthInEm, camera);
    const scale = sheet.zoom / this.laidFor.zoom;
    this.view = { scale, x: origin.x - scale * this.laidFor.origin.x, y: origin.y - scale * this.laidFor.origin.y };
    sheet.taken.push(...this.layout.taken.map((box) => this.onScreen(box)));
    sheet.regions = []; // a set's name is on its pile
  }

  lay(visible, widthInEm, camera) {
    const { canvas } = this;
    const { sheet, moved } = canvas.fitted ? { sheet: visible, moved: (point) => point } : unframed(visible);
    const onSheet = ([x, y]) => moved(canvas.toPixels({ x, y }));
    this.type = sheet.size * 0.95;
    const wanted = this.piles.map(({ tokens, promised, members, region, name }) => ({
      slots: Math.max(tokens.length, promised),
      textWidth: name && region ? (widthInEm(name, true) + 0.4) * this.type : 0,
      signed: !region,
      ...(members.length > 1 ? { rings: canvas.outlineOf(region).rings.map((ring) => ring.map(onSheet)) } : { vertex: members[0] }),
    }));
    this.layout = layTokens(this.tokens, wanted, sheet);
    this.laidFor = { camera, stretch: canvas.stretch, zoom: sheet.zoom, origin: onSheet([0, 0]) };
  }

  onScreen({ x, y, width, height }) {
    const { view } = this;
    return { x: view.x + x * view.scale, y: view.y + y * view.scale, width: width * view.scale, height: height * view.scale };
  }

  /** The context is in pixels. Returns the piles drawn, as labels that can be pointed at. */
  paint(context, fontOf) {
    const { scale, x, y } = this.view;
    context.save();
    context.transform(scale, 0, 0, scale, x, y);
    const plates = this.piles.map((pile, turn) => this.paintPile(context, pile, turn, fontOf));
    const { radius, pitch, spots, boxes } = this.layout;
    const { colours } = this.canvas;
    const shown = this.flights.map((flight, token) => {
      const place = this.places[token];
      const spot = place ? slotIn(boxes[place.turn], place.slot, pitch) : spots[token];
      return { ...flight.towards({ ...spot, kept: Number(place?.slot < KEPT_TOKENS) }), flying: Boolean(flight.from) };
    });
    context.lineWidth = Math.max(0.8, radius / 5);
    for (const token of shown.sort((first, second) => first.flying - second.flying)) {
      traceToken(context, token, radius - context.lineWidth / 2);
      context.fillStyle = colours.token;
      context.fill();
      context.fillStyle = colours.ink;
      context.globalAlpha = token.kept ** 2;
      context.fill();
      context.globalAlpha = 1;
      context.strokeStyle = token.kept === 1 ? colours.ink : colours.rim;
      context.stroke();
    }
    context.restore();
    if (this.moving) this.canvas.repaint();
    return plates.filter(Boolean);
  }

  paintPile(context, pile, turn, fontOf) {
    const { radius, pitch, boxes } = this.layout;
    const { colours, scene } = this.canvas;
    const { tokens, promised, slots, region, name, members } = pile;
    const box = boxes[turn];
    const lack = Array.from({ length: Math.max(0, promised - tokens.length) }, (_, i) => tokens.length + i);
    const hollow = Object.fromEntries(lack.map((slot) => [slot, Number(slot < slots)]));
    const plate = pile.plate.towards({ ...plateIn(box, slots, pitch), ...hollow, presence: Number(slots > 0 || name !== "") });
    if (!plate.presence) return null;
    const current = turn + 1 === this.stage || (region && scene.lit?.region === region);
    context.beginPath();
    context.roundRect(plate.x - plate.width / 2, plate.y - plate.height / 2, plate.width, plate.height, region ? 0.6 * pitch : 0.15 * pitch);
    context.globalAlpha = plate.presence;
    context.strokeStyle = colours.fresh;
    context.lineWidth = 6 + radius;
    if (current) context.stroke();
    context.fillStyle = colours.paper;
    context.strokeStyle = colours[pile.colour];
    context.lineWidth = current ? 2 : 1;
    context.fill();
    context.stroke();
    if (name) {
      const size = region ? this.type : 1.15 * pitch;
      context.font = fontOf({ size, bold: true });
      context.fillStyle = colours[pile.colour];
      context.fillText(name, box.x + box.across * (0.12 * pitch + (box.nameWidth - box.width) / 2), slotIn(box, 0, pitch).y + size * 0.32);
    }
    context.strokeStyle = colours.tight;
    context.lineWidth = Math.max(1, radius / 4);
    if (radius >= DASHED_RADIUS) context.setLineDash([0.45 * radius, 0.24 * radius]);
    for (const slot of lack) {
      context.globalAlpha = plate[slot] ** 3;
      traceToken(context, { ...slotIn(box, slot, pitch), kept: 0 }, radius - context.lineWidth / 2);
      context.stroke();
    }
    context.setLineDash([]);
    context.globalAlpha = 1;
    return { ...this.onScreen(plate), item: region ? { region } : { vertex: members[0] }, text: name };
  }
}

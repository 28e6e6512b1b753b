// The student sets x by hand. Python has sent every row, and the browser only adds them up.
import { Fraction } from "../../view/static/fractions.js";
import { Task, markup, actionButton } from "./task.js";

export class SetValuesTask extends Task {
  constructor(...given) {
    super(...given);
    const { values, start, goal, limit, bounds } = this.data;
    this.values = values.map(Fraction.parse);
    this.isWhole = values.every((value) => ["0", "1"].includes(value));
    this.point = [...start];
    this.takePicks(["edge"], ({ edge }) => {
      this.point[edge] = (this.point[edge] + 1) % values.length;
      this.evaluate();
    });
    if (goal === "build" && (bounds.length || (limit !== null && !this.data.solution))) {
      this.controls.append(actionButton("It cannot be done", () => (this.data.solution ? this.say("wrong", "It can. Keep trying.") : this.judge(this.data.worked))));
    }
    this.draw();
  }

  valueOf(edge) {
    return this.values[this.point[edge]];
  }

  weightedSum(weights) {
    return Fraction.sum(weights.map(([edge, weight]) => Fraction.parse(weight).times(this.valueOf(edge))));
  }

  get cost() {
    return this.weightedSum([...this.data.costs.entries()]);
  }

  /** The row that falls shortest; of equal ones, that of the smallest set. */
  get shortCut() {
    let worst = null;
    for (const row of this.data.cuts) {
      const sum = Fraction.sum(row.edges.map((edge) => this.valueOf(edge)));
      const gap = Fraction.parse(row.need).minus(sum);
      if (gap.compare(worst?.gap ?? new Fraction(0)) > 0) worst = { ...row, sum, gap };
    }
    return worst;
  }

  get loads() {
    return this.data.bounds.map((row) => {
      const load = this.weightedSum(row.weights);
      return { ...row, load, order: load.compare(Fraction.parse(row.bound)) };
    });
  }

  draw(cut = null) {
    const { looks, goal } = this.data;
    const vertices = this.loads.map(({ vertex, load, bound, order }) => {
      const fill = order >= 0 ? 1 : load.toFloat() / Fraction.parse(bound).toFloat();
      return [vertex, { style: order > 0 ? "over" : "within", badge: `${load} ${"<=>"[order + 1]} ${bound}`, fill }];
    });
    const picture = { ...cut?.picture, edgeLooks: looks, edges: [...this.point.entries()], vertices };
    const used = cut?.edges.filter((edge) => this.valueOf(edge).top);
    this.figure.show({ picture, light: cut && { edges: used, vertices: [] } });
    this.status.textContent = goal === "build" && this.figure.scene.costs ? `Cost so far: ${this.cost}` : "";
  }

  shortfall({ name, edges, sum, need }) {
    const terms = edges.map((edge) => this.valueOf(edge)).filter(({ top }) => top);
    const needed = `${need} ${need === "1" ? "is" : "are"} needed.`;
    if (!terms.length) return `No edge joins ${name} to the rest, and ${needed}`;
    if (this.isWhole) return `Only ${terms.length} ${terms.length > 1 ? "edges join" : "edge joins"} ${name} to the rest, and ${needed}`;
    return `The edges that leave ${name} add up to ${terms.length > 1 ? `${terms.join(" + ")} = ` : ""}${sum}, and ${needed}`;
  }

  /** What is the case, and whether that reaches the goal. */
  get finding() {
    const { goal, limit, strict, start } = this.data;
    const cut = this.shortCut;
    if (cut) return { cut, reached: goal === "break", text: this.shortfall(cut) };
    if (goal === "break") return { text: "Every part of the graph still has enough edges to the rest." };
    const over = this.loads.find(({ order }) => order > 0);
    if (over) return { text: `Every set has enough, but ${over.name} has a load of ${over.load}, and its bound is ${over.bound}.` };
    if (String(this.point) === String(start)) return { text: "This is where you started." };
    if (limit === null) return { reached: true, text: `Every set has enough${this.data.bounds.length ? ", and every bound is kept" : ""}.` };
    const reached = this.cost.compare(Fraction.parse(limit)) < (strict ? 0 : 1);
    const wanted = reached ? "" : ` Wanted is ${strict ? "less than" : "at most"} ${limit}.`;
    return { reached, text: `Every set has enough, at a cost of ${this.cost}.${wanted}` };
  }

  evaluate() {
    const { cut, reached, text } = this.finding;
    this.draw(cut);
    this.say(reached ? "right" : "plain", text);
    if (reached) this.finish();
  }

  judge(verdict, tone = "right") {
    this.say(tone, markup("span", verdict.html));
    this.finish();
  }

  giveAway() {
    const { solution, worked } = this.data;
    super.giveAway();
    if (!solution) return;
    this.point = [...solution];
    const { cut, text } = this.finding;
    this.draw(cut);
    this.say("shown", markup("span", worked.html), ` ${text}`);
  }

  restart() {
    super.restart();
    this.point = [...this.data.start];
    this.draw();
  }
}

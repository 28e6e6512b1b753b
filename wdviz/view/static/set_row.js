// The row of any vertex set, added up exactly from what set_rows.py sends.

import { Fraction } from "./fractions.js";

function rightSide({ byMask, bySize, pairs }, side) {
  if (byMask) return byMask[[...side].reduce((mask, vertex) => mask | (1 << vertex), 0)];
  const separated = pairs.filter(([u, v]) => side.has(u) !== side.has(v));
  return Math.max(bySize[side.size], ...separated.map(([, , need]) => need));
}

/** `full` is the right side, and `rhs` what the `fixed` edges leave of it. */
export function setRow(rows, iteration, vertices) {
  const side = new Set(vertices);
  const inRow = (edge) => rows.ends[edge].filter((end) => side.has(end)).length === rows.endsInSet;
  const point = rows.iterations[iteration];
  const support = point.x.filter(([edge]) => inRow(edge));
  const terms = support.map(([, value]) => Fraction.parse(value));
  const value = Fraction.sum(terms);
  const full = rightSide(rows.rightSides, side);
  const fixed = point.fixed.filter(inRow).length;
  const rhs = new Fraction(full - fixed);
  const slack = value.minus(rhs).times(new Fraction(rows.sign));
  return { edges: support.map(([edge]) => edge), terms, value, full, fixed, rhs, slack, tight: slack.top === 0n };
}

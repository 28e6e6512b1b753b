// "Is this set tight?" for a set that has no prepared answer, in the words of explain/tight_set.py.

import { setRow } from "./set_row.js";

const MOST_TERMS_ADDED = 8;

function cardLine(text, tone = "plain") {
  return { kind: "paragraph", tone, text };
}

function rowLines({ rowText, rhsText }, { terms, value, full, fixed, rhs, slack }) {
  const addition = terms.length > 1 && terms.length <= MOST_TERMS_ADDED ? `${terms.join(" + ")} = ` : "";
  const less = fixed ? `, less ${fixed} fixed ${fixed === 1 ? "edge" : "edges"}, leaves ${rhs}` : "";
  return [cardLine(`x*(${rowText}) = ${addition}${value}`, "formula"), cardLine(`${rhsText} = ${full}${less}, so the slack is ${slack}.`)];
}

function placeInFamily({ tight, terms }, member) {
  if (member) return [cardLine(`It is the member ${member.name} of the laminar family.`)];
  if (!tight) return [];
  if (!terms.length) return [cardLine("No edge of its row has x* > 0, so the family has no need of it.")];
  return [cardLine("The family has no need of it: on the support, its row is a combination of the members' rows. The app writes that out.")];
}

function rowEquation({ rowText, rhsText }, { value, fixed, rhs }) {
  return `x*(${rowText}) = ${value}\n${"<=>"[value.compare(rhs) + 1]} ${rhs}, which is ${rhsText}${fixed ? ", less the fixed edges" : ""}`;
}

/** A ring round each member. Tethers between them all would look like edges of x*. */
function ringedOutline(pieces) {
  const anchors = pieces.flatMap((piece) => piece.anchors).sort((a, b) => a[1] - b[1]);
  return { rings: pieces.flatMap(({ rings }) => rings), tethers: [], anchors };
}

export function setAnswer(rows, iteration, vertices, family) {
  const row = setRow(rows, iteration, vertices);
  const member = family.find(({ members }) => String(members) === String(vertices));
  const caption = `{${vertices.map((vertex) => rows.names[vertex]).join(", ")}}`;
  const outline = member?.outline ?? ringedOutline(vertices.map((vertex) => rows.discs[vertex]));
  const region = { name: "S", members: vertices, caption, colour: "value", depth: 0, outline, edges: row.edges, equation: rowEquation(rows, row) };
  const blocks = [cardLine(`S = ${caption}`), ...rowLines(rows, row), ...placeInFamily(row, member), rows.iterations[iteration].note];
  const title = row.tight ? "S is tight" : "S is not tight";
  return {
    card: { title, blocks, buttons: [], tabs: [], light: { edges: row.edges, vertices }, wide: false },
    picture: { ...rows.picture, regions: [region] },
  };
}

// Reads the JSON of pooling.py. Equal parts become one object, so none may be changed.

export function unpooled({ whole, parts }) {
  const read = [];
  const filled = (value) => {
    if (value === null || typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(filled);
    if ("#" in value) return read[value["#"]];
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, filled(item)]));
  };
  for (const part of parts) read.push(filled(part));
  return filled(whole);
}

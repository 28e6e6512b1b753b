// Each edit, from the moment that it is made until a stored graph contains it.
// A stored graph names its `log` and the last edit `done`, so exactly the later ones are replayed.

import { Notes } from "./notes.js";

const STRAY_MILLISECONDS = 60_000;

class Journal {
  notes = new Notes("edits");
  written = new Map(); // this page's own, which outlive a restart even where storage is blocked

  after({ log, done }) {
    const edits = this.written.get(log) ?? this.notes.get(log).edits;
    return Array.isArray(edits) ? edits.filter((edit) => edit?.number > done) : [];
  }

  add(log, edits) {
    const earlier = (this.written.get(log) ?? []).filter(({ number }) => number < edits[0].number);
    this.write(log, [...earlier, ...edits]);
  }

  trim({ log, done }) {
    if (this.written.has(log)) this.write(log, this.after({ log, done }));
  }

  write(log, edits) {
    this.written.set(log, edits);
    this.notes.set(log, edits.length ? { edits } : null);
  }

  /** A young log is spared, since its graph may be on the way to the store. */
  keepOnly(logs) {
    for (const log of this.notes.names()) {
      if (!logs.includes(log) && Date.now() - this.notes.get(log).at > STRAY_MILLISECONDS) this.notes.set(log, null);
    }
  }
}

export const journal = new Journal();

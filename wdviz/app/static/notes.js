// Small records in Web Storage, which is synchronous: they can be written as the page closes.

const NOTE_VERSION = 1;

export class Notes {
  static onRefusal = () => {};

  constructor(kind) {
    this.prefix = `wdviz-${kind}-`;
  }

  /** Empty if there is none, or none that can be read. */
  get(name) {
    try {
      const note = JSON.parse(localStorage.getItem(this.prefix + name));
      return note.version === NOTE_VERSION ? note : {};
    } catch {
      return {};
    }
  }

  /** Null removes it. */
  set(name, note) {
    try {
      if (note) localStorage.setItem(this.prefix + name, JSON.stringify({ ...note, version: NOTE_VERSION, at: Date.now() }));
      else localStorage.removeItem(this.prefix + name);
    } catch {
      Notes.onRefusal();
    }
  }

  names() {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    return keys.map((key) => key.slice(this.prefix.length));
  }
}

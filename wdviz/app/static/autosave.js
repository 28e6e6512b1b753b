// Keeps each tab's work in the browser, and hands it, or a link's, to a new session.
// The graph can be megabytes and goes to IndexedDB. The step changes often and must be written
// as the page closes, so it goes to Web Storage, which is synchronous.

import { sharedStage } from "./stage.js";

const AUTOSAVE_VERSION = 1;
const TABS_REMEMBERED = 20;
const TAB_KEY = "wdviz-tab";
const placeKey = (tab) => `wdviz-place-${tab}`;

const settled = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

class Autosave {
  constructor() {
    // Each page load writes under a new name, so a duplicated tab cannot overwrite its original.
    this.tab = `${Date.now()}-${Math.random().toString(36).slice(2)}`;
    this.channel = new BroadcastChannel("wdviz-tabs");
    this.openTabs = new Set();
    this.channel.onmessage = ({ data }) => (data ? this.openTabs.add(data) : this.channel.postMessage(this.tab));
    this.channel.postMessage(null);
    this.rollCall = new Promise((done) => setTimeout(done, 120));
    addEventListener("hashchange", () => this.greet());
    // After a restart Streamlit waits for the user, whose first action would then be lost.
    const app = document.querySelector(".stApp");
    new MutationObserver(() => {
      if (app.dataset.testConnectionState === "CONNECTED") this.component.setStateValue("back", Date.now());
    }).observe(app, { attributeFilter: ["data-test-connection-state"] });
    addEventListener("pagehide", () => this.savePlace(this.placeOnScreen()));
  }

  async works(mode) {
    if (!this.database) {
      const request = indexedDB.open("wdviz", 1);
      request.onupgradeneeded = () => request.result.createObjectStore("works");
      this.database = settled(request);
    }
    return (await this.database).transaction("works", mode).objectStore("works");
  }

  /** The names of the saved tabs, the one last used first. */
  async savedTabs() {
    const tabs = await settled((await this.works("readonly")).getAllKeys());
    return tabs.sort((a, b) => (this.storedPlace(b).at ?? 0) - (this.storedPlace(a).at ?? 0));
  }

  storedPlace(tab) {
    return JSON.parse(localStorage.getItem(placeKey(tab)) ?? "{}");
  }

  placeOnScreen() {
    return { ...this.place, step: sharedStage().unreportedStep ?? this.place?.step };
  }

  async saved() {
    if (this.code) return { code: this.code, ...this.placeOnScreen() };
    let tab = sessionStorage.getItem(TAB_KEY);
    if (!tab && this.component.data.resumeClosedTab) {
      const tabs = await this.savedTabs();
      if (tabs.length) await this.rollCall;
      tab = tabs.find((other) => !this.openTabs.has(other));
    }
    const work = tab && (await settled((await this.works("readonly")).get(tab)));
    return work ? { code: work.code, ...this.storedPlace(tab) } : null;
  }

  async greet(isNewSession = false) {
    const { session, longestLink } = this.component.data;
    const link = location.hash.startsWith("#graph") ? location.hash.slice(1, longestLink + 2) : null;
    if (!link && !isNewSession) return;
    // Left in the address, the link would undo later edits at the next reload.
    if (link) history.replaceState(history.state, "", location.pathname + location.search);
    const saved = isNewSession ? await this.saved().catch(() => null) : null;
    this.component.setStateValue("arrival", { session, saved, link, at: Date.now() });
  }

  async saveCode(code) {
    this.code = code;
    await settled((await this.works("readwrite")).put({ version: AUTOSAVE_VERSION, code }, this.tab));
    sessionStorage.setItem(TAB_KEY, this.tab);
    for (const tab of (await this.savedTabs()).slice(TABS_REMEMBERED)) {
      if (tab === this.tab || this.openTabs.has(tab)) continue;
      (await this.works("readwrite")).delete(tab);
      localStorage.removeItem(placeKey(tab));
    }
  }

  savePlace(place) {
    if (!place?.view) return;
    this.place = place;
    try {
      localStorage.setItem(placeKey(this.tab), JSON.stringify({ ...place, version: AUTOSAVE_VERSION, at: Date.now() }));
    } catch {
      this.refused();
    }
  }

  refused() {
    this.component.setStateValue("refused", true);
  }

  update(component) {
    const { session, code } = (this.component = component).data;
    if (session !== this.session) {
      this.session = session;
      this.greet(true);
    }
    if (code && code !== this.code) this.saveCode(code).catch(() => this.refused());
  }
}

let autosave = null;

export function mountAutosave(component) {
  (autosave ??= new Autosave()).update(component);
}

export function mountPlace({ data }) {
  // Streamlit would keep the scroll position of the last view.
  if (data.view !== autosave?.place?.view) document.querySelector('[data-testid="stMain"]')?.scrollTo(0, 0);
  autosave?.savePlace(data);
}

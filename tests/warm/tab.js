// Lets a test start the app again without loading the page again. Streamlit's scripts then stay
// compiled, which is most of the cost of a visit. Its session and all of wdviz's scripts start afresh.

{
  // A transition keeps its delay, which is what spares a short rerun from fading the page.
  const still = new CSSStyleSheet();
  still.replaceSync(`@media (prefers-reduced-motion: reduce) {
    *, ::before, ::after { animation: none !important; transition-duration: 0s !important; }
  }`);
  document.adoptedStyleSheets.push(still);

  // See bundles.py. Each message follows its length.
  window.WebSocket = class extends WebSocket {
    constructor(url, protocols) {
      super(`${url}${String(url).includes("?") ? "&" : "?"}bundles`, protocols);
      this.addEventListener("message", (bundle) => {
        if (!bundle.isTrusted) return;
        bundle.stopImmediatePropagation();
        window.warmTab.awaitsRerun = bundle.data.byteLength === 0;
        const view = new DataView(bundle.data);
        for (let start = 0, end; start < view.byteLength; start = end) {
          end = start + 4 + view.getUint32(start);
          this.dispatchEvent(new MessageEvent("message", {data: bundle.data.slice(start + 4, end)}));
        }
      });
    }
  };

  const WIPE_MILLISECONDS = 10_000;
  const lastingTimeout = setTimeout.bind(window);

  // What outlives the app's elements, each with the way to end it.
  const endings = [];
  const calledByStreamlit = () => new Error().stack.split("\n")[3]?.includes("/static/js/");

  for (const target of [window, document]) {
    const add = target.addEventListener.bind(target);
    target.addEventListener = (...listener) => {
      if (!calledByStreamlit()) endings.push(() => target.removeEventListener(...listener));
      add(...listener);
    };
  }
  for (const name of ["setTimeout", "setInterval"]) {
    const start = window[name].bind(window);
    window[name] = (...timer) => {
      const id = start(...timer);
      if (!calledByStreamlit()) endings.push(() => clearTimeout(id));
      return id;
    };
  }

  // React has no public way to a root that another script made. The app's first child is a class.
  const outermost = () => {
    const root = document.getElementById("root");
    let fiber = root[Object.keys(root).find((key) => key.startsWith("__reactContainer"))].stateNode.current;
    while (!fiber.stateNode?.forceUpdate) fiber = fiber.child;
    return fiber.stateNode;
  };
  const redrawn = (component) => new Promise((done) => component.forceUpdate(done));

  async function stopApp() {
    const component = outermost();
    await document.exitFullscreen().catch(() => {});
    document.body.hidden = true; // or the page is laid out again as each style sheet goes
    component.render = () => null;
    await redrawn(component);
    document.body.hidden = false;
    for (const end of endings.splice(0)) end();
    const shelf = globalThis.wdviz?.shelf;
    if (shelf) shelf.transact = () => new Promise(() => {}); // what is queued there never goes on
    shelf?.channel?.close();
    (await shelf?.database?.catch(() => null))?.close();
  }

  // DevTools' own command for this would race with a transaction that is under way.
  async function clearStorage() {
    const deleted = ({ name }) => new Promise((done) => (indexedDB.deleteDatabase(name).onsuccess = done));
    await Promise.all((await indexedDB.databases()).map(deleted));
    localStorage.clear();
    sessionStorage.clear();
  }

  async function wipe() {
    if (document.getElementById("root")) await stopApp();
    await clearStorage();
    for (const end of endings.splice(0)) end();
    for (const name of Object.keys(window)) if (!ownGlobals.has(name) && !name.startsWith("__")) delete window[name];
    window.name = "";
    history.replaceState(null, "", location.pathname);
  }

  window.warmTab = {
    awaitsRerun: false,
    /** Whether it worked in time. */
    wipe: () => Promise.race([wipe().then(() => true), new Promise((late) => lastingTimeout(late, WIPE_MILLISECONDS, false))]),
    start() {
      const component = outermost();
      delete component.render;
      component.forceUpdate();
    },
  };
  const ownGlobals = new Set(Object.keys(window));
}

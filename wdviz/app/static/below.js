// The tables and the chart lie below the first screen, and are slow to draw. This stands in their
// place, and asks for them when it is scrolled or tabbed to.

export function mountBelow(component) {
  const host = component.parentElement;
  if (host.querySelector(".wd-coming")) return;
  const standIn = host.appendChild(document.createElement("p"));
  Object.assign(standIn, { className: "wd-coming", tabIndex: 0, textContent: "Fetching the tables…" });

  const place = host.closest(".st-key-tables");
  const observer = new IntersectionObserver((sightings) => {
    if (!sightings.at(-1).isIntersecting) return;
    observer.disconnect();
    if (document.querySelector(".st-key-stage .wdviz")) component.setStateValue("reached", { at: Date.now() });
    else setTimeout(() => standIn.isConnected && observer.observe(place), 100); // the player will push it down
  });
  observer.observe(place);
}

// What Streamlit knows of the server. It has no public interface for either of these.

const CONNECTION_STATE = "data-test-connection-state";

export function isServerIdle() {
  return Boolean(document.querySelector('[data-test-script-state="notRunning"]'));
}

export function onReconnect(action) {
  const app = document.querySelector(`[${CONNECTION_STATE}]`);
  const observer = new MutationObserver(() => app.getAttribute(CONNECTION_STATE) === "CONNECTED" && action());
  if (app) observer.observe(app, { attributeFilter: [CONNECTION_STATE] });
}

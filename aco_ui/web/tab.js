// Keeps the key to this tab's visit, and shows it to each new session. See widgets/arrival.py.

import "./held_clicks.js";
import { keepRunsOutOfHistory } from "./history.js";
import { keepOneEntryPerLesson } from "./lesson_history.js";
import { closeMenuAfterChoice } from "./menu.js";
import { noteArrival } from "./quiet.js";

/**
 * @typedef {object} Said What the server says on each run of a page.
 * @property {string} question A claim must repeat it.
 * @property {string} cookie
 * @property {string} page
 * @property {boolean} reload
 * @property {string | null} key Null while the server waits for a claim.
 * @property {string | null} replaces
 *
 * @typedef {{data: Said, setStateValue: (name: string, value: unknown) => void}} Context
 */

const KEY = "aco-visit";
const OPEN = "aco-visit-open";

/** Unlike a cookie, this storage belongs to one tab. A browser may refuse it. */
const storage = {
  /** @param {string} name */
  get(name) {
    try {
      return sessionStorage.getItem(name);
    } catch {
      return null;
    }
  },
  /** @param {string} name @param {string} value */
  set(name, value) {
    try {
      sessionStorage.setItem(name, value);
    } catch {
      // The visit then lasts as long as the page.
    }
  },
};

let key = storage.get(KEY);
// A page that is left says so first. A duplicated tab copies the storage of one that is open.
let mayBeCopy = Boolean(storage.get(OPEN));
let returned = performance
  .getEntriesByType("navigation")
  .some((entry) => entry instanceof PerformanceNavigationTiming && entry.type !== "navigate");
/** @type {Context | undefined} */
let latest;

storage.set(OPEN, "yes");
addEventListener("pageshow", () => storage.set(OPEN, "yes"));
addEventListener("pagehide", () => storage.set(OPEN, ""));
keepRunsOutOfHistory();
keepOneEntryPerLesson();
closeMenuAfterChoice();

// Streamlit may reconnect to a new session and run no script. Nobody would claim the visit then.
new MutationObserver((changes) => {
  const app = changes[0]?.target;
  if (app instanceof HTMLElement && app.dataset.testConnectionState === "CONNECTED") {
    latest?.setStateValue("reconnected", Date.now());
  }
}).observe(document.body, { subtree: true, attributeFilter: ["data-test-connection-state"] });

/** @param {Context} context */
export default function tab(context) {
  const said = context.data;
  if (latest && said.page !== latest.data.page) noteArrival();
  latest = context;
  if (said.key && (!key || key === said.key || key === said.replaces)) {
    [key, mayBeCopy, returned] = [said.key, false, true];
    storage.set(KEY, key);
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store needs HTTPS
    document.cookie = `${said.cookie}=1; path=/; SameSite=Lax`;
    if (said.reload) location.replace(location.pathname);
  } else {
    context.setStateValue("claim", { question: said.question, key, mayBeCopy, returned });
  }
}

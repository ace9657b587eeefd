// Telling how the engine is doing.

import { button, el } from "../dom.js";

/** The page sends these by itself. */
const UNASKED = ["open", "first screen", "catch up"];
const place = /** @type {HTMLElement} */ (document.getElementById("status"));
const bar = el("progress", { "aria-label": "Loading the engine" });
const waiting = el("b", { hidden: true }, "Your change follows in a moment.");
const { dataset } = document.body;

/** @param {"loading" | "starting" | "ready" | "stuck"} state @param {() => void} stop @param {number} [share] */
export function tell(state, stop, share) {
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
  if (dataset.engine === state || dataset.engine === "failed") return;
  dataset.engine = state;
  const parts = {
    loading: [waiting, "Loading the engine", bar],
    starting: [waiting, "Starting the engine", bar],
    ready: [],
    stuck: ["Your rule is still running.", button("Stop it", stop, "", "aco-primary")],
  };
  place.replaceChildren(...parts[state]);
}

/** The styles hide what these actions are about to replace. @param {string[]} names */
export function awaiting(names) {
  waiting.hidden = names.every((name) => UNASKED.includes(name));
  if (dataset.awaits !== names.join(" ")) dataset.awaits = names.join(" ");
}

/** @param {string} words */
export function fail(words) {
  dataset.engine = "failed";
  place.replaceChildren();
  const advice = " If that happens again, tell whoever published this site. ";
  const again = button("Load the page again", () => location.reload());
  document.getElementById("failure")?.remove();
  document
    .querySelector("main")
    ?.prepend(el("p", { id: "failure", className: "error", role: "alert" }, words, advice, again));
}

// Streamlit cancels a change of page if a request from the old page arrives behind it. This
// watches from the first load on, since a player may start only after the link was clicked.

const LEAVING_MILLISECONDS = 3000;
// Requests leave a moment after they are made, so the silence must begin before the click.
const APPROACHING_MILLISECONDS = 600;

let quietUntil = 0;

/** @param {number} milliseconds */
function keepQuiet(milliseconds) {
  quietUntil = Math.max(quietUntil, Date.now() + milliseconds);
}

/** @param {Event} event */
function onLink(event) {
  if (event instanceof KeyboardEvent && event.key !== "Enter") return;
  if (!(event.target instanceof Element && event.target.closest("a[href]"))) return;
  keepQuiet(event.type === "click" ? LEAVING_MILLISECONDS : APPROACHING_MILLISECONDS);
}

for (const type of ["pointerover", "pointerdown", "keydown", "click"]) {
  document.addEventListener(type, onLink, true);
}
addEventListener("popstate", () => keepQuiet(LEAVING_MILLISECONDS));

export const mayBeLeaving = () => Date.now() < quietUntil;

/** The server has run another page, whose requests are welcome at once. */
export function noteArrival() {
  quietUntil = 0;
}

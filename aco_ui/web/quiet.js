// When the player must not ask the server. Streamlit cancels a change of page if a request from
// the old page arrives behind it, and drops a click on a button that leaves together with one.
// This watches from the first load on, since a player may start only after a link was clicked.

// Only if the other page never comes does the silence last this long.
const LEAVING_MILLISECONDS = 15_000;
// Requests leave a moment after they are made, so the silence must begin before the click.
const APPROACHING_MILLISECONDS = 600;

let quietUntil = 0;
let fileGivenAt = 0;
let shownPath = location.pathname;

/** @param {number} milliseconds */
function keepQuiet(milliseconds) {
  quietUntil = Math.max(quietUntil, Date.now() + milliseconds);
}

/** @param {Event} event */
function onLink(event) {
  const link = event.target instanceof Element && event.target.closest("a[href]");
  if (!(link instanceof HTMLAnchorElement)) return;
  if (event instanceof KeyboardEvent && event.key !== "Enter") return;
  const isClick = event instanceof MouseEvent && event.type === "click";
  const inThisTab = isClick && !(event.ctrlKey || event.metaKey || event.shiftKey);
  const leaves = inThisTab && link.origin === location.origin && link.pathname !== shownPath;
  keepQuiet(leaves ? LEAVING_MILLISECONDS : APPROACHING_MILLISECONDS);
}

/** @param {Event} event */
function onButton(event) {
  const button = event.target instanceof Element && event.target.closest(".stButton");
  if (button) keepQuiet(APPROACHING_MILLISECONDS);
}

for (const type of ["pointerdown", "keydown", "click"]) {
  document.addEventListener(type, onButton, true);
}
for (const type of ["pointerover", "pointerdown", "keydown", "click"]) {
  document.addEventListener(type, onLink, true);
}
/** A saved run leads to another page. The file's chip goes once the server has taken it. */
function onFile() {
  fileGivenAt = Date.now();
  keepQuiet(APPROACHING_MILLISECONDS);
}

document.addEventListener("drop", onFile, true);
document.addEventListener(
  "change",
  ({ target }) => target instanceof HTMLInputElement && target.type === "file" && onFile(),
  true,
);
addEventListener("popstate", () => {
  if (location.pathname === shownPath) quietUntil = 0;
  else keepQuiet(LEAVING_MILLISECONDS);
});

export function mustKeepQuiet() {
  const mayBeUploading = Date.now() < fileGivenAt + LEAVING_MILLISECONDS;
  return (
    Date.now() < quietUntil ||
    (mayBeUploading && Boolean(document.querySelector('[data-testid="stFileChip"]')))
  );
}

/** The server has run another page, whose requests are welcome at once. */
export function noteArrival() {
  [quietUntil, shownPath] = [0, location.pathname];
}

// A click that ends the typing of a name leaves before the name does. A download would lack the
// name, or be gone, since each run of the page replaces its files. A link would be cancelled.
// So such a click is held until the server has answered.

const DOWNLOAD = '[data-testid="stDownloadButton"] button';
const CLICKABLE = `${DOWNLOAD}, .stButton button, a[href]:not([target="_blank"])`;
const RUNNING = '[data-test-script-state="running"]';
/** After that the click goes through, whatever has become of the server. */
const LONGEST_MILLISECONDS = 10_000;
const CHECK_MILLISECONDS = 30;
/** Streamlit's own fields do not say when they are answered, but by then the page is running. */
const SENDING_MILLISECONDS = 600;

/** @type {string | null} The last name that the server has yet to show. */
let awaited = null;
let isRepeating = false;
let lastTyped = -Infinity;

/** @param {string} move */
export function awaitAnswer(move) {
  awaited = move;
  setTimeout(noteAnswer, LONGEST_MILLISECONDS, move);
}

/** @param {string} move */
export function noteAnswer(move) {
  if (move === awaited) awaited = null;
}

const isRunning = () =>
  document.querySelector(RUNNING) !== null || Date.now() < lastTyped + SENDING_MILLISECONDS;

/** @param {Element} control */
const mustWait = (control) => awaited !== null || (control.matches(DOWNLOAD) && isRunning());

/** @param {MouseEvent} event */
async function onClick(event) {
  const control = event.target instanceof Element && event.target.closest(CLICKABLE);
  const opensElsewhere = event.ctrlKey || event.metaKey || event.shiftKey;
  if (!(control instanceof HTMLElement) || isRepeating || opensElsewhere || !mustWait(control))
    return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (control.ariaBusy) return;
  control.ariaBusy = "true";
  const end = Date.now() + LONGEST_MILLISECONDS;
  // To the end of the run, which may drop cached messages that a request before it would count on.
  while ((awaited !== null || isRunning()) && Date.now() < end)
    await new Promise((resume) => setTimeout(resume, CHECK_MILLISECONDS));
  control.ariaBusy = null;
  isRepeating = true;
  control.click();
  isRepeating = false;
}

/** @param {Event} event */
function onChange({ target }) {
  if (target instanceof Element && target.closest(".stTextInput")) lastTyped = Date.now();
}

addEventListener("click", onClick, true);
addEventListener("change", onChange, true);

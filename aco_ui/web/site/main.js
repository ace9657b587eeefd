// The site's frame: it shows a stored view at once, loads the engine, and then shows what that says.

import { button, setText } from "../dom.js";
import { addressSaysPresent } from "../history.js";
import { noteArrival } from "../quiet.js";
import { addressOf, config, placeOf, root, writeAddress } from "./addresses.js";
import { Engine } from "./engine.js";
import { download, scriptUrl } from "./files.js";
import { Mount } from "./mount.js";
import { draw } from "./nodes.js";
import { isBare, standIns } from "./stand_ins.js";
import { awaiting, fail, tell } from "./status.js";

/** @typedef {import("./types.js").View} View */

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

/** @type {Engine} */
const engine = new Engine({
  show,
  awaiting,
  fail,
  tell: (state, share) => tell(state, () => engine.stopOwnCode(), share),
});
const plotly = download(`${config.folder}plotly.bin`).then(scriptUrl);
const mount = new Mount(find("#component"), engine, plotly);
const sideButton = button("", () => openSide(sideButton.ariaExpanded !== "true"), "", "for-side");
/** Counts the moves from page to page, so that a late stored view is dropped. */
let visits = 0;

/** @param {boolean} isOpen Only a narrow window can close it. */
function openSide(isOpen) {
  sideButton.ariaExpanded = String(isOpen);
  document.body.classList.toggle("side-open", isOpen);
}

/** @param {string} current */
function showMenu(current) {
  const links = Object.entries(config.titles).map(([page, label]) => {
    return { kind: "link", name: page, label, page, here: page === current };
  });
  draw(find("nav"), links, engine);
}

/** @param {View} view */
function show(view) {
  const isSamePage = view.page === placeOf(location).page;
  const query = addressSaysPresent() ? { ...view.query, present: "1" } : view.query;
  writeAddress(isSamePage ? "replaceState" : "pushState", addressOf(view.page, query));
  noteArrival();
  document.title = view.title;
  showMenu(view.page);
  for (const part of /** @type {const} */ (["side", "messages", "above", "below"])) {
    draw(find(`#${part}`), view[part], engine);
  }
  find("#side").hidden = sideButton.hidden = !view.side.length;
  setText(sideButton, view.page === "learn" ? "Lessons" : "Settings");
  return mount.show(view.component);
}

/** Follows the address. It resolves once there is something to see. @param {boolean} past */
async function open(past = false) {
  const place = placeOf(location);
  const visit = ++visits;
  // The menu's Watch goes back to the run as it was left, but the site's own address does not.
  const isFirstScreen = visit === 1 && place.page === "watch" && isBare(place.query);
  engine.send({ name: "open", value: { ...place, past } });
  if (isFirstScreen) engine.send({ name: "first screen" });
  showMenu(place.page);
  if (engine.isReady) return;
  const views = standIns(place, isFirstScreen, engine.saved);
  if (views.haveFrames) engine.send({ name: "catch up" });
  /** @param {() => Promise<View>} load */
  const showUnlessLate = async (load) => {
    const view = await load();
    if (visit === visits && !engine.view) await show(view);
  };
  const [first, ...later] = views.loaders;
  await showUnlessLate(first);
  // If one of these is missing, the engine computes its frames.
  later
    .reduce((before, load) => before.then(() => showUnlessLate(load)), Promise.resolve())
    .catch(() => {});
}

/** @param {MouseEvent} event */
function onClick(event) {
  const target = /** @type {Element} */ (event.target);
  for (const fold of document.querySelectorAll(".floats[open]")) {
    if (target.isConnected && !fold.contains(target)) fold.removeAttribute("open");
  }
  const link = target.closest("a.inside");
  if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey)
    return;
  event.preventDefault();
  if (link.ariaCurrent && link.closest("nav")) return;
  writeAddress("pushState", new URL(link.href));
  openSide(false);
  scrollTo(0, 0);
  open().catch((error) => fail(error.message));
}

/** @param {KeyboardEvent} event */
function onKey({ key }) {
  const fold = document.querySelector(".floats[open]");
  if (key !== "Escape" || !fold) return;
  fold.removeAttribute("open");
  fold.querySelector("summary")?.focus();
}

/** After the download, so that the browser's cache saves a second one. It needs TLS or localhost. */
async function keepForOffline() {
  const registration = await navigator.serviceWorker.register(new URL(config.offline, root));
  const worker = registration.installing ?? registration.waiting ?? registration.active;
  const tellIfKept = () =>
    worker?.state === "activated" && setText(find("#offline"), "This site now works offline.");
  worker?.addEventListener("statechange", tellIfKept);
  tellIfKept();
}

find("#no-script").remove();
find("#licences").setAttribute("href", new URL("licences.txt", root).href);
find("nav").after(sideButton);
sideButton.hidden = true;
openSide(false);
addEventListener("click", onClick);
addEventListener("keydown", onKey);
addEventListener("popstate", () => open(true).catch((error) => fail(error.message)));
// The plots take their colours from the page when they are next updated.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => engine.ask());

engine.page.tell("loading", 0);
try {
  await Promise.all([open(), plotly]);
  await engine.load();
  keepForOffline().catch(() => {});
} catch (error) {
  fail(/** @type {Error} */ (error).message);
}

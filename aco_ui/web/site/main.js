// The site's frame: it shows a stored view at once, loads the engine, and then shows what that says.

import { button, el, setText } from "../dom.js";
import { addressSaysPresent } from "../history.js";
import { noteArrival } from "../quiet.js";
import { addressOf, config, placeOf, root, writeAddress } from "./addresses.js";
import { Engine } from "./engine.js";
import { download, scriptUrl } from "./files.js";
import { Mount } from "./mount.js";
import { draw } from "./nodes.js";

/** @typedef {import("./types.js").View} View */

/** @param {string} selector */
const find = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));

const engine = new Engine({ show, tell, fail });
const plotly = download(`${config.folder}plotly.bin`).then(scriptUrl);
const mount = new Mount(find("#component"), engine, plotly);
const sideButton = button("", () => openSide(sideButton.ariaExpanded !== "true"), "", "for-side");
const bar = el("progress", { "aria-label": "Loading the engine" });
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

/** @param {"loading" | "starting" | "ready" | "stuck"} state @param {number} [share] */
function tell(state, share) {
  if (share === undefined) bar.removeAttribute("value");
  else bar.value = share;
  if (document.body.dataset.engine === state) return;
  document.body.dataset.engine = state;
  const stop = button("Stop it", () => engine.stopOwnCode(), "", "aco-primary");
  const parts = {
    loading: ["Loading the engine", bar],
    starting: ["Starting the engine", bar],
    ready: [],
    stuck: ["Your rule is still running.", stop],
  };
  find("#status").replaceChildren(...parts[state]);
}

/** @param {string} words */
function fail(words) {
  document.body.dataset.engine = "failed";
  find("#status").replaceChildren();
  const again = button("Load the page again", () => location.reload());
  find("#failure")?.remove();
  find("main").prepend(
    el("p", { id: "failure", className: "error", role: "alert" }, words, " ", again),
  );
}

/** The files of the view that stands in for this address. @param {ReturnType<typeof placeOf>} place */
function storedFor({ page, query }) {
  const { present: _, ...asked } = query;
  const isBare = !Object.keys(asked).length;
  if (isBare && engine.kept) return []; // it means the page as it was left
  const start = `${page}?${new URLSearchParams(asked)}`;
  const known = Object.keys(config.views).find((one) =>
    isBare ? one.startsWith(start) : one === start,
  );
  return known ? config.views[known] : [];
}

/** @param {string[]} files @param {boolean} playsAtOnce @param {() => void} onFirst */
async function showStored(files, playsAtOnce, onFirst) {
  const visit = visits;
  for (const file of files) {
    /** @type {View} */
    const view = JSON.parse(await (await download(config.folder + file)).text());
    if (visit !== visits || engine.view) return;
    if (view.page === "watch" && view.component) view.component.data.options.autoplay = playsAtOnce;
    await show(view);
    await new Promise((next) => setTimeout(next));
    if (file === files[0]) onFirst();
  }
}

/** Follows the address. It resolves once there is something to see. @param {boolean} past */
function open(past = false) {
  const place = placeOf(location);
  const isFirst = visits++ === 0;
  const stored = engine.isReady ? [] : storedFor(place);
  engine.send({ name: "open", value: { ...place, past } });
  showMenu(place.page);
  if (engine.isReady) return Promise.resolve();
  if (stored.length && place.page === "watch") engine.send({ name: "catch up" });
  if (!stored.length) {
    const waiting = {
      kind: "text",
      text: "This page opens as soon as the engine is ready.",
      look: "busy",
    };
    const blank = { side: [], messages: [], above: [waiting], below: [], component: null };
    return show(
      /** @type {View} */ (/** @type {unknown} */ ({ ...place, ...blank, title: document.title })),
    );
  }
  const playsAtOnce = isFirst && !location.search;
  return new Promise((shown) => {
    showStored(stored, playsAtOnce, () => shown(undefined))
      .catch((error) => fail(error.message))
      .finally(() => shown(undefined));
  });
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
  open();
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
addEventListener("popstate", () => open(true));
// The plots take their colours from the page when they are next updated.
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => engine.ask());

tell("loading", 0);
try {
  await Promise.all([open(), plotly]);
  await engine.load();
  keepForOffline().catch(() => {});
} catch (error) {
  fail(/** @type {Error} */ (error).message);
}

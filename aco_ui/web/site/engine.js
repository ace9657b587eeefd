// The page's end of the worker. One request is under way at a time, and later actions wait.

import { config } from "./addresses.js";
import { download, scriptUrl } from "./files.js";
import { Saved } from "./saved.js";

/** @typedef {import("./types.js").Action} Action */
/** @typedef {import("./types.js").View} View */

const POLL_MILLISECONDS = 150;
const STUCK_MILLISECONDS = 2000;

/** @param {Action} action The player asks by itself, unless it has a move to pass on. */
const isByUser = ({ name, value }) => name !== "want" || value.moves.length > 0;

export class Engine {
  /** @type {Action[]} */
  waiting = [];
  /** @type {Action[] | null} */
  underWay = null;
  /** @type {Record<string, Blob>} */
  files = {};
  /** @type {Worker | undefined} */
  worker;
  /** @type {View | undefined} */
  view;
  saved = new Saved();
  isReady = false;
  isStuck = false;
  /** The page on show is about to go, and its actions would reach the next one. */
  isLeaving = false;
  timer = 0;

  /**
   * @param {object} page
   * @param {(view: View) => void} page.show
   * @param {(state: "loading" | "starting" | "ready" | "stuck", share?: number) => void} page.tell
   * @param {(names: string[]) => void} page.awaiting Those of the actions that have no answer yet.
   * @param {(words: string) => void} page.fail
   */
  constructor(page) {
    this.page = page;
  }

  async load() {
    const parts = Object.entries(config.engine);
    const total = parts.reduce((sum, [, [, size]]) => sum + size, 0);
    let arrived = 0;
    /** @param {number} bytes */
    const count = (bytes) => {
      arrived += bytes;
      this.page.tell("loading", arrived / total);
    };
    count(0);
    const blobs = await Promise.all(parts.map(([, [path]]) => download(path, count)));
    this.files = Object.fromEntries(parts.map(([name], at) => [name, blobs[at]]));
    this.start();
  }

  start() {
    this.page.tell("starting");
    // A worker from a blob is bound by the page's policy, and so is the code that a student types.
    this.worker = new Worker(scriptUrl(this.files["worker.js"]), { type: "module" });
    this.worker.onmessage = ({ data }) => this.hear(data);
    this.worker.onerror = ({ message }) => this.hear({ fault: message || "It did not start." });
    this.worker.postMessage({ files: this.files, saved: this.saved.forWorker() });
  }

  /** Of two values in a row for one control, only the newer is sent. @param {Action} action */
  send(action) {
    if (this.isLeaving && action.name !== "open") return;
    if (action.name === "open") this.isLeaving = this.isReady;
    const last = this.waiting.findLastIndex((one) => action.name === "want" || isByUser(one));
    const isOutdated = this.waiting[last]?.name === action.name && action.name !== "open";
    if (isOutdated) this.waiting.splice(last, 1);
    this.waiting.push(action);
    this.page.awaiting(this.unanswered());
    if (this.isStuck && isByUser(action)) this.stopOwnCode();
    else this.ask();
  }

  /** Whether a view that comes now is older than this control's value. @param {string} name */
  awaits(name) {
    return this.unanswered().includes(name);
  }

  unanswered() {
    return [...(this.underWay ?? []), ...this.waiting].filter(isByUser).map(({ name }) => name);
  }

  get runsOwnCode() {
    return this.view?.runsOwnCode || this.underWay?.some(({ name }) => name === "code");
  }

  ask() {
    if (!this.isReady || this.underWay) return;
    clearTimeout(this.timer);
    this.underWay = this.waiting.splice(0);
    this.worker?.postMessage({ actions: JSON.stringify(this.underWay) });
    if (this.runsOwnCode) this.timer = setTimeout(() => this.noteSilence(), STUCK_MILLISECONDS);
  }

  noteSilence() {
    this.isStuck = true;
    if (this.waiting.some(isByUser)) this.stopOwnCode();
    else this.page.tell("stuck");
  }

  /** @param {{isReady?: boolean, view?: string, fault?: string}} data */
  hear({ view, fault }) {
    clearTimeout(this.timer);
    if (fault && this.runsOwnCode) return this.stopOwnCode();
    if (fault) {
      this.isReady = false;
      this.worker?.terminate();
      return this.page.fail(`The engine has failed. ${fault.trim().split("\n").at(-1)}`);
    }
    if (this.isStuck || !this.isReady) this.page.tell("ready");
    Object.assign(this, { isReady: true, isStuck: false, underWay: null });
    if (view) this.take(JSON.parse(view));
    this.page.awaiting(this.unanswered());
    if (!view || this.waiting.length) this.ask();
    else if (this.view?.isBusy && !this.underWay) {
      this.timer = setTimeout(() => this.ask(), POLL_MILLISECONDS);
    }
  }

  /** @param {View} view */
  take(view) {
    this.view = view;
    this.saved.take(view);
    if (this.awaits("open")) return;
    this.isLeaving = false;
    this.page.show(view);
  }

  /** Only ending the worker ends any loop. A new one takes over, with all but the student's rule. */
  stopOwnCode() {
    clearTimeout(this.timer);
    this.worker?.terminate();
    const unanswered = (this.underWay ?? []).filter(({ name }) => name !== "code");
    const query = this.view?.page === "watch" ? this.view.query : {};
    const again = [{ name: "open", value: { page: "watch", query } }, { name: "rule stopped" }];
    this.waiting = [...again, ...unanswered, ...this.waiting];
    Object.assign(this, { isReady: false, isStuck: false, underWay: null, view: undefined });
    this.start();
  }
}

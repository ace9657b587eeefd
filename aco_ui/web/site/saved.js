// What the pages leave for a new worker: in this tab, and in later ones.

import { config } from "./addresses.js";
import { keep, recall } from "./storage.js";

/** @typedef {import("./types.js").View} View */

/** Another version of the site may keep other things. */
const [KEPT, LAST_VIEW] = ["kept", "view"].map((name) => `${name} ${config.folder}`);

export class Saved {
  kept = recall("sessionStorage", KEPT);
  /** @type {View["lasting"]} As this tab last saw it. */
  lasting = JSON.parse(recall("localStorage", "lasting") ?? "{}");
  shown = "";

  forWorker() {
    return [this.kept ?? "{}", JSON.stringify(this.lasting)];
  }

  /** The page as it was before a reload, less its player. @returns {View | null} */
  lastView() {
    return JSON.parse(recall("sessionStorage", LAST_VIEW) ?? "null");
  }

  /** @param {View} view */
  take({ kept, lasting, ...view }) {
    const shown = JSON.stringify({ ...view, component: null, messages: [] });
    if (shown !== this.shown) keep("sessionStorage", LAST_VIEW, shown);
    this.shown = shown;
    if (kept === this.kept) return;
    keep("sessionStorage", KEPT, kept);
    // Only what changed here is written, since another tab may know better about the rest.
    const changed = Object.entries(lasting).filter(
      ([key, value]) => JSON.stringify(value) !== JSON.stringify(this.lasting[key] ?? []),
    );
    const stored = JSON.parse(recall("localStorage", "lasting") ?? "{}");
    if (changed.length)
      keep(
        "localStorage",
        "lasting",
        JSON.stringify({ ...stored, ...Object.fromEntries(changed) }),
      );
    Object.assign(this, { kept, lasting });
  }
}

// What a page shows until the engine is ready: views that came with the site, or its own last one.

import { config } from "./addresses.js";
import { download } from "./files.js";

/** @typedef {import("./types.js").View} View */
/** @typedef {import("./types.js").Query} Query */

/** @param {Query} query */
const spelled = ({ present: _, ...query }) => String(new URLSearchParams(query));

/** @param {Query} query */
export const isBare = (query) => !spelled(query);

/**
 * @param {{page: string, query: Query}} place
 * @param {boolean} isFirstScreen
 * @param {import("./saved.js").Saved} saved
 * @returns {{loaders: (() => Promise<View>)[], haveFrames?: boolean}} To be shown in turn.
 */
export function standIns({ page, query }, isFirstScreen, saved) {
  const address = `${page}?${spelled(query)}`;
  const isNew = isFirstScreen || (isBare(query) && !saved.kept);
  const stored = Object.keys(config.views).find((one) =>
    isNew ? one.startsWith(address) : one === address,
  );
  const loaders = (stored ? config.views[stored] : []).map((file) => async () => {
    /** @type {View} */
    const view = JSON.parse(await (await download(config.folder + file)).text());
    if (page === "watch" && view.component) view.component.data.options.autoplay = isFirstScreen;
    // The board would keep its stored, empty drawing.
    return page === "draw" && "drawing" in saved.lasting ? { ...view, component: null } : view;
  });
  if (stored && page === "watch") return { loaders, haveFrames: true };
  const last = saved.lastView();
  const isReload = last && `${last.page}?${spelled(last.query)}` === address;
  if (stored && !isReload) return { loaders };
  const waiting = { kind: "text", text: "Waiting for the engine…", look: "busy" };
  const blank = { page, query, title: document.title, side: [], messages: [], above: [] };
  const view = /** @type {View} */ ({
    ...(isReload ? last : blank),
    component: null,
    below: [waiting],
  });
  return { loaders: [async () => view] };
}

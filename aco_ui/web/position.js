// Where the player of each page stands, so that it is there again after a reload or another page.

const STORED = "aco-positions";

/** @typedef {Record<string, {run: string, at: number, settings?: number[]}>} Positions By path. */

/** @returns {Positions} */
function stored() {
  try {
    return JSON.parse(sessionStorage.getItem(STORED) ?? "{}");
  } catch {
    return {};
  }
}

const positions = stored();
// A link starts at the start, though its tab may have been given a copy of another's storage.
for (const entry of performance.getEntriesByType("navigation")) {
  const isLink = entry instanceof PerformanceNavigationTiming && entry.type === "navigate";
  if (isLink && entry.name.startsWith("http")) delete positions[new URL(entry.name).pathname];
}

export class Position {
  /** Taken now, as a player goes on for a moment after its page has been left. */
  page = location.pathname;

  /** Any run but the last one shown here begins at 0. @param {string} run */
  of(run) {
    const last = positions[this.page];
    return last?.run === run ? last.at : 0;
  }

  /** Those that only this player knows of. @param {string} run */
  settingsOf(run) {
    const last = positions[this.page];
    return last?.run === run ? last.settings : undefined;
  }

  /** @param {string} run @param {number} at @param {number[]} [settings] */
  keep(run, at, settings) {
    const now = { run, at, settings: settings && [...settings] };
    if (JSON.stringify(positions[this.page]) === JSON.stringify(now)) return;
    positions[this.page] = now;
    try {
      sessionStorage.setItem(STORED, JSON.stringify(positions));
    } catch {
      // A browser may refuse. The position then lasts until a reload.
    }
  }
}

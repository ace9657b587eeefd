// The objects on the scatter: coloured by class, and glowing as far as the trail agrees with it.

import { CROWD } from "./marks.js";

const UNSORTED = "#6b747b";
const LEVELS = 5;

/**
 * @typedef {object} Sorting
 * @property {Uint8Array} labels
 * @property {string[]} colours
 * @property {string[]} shapes
 * @property {Uint8Array | null} sureness Each object's share of trail on its class, up to 255.
 */

/**
 * Marks shrink with a small plot, or they would hide the data, and grow with a presenter's type.
 * @param {{width: number, height: number}} plot @param {number} fontSize
 */
export function markScale({ width, height }, fontSize) {
  const room = Math.min(width / 520, height / 340, Math.sqrt(fontSize / 13));
  return Math.round(20 * Math.max(room, 0.6)) / 20;
}

/**
 * @param {Float64Array} points x and y in turn.
 * @param {Sorting} sorting
 * @param {number} scale Of the marks.
 * @returns {import("./marks.js").Layer[]}
 */
export function dotLayers(points, { labels, colours, shapes, sureness }, scale) {
  const k = colours.length;
  const size = (labels.length > CROWD ? 3.6 : labels.length > 400 ? 5.5 : 8) * scale;
  const levels = sureness && k > 1 ? LEVELS : 1;
  const dots = [...colours, UNSORTED].flatMap((color, label) =>
    Array.from({ length: levels }, (_, level) => ({
      color,
      size,
      symbol: shapes[label] ?? "circle",
      opacity: levels > 1 ? 0.3 + (0.65 * level) / (LEVELS - 1) : label < k ? 0.8 : 1,
      x: /** @type {number[]} */ ([]),
      y: /** @type {number[]} */ ([]),
    })),
  );
  for (let i = 0; i < labels.length; i++) {
    // An even trail gives each class 1/K, and says nothing.
    const lead = sureness && k > 1 ? Math.max((sureness[i] / 255) * k - 1, 0) / (k - 1) : 0;
    const layer = dots[Math.min(labels[i], k) * levels + Math.round(lead * (levels - 1))];
    layer.x.push(points[2 * i]);
    layer.y.push(points[2 * i + 1]);
  }
  const glows = labels.length > CROWD ? [] : dots.map((layer, at) => glow(layer, at % levels));
  return [...glows, ...dots].filter((layer) => layer.x.length && layer.opacity);
}

/** @param {import("./marks.js").Layer} dots @param {number} level */
function glow(dots, level) {
  const size = dots.size * (1 + 0.5 * level);
  return { ...dots, symbol: "circle", size, opacity: level && 0.05 + 0.02 * level };
}

// What differs in the picture of Γ where the trail lies between pairs of points.

import { short } from "./dom.js";

/** @param {{title: {text: string}}} axis The one across. */
export function nameThePairs(axis) {
  Object.assign(axis, { title: { ...axis.title, text: "points" }, showticklabels: false });
}

/** @param {string} who @param {string} whom @param {number} trail @param {number} percent */
export function pairTip(who, whom, trail, percent) {
  const other = whom.toLowerCase();
  return `${who}, with ${other}\nΓ = ${short(trail, 4)}\n${percent}% of the row's strongest trail`;
}

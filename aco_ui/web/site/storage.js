// What the browser keeps for this site. In a course page's frame it may refuse to keep anything.

import { root } from "./addresses.js";

/** @typedef {"sessionStorage" | "localStorage"} Place */

/** @param {Place} place @param {string} name */
export function recall(place, name) {
  try {
    return window[place].getItem(`aco ${root.pathname} ${name}`);
  } catch {
    return null;
  }
}

/** @param {Place} place @param {string} name @param {string} text */
export function keep(place, name, text) {
  try {
    window[place].setItem(`aco ${root.pathname} ${name}`, text);
  } catch {
    // The address still holds the run, and a student's answers.
  }
}

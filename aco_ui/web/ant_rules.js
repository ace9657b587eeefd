// What the trail rules and a variant change in one ant's tour. See panels/ant.py.

import { el } from "./dom.js";

/**
 * @typedef {object} Rules
 * @property {number} greed
 * @property {number} floor
 * @property {boolean} ownWeights Whether a variant's function weighs the choices.
 * @property {{line: string, sentence: string} | null} drop Unless it is the paper's Q/d.
 */

/** @param {number[]} values */
const largest = (values) => values.indexOf(Math.max(...values));
/** @param {number} share */
const percent = (share) => `${Math.round(1000 * share) / 10}%`;

/** In place of the pseudocode's own, by their names. @param {Rules} rules */
export function ruleLines({ greed, ownWeights, drop }) {
  return {
    Weigh: ownWeights && "for each cluster k:  the variant's own weight",
    Spin: greed && `${percent(greed)} of the time take the best k, else spin the roulette`,
    Drop: drop?.line,
  };
}

/** The first share `greed` of the wheel is the best cluster's. @param {number[]} weights @param {number} spin @param {Rules} rules */
export function choice(weights, spin, { greed }) {
  const total = weights.reduce((a, b) => a + b);
  const best = largest(weights);
  const sectors = weights.map((weight) => ((1 - greed) * weight) / total);
  let edge = greed;
  const landing = sectors.findIndex((sector) => {
    edge += sector;
    return edge > spin;
  });
  const chances = sectors.map((sector, k) => sector + (k === best ? greed : 0));
  return { best, sectors, chances, landing: spin < greed ? best : landing };
}

/** @param {Rules} rules @param {number} best @param {string} colour */
export function greedySector({ greed }, best, colour) {
  const style = `flex: ${greed}; background: ${colour}; border-right: 3px solid`;
  return greed ? [el("span", { style }, greed > 0.25 ? `the best: ${best + 1}` : "")] : [];
}

/** @param {Rules} rules @param {number[]} trails Of one point. */
export function atFloor({ floor }, trails) {
  const lowest = floor * Math.max(...trails) * (1 + 1e-9);
  return trails.map((trail) => floor > 0 && floor < 1 && trail <= lowest);
}

/** @param {Rules} rules @param {number[]} trails */
export function floorSentence(rules, trails) {
  const held = atFloor(rules, trails).filter(Boolean).length;
  const which = held === 1 ? "One trail (⌊) rests" : `${held} trails (⌊) rest`;
  return held ? ` ${which} on the floor, at ${percent(rules.floor)} of the strongest.` : "";
}

/** @param {Rules} rules @param {number} spin @param {number} k @param {number} point */
export function greedSentence({ greed }, spin, k, point) {
  const why = `The draw ${spin.toFixed(2)} is below the greed of ${greed}`;
  return spin < greed && `${why}, so point ${point} goes straight to the best cluster, ${k + 1}.`;
}

// One tour of all ants, replayed from the order and the choices that the engine recorded.

import { unpack } from "./reel.js";

/** @typedef {Record<"starts" | "order" | "choices" | "drops", string> & {marks: boolean}} PackedTour */

export class Tour {
  /**
   * @param {PackedTour} packed
   * @param {Float64Array} points x and y in turn.
   * @param {{k: number, ants: number, origin: number[]}} lane Centroids count from its origin.
   */
  constructor(packed, points, { k, ants, origin }) {
    /** @type {Float32Array} */
    this.starts = unpack(packed.starts, Float32Array);
    /** @type {Uint16Array} */
    this.order = unpack(packed.order, Uint16Array);
    /** @type {Uint8Array} */
    this.choices = unpack(packed.choices, Uint8Array);
    /** @type {Uint8Array} */
    this.drops = unpack(packed.drops, Uint8Array);
    this.marks = packed.marks;
    this.points = points;
    this.origin = origin;
    this.k = k;
    this.ants = ants;
    this.n = points.length / 2;
  }

  /** @param {number} ant @param {number} step From 0. */
  visit(ant, step) {
    const object = this.order[ant * this.n + step];
    const at = ant * this.n + object;
    const place = [this.points[2 * object], this.points[2 * object + 1]];
    return { object, place, chosen: this.choices[at], drop: this.drops[at] / 255 };
  }

  /**
   * Every ant's centroids, as a frame holds them. A projection keeps means, so the engine's running
   * mean can be taken on the screen.
   * @param {number} visits Its fraction is how far the centroid has followed the last visit.
   */
  centroidsAfter(visits) {
    const centroids = Float64Array.from(this.starts);
    const counts = new Uint16Array(this.ants * this.k);
    for (let ant = 0; ant < this.ants; ant++) {
      for (let step = 0; step < visits; step++) {
        const { place, chosen } = this.visit(ant, step);
        const own = ant * this.k + chosen;
        const share = Math.min(visits - step, 1) / ++counts[own];
        for (const side of [0, 1]) {
          const at = 2 * own + side;
          centroids[at] += (place[side] - this.origin[side] - centroids[at]) * share;
        }
      }
    }
    return centroids;
  }

  /** 255 for an object that is still to come. @param {number} ant @param {number} visits */
  labelsAfter(ant, visits) {
    const labels = new Uint8Array(this.n).fill(255);
    for (let step = 0; step < visits; step++) {
      const { object, chosen } = this.visit(ant, step);
      labels[object] = chosen;
    }
    return labels;
  }
}

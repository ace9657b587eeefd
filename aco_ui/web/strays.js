// An object in the wrong class is easily lost among its neighbours, so a line ties it to its
// centroid.

/**
 * @typedef {object} Tied
 * @property {Uint16Array | number[]} strays
 * @property {Uint8Array} labels
 * @property {string[]} colours
 * @property {number[][]} best
 */

/**
 * @param {Float64Array} points x and y in turn.
 * @param {Tied} state
 * @returns {import("./marks.js").Layer[]}
 */
export function strayLayers(points, { strays, labels, colours, best }) {
  const few = strays.length <= 40;
  return colours
    .map((color, k) => {
      const own = [...strays].filter((object) => labels[object] === k);
      const [x, y] = [0, 1].map((side) => own.map((object) => points[2 * object + side]));
      return { x, y, color, size: 9, opacity: few ? 1 : 0.4, width: few ? 2.5 : 1, to: best[k] };
    })
    .filter(({ x }) => x.length);
}

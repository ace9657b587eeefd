// An ant, seen from above.

/** From the tail to the head: the centre, half the length and half the width. */
const BODY = [
  [-0.62, 0.42, 0.28],
  [0, 0.26, 0.15],
  [0.42, 0.2, 0.18],
];
/** One side's legs and feeler, each through a joint. */
const LIMBS = [
  [-0.1, -0.35, 0.45, -0.8, 0.62],
  [0, 0, 0.42, -0.12, 0.72],
  [0.1, 0.3, 0.4, 0.55, 0.58],
  [0.5, 0.75, 0.14, 0.95, 0.32],
];

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} from In pixels.
 * @param {number[]} to
 * @param {number} share Of the way.
 * @param {number} length
 * @param {string} colour
 */
export function drawAnt(pen, from, to, share, length, colour) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  pen.save();
  pen.translate(from[0] + dx * share, from[1] + dy * share);
  pen.rotate(Math.atan2(dy, dx));
  pen.scale(length / 2, length / 2);
  Object.assign(pen, { fillStyle: colour, strokeStyle: colour, lineWidth: 0.09 });
  pen.beginPath();
  for (const side of [-1, 1]) {
    for (const [root, jointX, jointY, tipX, tipY] of LIMBS) {
      pen.moveTo(root, 0);
      pen.lineTo(jointX, side * jointY);
      pen.lineTo(tipX, side * tipY);
    }
  }
  pen.stroke();
  for (const [centre, along, across] of BODY) {
    pen.beginPath();
    pen.ellipse(centre, 0, along, across, 0, 0, 2 * Math.PI);
    pen.fill();
  }
  pen.restore();
}

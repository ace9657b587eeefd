// Γ at the highest speeds. Plotly takes as long for a heatmap as all else of a frame together, so
// its cells are painted over until the player rests.

import { el } from "./dom.js";
import { channels } from "./marks.js";

/**
 * @typedef {object} Trace Of a heatmap.
 * @property {number[][]} z
 * @property {number} zmin
 * @property {number} zmax
 * @property {[number, string][]} colorscale
 */

export class QuickHeat {
  /** @param {import("./marks.js").Plot & {plot: HTMLElement & {data: Trace[]}}} panel */
  constructor(panel) {
    this.panel = panel;
    /** @type {HTMLCanvasElement[]} */
    this.covers = [0, 1].map(() => el("canvas", { className: "aco-cells", hidden: true }));
    panel.plot.after(...this.covers);
  }

  get covering() {
    return !this.covers[0].hidden;
  }

  /** @param {Trace} trail @param {Trace & {x: number[]}} strip */
  cover(trail, strip) {
    const [across, upwards] = this.panel.axes();
    const spans = [[0.5, trail.z[0].length + 0.5], strip.x];
    [trail, strip].forEach((trace, at) => {
      const [left, right] = spans[at].map(across.pixel);
      const box = { left, width: right - left, top: upwards.start, height: upwards.length };
      for (const [side, length] of Object.entries(box)) {
        this.covers[at].style.setProperty(side, `${length}px`);
      }
      paint(this.covers[at], trace);
      // A figure that is resized meanwhile shows this frame too.
      Object.assign(this.panel.plot.data[at], { z: trace.z, colorscale: trace.colorscale });
    });
  }

  uncover() {
    for (const canvas of this.covers) canvas.hidden = true;
  }
}

/** @param {HTMLCanvasElement} canvas @param {Trace} trace */
function paint(canvas, { z, zmin, zmax, colorscale }) {
  const stops = colorscale.map(([at, colour]) => ({ at, rgb: channels(colour) }));
  const image = new ImageData(z[0].length, z.length);
  z.flat().forEach((value, cell) => {
    const share = Math.min(Math.max((value - zmin) / (zmax - zmin) || 0, 0), 1);
    const above = Math.max(
      stops.findIndex((stop) => stop.at >= share),
      1,
    );
    const [low, high] = [stops[above - 1], stops[above]];
    const mix = (share - low.at) / (high.at - low.at);
    for (const channel of [0, 1, 2]) {
      image.data[4 * cell + channel] = low.rgb[channel] * (1 - mix) + high.rgb[channel] * mix;
    }
    image.data[4 * cell + 3] = 255;
  });
  Object.assign(canvas, { width: image.width, height: image.height, hidden: false });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

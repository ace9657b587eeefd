// Handles on the starting centroids, for mouse, finger and arrow keys.

import { el } from "./dom.js";

/** @type {Record<string, number[]>} In pixels. */
const NUDGES = {
  ArrowLeft: [-10, 0],
  ArrowRight: [10, 0],
  ArrowUp: [0, -10],
  ArrowDown: [0, 10],
};

/**
 * @typedef {import("./marks.js").Plot & {
 *   body: HTMLElement,
 *   plot: {on: (event: string, listener: () => void) => void},
 *   isDrawn: () => boolean,
 * }} Scatter
 */

export class Placing {
  /** @param {Scatter} scatter @param {(k: number, place: number[]) => void} onDrop */
  constructor(scatter, onDrop) {
    this.scatter = scatter;
    this.onDrop = onDrop;
    /** @type {number[][]} In the plot's units. */
    this.places = [];
    /** @type {HTMLElement[]} */
    this.handles = [];
    /** @type {number | null} */
    this.held = null;
    const hint = el("p", {}, "Drag the centroids, then press Play.");
    /** @type {HTMLElement} */
    this.node = el("div", { className: "aco-placing", hidden: true }, hint);
    scatter.body.append(this.node);
    for (const event of ["plotly_relayout", "plotly_afterplot"]) {
      scatter.plot.on(event, () => this.arrange());
    }
  }

  /** @param {number[][]} places @param {string[]} colours */
  set(places, colours) {
    this.places = places.map((place, k) => (k === this.held ? this.places[k] : place));
    for (const handle of this.handles.splice(places.length)) handle.remove();
    while (this.handles.length < places.length) this.handles.push(this.build(this.handles.length));
    this.handles.forEach((handle, k) => {
      handle.style.borderColor = colours[k];
    });
    this.arrange();
  }

  /** @param {number} k */
  build(k) {
    const name = `Starting centroid ${k + 1}. Drag it, or use the arrow keys.`;
    /** @type {HTMLElement} */
    const handle = el("button", { type: "button", "aria-label": name }, `${k + 1}`);
    const drop = () => {
      if (this.held !== k) return;
      this.held = null;
      this.onDrop(k, this.places[k]);
    };
    handle.onpointerdown = (event) => {
      event.preventDefault(); // it takes no focus, so space still plays
      handle.setPointerCapture(event.pointerId);
    };
    handle.onpointermove = ({ clientX, clientY, pointerId }) => {
      if (!handle.hasPointerCapture(pointerId)) return;
      const { left, top } = this.scatter.body.getBoundingClientRect();
      this.move(k, [clientX - left, clientY - top]);
    };
    handle.onkeydown = (event) => {
      const nudge = NUDGES[event.key];
      if (!nudge) return;
      event.preventDefault();
      const pixels = this.pixelsOf(k).map((pixel, side) => pixel + nudge[side]);
      this.move(k, pixels);
    };
    for (const event of ["lostpointercapture", "keyup", "blur"])
      handle.addEventListener(event, drop);
    this.node.append(handle);
    return handle;
  }

  /** @param {number} k */
  pixelsOf(k) {
    return this.scatter.axes().map((axis, side) => axis.pixel(this.places[k][side]));
  }

  /** @param {number} k @param {number[]} pixels */
  move(k, pixels) {
    this.held = k;
    this.places[k] = this.scatter
      .axes()
      .map(({ start, length, value }, side) =>
        value(Math.min(Math.max(pixels[side], start), start + length)),
      );
    this.arrange();
  }

  arrange() {
    if (!this.scatter.isDrawn()) return;
    const axes = this.scatter.axes();
    this.handles.forEach((handle, k) => {
      const [left, top] = this.pixelsOf(k);
      // Zoomed out of sight, it must not take the focus.
      handle.hidden = [left, top].some((pixel, side) => {
        const { start, length } = axes[side];
        return pixel < start - 1 || pixel > start + length + 1;
      });
      Object.assign(handle.style, { left: `${left}px`, top: `${top}px` });
    });
  }
}

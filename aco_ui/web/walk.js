// The picture of a tour under way: one ant in front, its choices and its drops, the others behind.

import { drawAnt } from "./ant_glyph.js";
import { el, setText } from "./dom.js";
import { paintOn } from "./marks.js";
import { Tour } from "./tour.js";

/** Of each visit, the share for walking there. The rest is for the choice and the pull. */
const ON_THE_WAY = 0.55;

/**
 * @typedef {object} Frame
 * @property {import("./tour.js").PackedTour | null} tour
 * @property {number} iteration
 * @property {number[]} antW
 * @property {number[]} colours
 *
 * @typedef {object} Lane
 * @property {string} title
 * @property {number} k
 * @property {number} ants
 * @property {number[]} origin
 * @property {string[]} palette
 * @property {Frame[]} frames
 *
 * @typedef {import("./marks.js").Plot & {
 *   body: HTMLElement,
 *   scene: {points: Float64Array, rows: Uint32Array},
 *   theme: {ink: string, font: {size: number}},
 *   show: (lane: Lane, frame: object, before: null, blend: number, look: object) => void,
 * }} Scatter
 *
 * @typedef {{scatter: Scatter, words: HTMLElement}} View
 */

export class Walk {
  /**
   * @param {View} view
   * @param {Lane} lane
   * @param {number} place Of the tour's frame.
   * @param {number | null} followed Without one, the ant that will do best is in front.
   */
  constructor(view, lane, place, followed) {
    const frame = lane.frames[place];
    const packed = /** @type {import("./tour.js").PackedTour} */ (frame.tour);
    this.view = view;
    this.lane = lane;
    this.before = lane.frames[place - 1];
    this.iteration = frame.iteration;
    this.tour = new Tour(packed, view.scatter.scene.points, lane);
    this.ant = followed ?? frame.antW.indexOf(Math.min(...frame.antW));
    this.canvas = el("canvas", { className: "aco-walk" });
    view.scatter.body.append(this.canvas);
  }

  /** @param {number} position From 0 to n visits. @param {boolean} inRace */
  draw(position, inRace) {
    const { tour, ant } = this;
    const step = Math.min(Math.floor(position), tour.n - 1);
    const way = Math.min((position - step) / ON_THE_WAY, 1);
    const pull = Math.max((position - step - ON_THE_WAY) / (1 - ON_THE_WAY), 0);
    const done = step + Number(way === 1);
    const centroids = tour.centroidsAfter(step + pull);
    const frame = {
      ...this.before,
      step: 0,
      ants: centroids,
      followed: tour.labelsAfter(ant, done),
    };
    this.view.scatter.show(this.lane, frame, null, 1, { follow: ant, walking: true });
    this.paint(step, way, centroids);
    this.narrate(done, inRace);
  }

  /** @param {number} step @param {number} way @param {Float64Array} centroids */
  paint(step, way, centroids) {
    paintOn(this.canvas, this.view.scatter, (pen) => this.paintWith(pen, step, way, centroids));
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number} step @param {number} way @param {Float64Array} centroids
   */
  paintWith(pen, step, way, centroids) {
    const { tour, ant, lane } = this;
    const { scatter } = this.view;
    const [across, upwards] = scatter.axes();
    const unit = scatter.theme.font.size;
    /** @param {number[]} place @returns {[number, number]} */
    const pixels = ([x, y]) => [across.pixel(x), upwards.pixel(y)];
    /** @param {number} k */
    const centroidOf = (k) =>
      pixels(lane.origin.map((origin, side) => origin + centroids[2 * (ant * lane.k + k) + side]));
    /** @param {number} chosen */
    const colourOf = (chosen) => lane.palette[this.before.colours[chosen]];

    for (let at = 0; at < step + Number(way === 1); at++) {
      const { place, chosen, drop } = tour.visit(ant, at);
      pen.fillStyle = colourOf(chosen);
      pen.globalAlpha = Math.max(0.5 - 0.06 * (step - at), 0.1);
      pen.beginPath();
      pen.arc(...pixels(place), unit * (0.35 + 0.75 * drop), 0, 2 * Math.PI);
      pen.fill();
    }
    if (way === 1) {
      const { place, chosen } = tour.visit(ant, step);
      Object.assign(pen, { strokeStyle: colourOf(chosen), lineWidth: unit / 4, globalAlpha: 0.9 });
      pen.beginPath();
      pen.moveTo(...pixels(place));
      pen.lineTo(...centroidOf(chosen));
      pen.stroke();
    }
    Object.assign(pen, { font: `bold ${0.8 * unit}px sans-serif`, globalAlpha: 1 });
    Object.assign(pen, { fillStyle: "#000", textAlign: "center", textBaseline: "middle" });
    for (let k = 0; k < lane.k; k++) pen.fillText(`${k + 1}`, ...centroidOf(k));
    for (let turn = 1; turn <= lane.ants; turn++) {
      const walker = (ant + turn) % lane.ants;
      const [from, to] = [Math.max(step - 1, 0), step].map((at) => tour.visit(walker, at).place);
      pen.globalAlpha = walker === ant ? 1 : 0.4;
      const length = unit * (walker === ant ? 2.6 : 1.3);
      drawAnt(pen, pixels(from), pixels(to), way, length, scatter.theme.ink);
    }
  }

  /** @param {number} done @param {boolean} inRace */
  narrate(done, inRace) {
    const { words, scatter } = this.view;
    const last = done ? this.tour.visit(this.ant, done - 1) : null;
    const choice =
      last && `point ${scatter.scene.rows[last.object]} goes to cluster ${last.chosen + 1}`;
    const drop = this.tour.marks ? ", and gets a drop of scent" : "";
    const act = inRace
      ? ""
      : ` Each point that the ant puts in a cluster pulls its centroid ◆ along${drop}.`;
    const lane = inRace ? `${this.lane.title}. ` : "";
    setText(words.firstChild, `${lane}Iteration ${this.iteration} · Tour.`);
    setText(
      words.lastChild,
      `${act} Ant ${this.ant + 1}${last ? `, visit ${done} of ${this.tour.n}: ${choice}.` : " sets out."}`.trim(),
    );
    words.setAttribute("aria-live", "off");
  }

  destroy() {
    this.canvas.remove();
  }
}

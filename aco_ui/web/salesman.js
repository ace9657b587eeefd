// The ant system on a map of cities: the ants make their trips, and roads thicken or fade.

import { drawAnt } from "./ant_glyph.js";
import { calm, componentOf, el, setText, themeOf } from "./dom.js";
import { Knobs } from "./knobs.js";
import { LessonAnswer } from "./lesson_answer.js";
import { paintOn } from "./marks.js";
import { watchOffset } from "./page_offset.js";
import { Panel } from "./panel.js";
import { Position } from "./position.js";
import { Presenter } from "./presenter.js";
import { unpack } from "./reel.js";
import { Transport } from "./transport.js";

const WIDEST_ROAD = 11;
/** An iteration of the salesman is a whole tour, and needs longer than a phase. */
const STEP_MILLISECONDS = 2400;

/**
 * @typedef {{shares: string, routes: number[][], best: number[], text: string}} Frame
 *
 * @typedef {object} Trips See lessons/salesman.py.
 * @property {string} id
 * @property {string[]} question
 * @property {number[][]} cities
 * @property {Frame[]} frames
 * @property {{best: number[], average: number[]}} lengths From iteration 1 on.
 * @property {import("./lesson_answer.js").Answer} [answer]
 * @property {Record<"best" | "cities" | "map" | "table" | "grid", object> & {
 *   curve: {xaxis: {range?: number[]}, yaxis: {range?: number[]}},
 *   colour: string, scale: {light: object, dark: object}}} figures
 * @property {import("./knobs.js").Knob[]} knobs
 *
 * @typedef {{setStateValue: (name: string, value: unknown) => void}} Context
 */

/** The roads lie on a canvas beneath the plot. */
class RoadMap extends Panel {
  constructor() {
    super("trails", "A road is as thick as its scent");
    /** @type {HTMLCanvasElement} */
    this.canvas = el("canvas");
    this.body.prepend(this.canvas);
    /** @type {{ends: number[][], width: number, color: string}[]} */
    this.roads = [];
  }

  /** @param {number[][][]} routes @param {number} walked The share of each. @param {string} ink */
  paint(routes, walked, ink) {
    const [across, upwards] = this.axes();
    /** @param {number[]} city @returns {[number, number]} */
    const pixels = ([x, y]) => [across.pixel(x), upwards.pixel(y)];
    paintOn(this.canvas, this, (pen) => {
      pen.globalAlpha = 0.75;
      for (const { ends, width, color } of this.roads) {
        Object.assign(pen, { lineWidth: width, strokeStyle: color });
        pen.beginPath();
        for (const end of ends) pen.lineTo(...pixels(end));
        pen.stroke();
      }
      for (const route of routes) {
        const along = walked * route.length;
        const [from, to] = [0, 1].map((on) => route[(Math.floor(along) + on) % route.length]);
        drawAnt(pen, pixels(from), pixels(to), along % 1, 20, ink);
      }
    });
  }
}

class Salesman {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    /** @type {Trips | null} */
    this.trips = null;
    /** @type {Context | null} */
    this.context = null;
    /** @type {Record<string, number>} */
    this.moved = {};
    this.plotted = "";
    this.position = new Position();
    this.presenter = new Presenter(root, () => this.transport.wake());
    this.transport = /** @type {Transport & {playing: boolean, speed: number}} */ (
      new Transport({
        last: () => (this.trips?.frames.length ?? 0) - 1,
        complete: () => true,
        draw: this.draw.bind(this),
        nextName: () => "iteration",
        stepMilliseconds: STEP_MILLISECONDS,
        keys: this.presenter.keys,
      })
    );
    this.transport.node.append(this.presenter.button);
    this.knobs = new Knobs((name, value) => {
      this.moved = { ...this.moved, [name]: value };
      this.context?.setStateValue("moved", this.moved);
    });
    this.words = el("p", { className: "aco-words" }, el("strong"), " ", el("span"));
    this.map = new RoadMap();
    this.table = new Panel("heatmap", "The scent as a table, called Γ");
    this.curve = new Panel("lengths", "Length of a trip");
    this.answer = new LessonAnswer();
    const plots = el(
      "div",
      { className: "aco-head" },
      this.map.node,
      this.table.node,
      this.curve.node,
    );
    root.classList.add("aco-player", "aco-lesson", "aco-salesman");
    root.append(
      this.answer.question,
      this.answer.node,
      this.transport.node,
      this.words,
      plots,
      this.knobs.node,
    );
    this.sizes = new ResizeObserver(() => this.transport.wake());
    this.sizes.observe(this.map.body);
    this.unwatch = watchOffset(root);
  }

  /** @param {Trips} trips @param {Context} context */
  update(trips, context) {
    const isOther = this.trips && this.trips.id !== trips.id;
    if (!this.trips) this.transport.jump(this.position.of(trips.id));
    Object.assign(this, { trips, context });
    this.knobs.update(trips.knobs);
    this.answer.update(trips.answer, trips.question);
    if (isOther) this.transport.jump(0);
    if (isOther && !calm()) this.transport.play(true);
    this.transport.wake();
  }

  /** @param {number} index @param {number | null} from @param {number} blend */
  draw(index, from, blend) {
    if (!this.trips) return;
    const { cities, frames, figures } = this.trips;
    const theme = themeOf(this.root);
    const walking = blend < 1 && from === index - 1;
    /** @type {Float32Array[]} */
    const [now, before] = [index, from ?? index].map((at) =>
      unpack(frames[at].shares, Float32Array),
    );
    this.plotFrame(this.trips, walking ? index - 1 : index, theme);
    this.map.roads = cities
      .flatMap((city, a) =>
        cities.slice(0, a).map((other, b) => {
          const at = a * cities.length + b;
          const share = before[at] + (now[at] - before[at]) * blend;
          return { ends: [city, other], width: WIDEST_ROAD * share ** 1.2, color: figures.colour };
        }),
      )
      .filter(({ width }) => width > 0.03);
    const routes = walking ? frames[index].routes : [];
    this.map.paint(
      routes.map((route) => route.map((city) => cities[city])),
      blend,
      theme.ink,
    );
    this.words.ariaLive = this.transport.playing ? "off" : "polite";
    this.position.keep(this.trips.id, index);
    Object.assign(this.root.dataset, { step: index, finished: this.transport.atEnd });
  }

  /** @param {Trips} trips @param {number} index @param {ReturnType<typeof themeOf>} theme */
  plotFrame({ id, cities, frames, figures, lengths }, index, theme) {
    const key = `${id} ${index} ${theme.ink} ${theme.font.size}`;
    if (key === this.plotted) return;
    this.plotted = key;
    const { shares, best, text } = frames[index];
    const own = structuredClone(figures);
    const trip = [...best, ...best.slice(0, 1)];
    const [x, y] = [0, 1].map((side) => trip.map((city) => cities[city][side]));
    this.map.react([{ ...own.best, x, y }, own.cities], own.map, theme);
    const cells = [...unpack(shares, Float32Array)];
    const z = cities.map((_, row) => cells.slice(row * cities.length, (row + 1) * cities.length));
    const colorscale = own.scale[theme.dark ? "dark" : "light"];
    this.table.react([{ ...own.table, z, colorscale }], own.grid, theme);
    const [low, high] = [Math.min(...lengths.best), Math.max(...lengths.average)];
    own.curve.xaxis.range = [0, frames.length];
    own.curve.yaxis.range = [low - 0.1 * (high - low), high + 0.1 * (high - low)];
    const line = { mode: index === 1 ? "markers" : "lines", x0: 1 };
    const curves = [
      { ...own.best, ...line, name: "best so far", y: lengths.best.slice(0, index) },
      { ...line, name: "average", y: lengths.average.slice(0, index), line: { color: own.colour } },
    ];
    this.curve.react(curves, own.curve, theme);
    setText(this.words.firstChild, index ? `Iteration ${index}.` : "Start.");
    setText(this.words.lastChild, text);
  }

  destroy() {
    this.unwatch();
    this.sizes.disconnect();
    for (const part of [this.transport, this.presenter, this.map, this.table, this.curve])
      part.destroy();
  }
}

export default componentOf(Salesman);

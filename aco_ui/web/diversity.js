// How many different partitions the ants hold, in the W panel.

import { el } from "./dom.js";
import { ghostTrace } from "./ghost.js";

const AXIS_PIXELS = 44;
const COLOUR = "#cc79a7";

/**
 * @typedef {{step: number, time: number, diversity: number}} Frame
 * @typedef {{title: string, ants: number, allAnts: number, frames: Frame[]}} Lane
 * @typedef {{margin: {r: number}, yaxis: object, yaxis2?: object}} Layout
 */

export class Diversity {
  /** @param {() => void} onChange */
  constructor(onChange) {
    /** @type {HTMLInputElement} */
    this.box = el("input", { type: "checkbox", onchange: onChange });
    const title = "How many different answers the ants hold. One means that they all agree.";
    /** @type {HTMLElement} */
    this.node = el("label", { title }, this.box, " diversity");
  }

  /**
   * Beside the W of one run. A race's panel has no room for both, so there it takes W's place.
   * @param {object[]} ofW @param {Lane[]} lanes @param {number[]} places @param {Layout} layout
   * @param {string[]} colours Of the lanes.
   * @param {import("./ghost.js").Ghost | null} [ghost]
   * @returns {{traces: object[], title?: string}}
   */
  show(ofW, lanes, places, layout, colours, ghost) {
    const most = Math.max(...lanes.map((lane) => lane.allAnts));
    this.node.hidden = !most;
    if (!most || !this.box.checked) return { traces: ofW };
    const axis = {
      ...layout.yaxis,
      type: "linear",
      range: [0, 1.08 * most],
      tickformat: "d",
      tickmode: "array",
      tickvals: [1, Math.ceil(most / 2), most],
    };
    if (lanes.length > 1) {
      layout.yaxis = { ...axis, title: { text: "answers", standoff: 4 } };
      const traces = lanes.map((lane, at) => curve(lane, places[at], colours[at], at > 0));
      return {
        traces: traces.filter((_, at) => lanes[at].allAnts),
        title: "Different answers among the ants",
      };
    }
    const title = { text: `<span style="color:${COLOUR}">━</span> answers`, standoff: 4 };
    layout.margin.r += AXIS_PIXELS;
    layout.yaxis2 = { ...axis, title, overlaying: "y", side: "right", showgrid: false };
    const own = { ...curve(lanes[0], places[0], COLOUR, false), yaxis: "y2", showlegend: false };
    // The band of all ants' W would hide the curves.
    const lines = ofW.filter((trace) => !("fill" in trace));
    if (!ghost) return { traces: [...lines, own] };
    const before = { ...ghostTrace({ ...ghost, y: ghost.diversity }, COLOUR), connectgaps: true };
    return { traces: [...lines, { ...before, yaxis: "y2", showlegend: false }, own] };
  }
}

/** @param {Lane} lane @param {number} place @param {string} color @param {boolean} dotted */
function curve(lane, place, color, dotted) {
  // Within an iteration the count jumps with each phase, so only its end is shown.
  const seen = lane.frames.slice(1, place + 1).filter((frame) => Number.isInteger(frame.time));
  return {
    type: "scatter",
    mode: seen.length === 1 ? "markers" : "lines",
    name: lane.title,
    x: seen.map((frame) => frame.time),
    y: seen.map((frame) => frame.diversity),
    line: { color, width: 2, dash: dotted ? "dot" : "solid" },
    marker: { color },
  };
}

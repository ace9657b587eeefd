// How many different partitions the ants hold, as a second curve in the W panel.

import { el } from "./dom.js";

const AXIS_PIXELS = 44;
const COLOURS = ["#cc79a7", "#e69f00"];

/**
 * @typedef {{step: number, time: number, diversity: number}} Frame
 * @typedef {{title: string, ants: number, allAnts: number, frames: Frame[]}} Lane
 * @typedef {{margin: {r: number}, legend: {x: number}, yaxis: object, yaxis2?: object}} Layout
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
   * Its curves, for which it makes room in the layout.
   * @param {Lane[]} lanes @param {number[]} places @param {Layout} layout
   */
  traces(lanes, places, layout) {
    const most = Math.max(...lanes.map((lane) => lane.allAnts));
    this.node.hidden = !most;
    if (!most || !this.box.checked) return [];
    layout.margin.r += AXIS_PIXELS;
    if (layout.legend.x >= 1) layout.legend.x = 1.15;
    layout.yaxis2 = {
      ...layout.yaxis,
      title: { text: `<span style="color:${COLOURS[0]}">━</span> answers`, standoff: 4 },
      overlaying: "y",
      side: "right",
      type: "linear",
      range: [0, 1.08 * most],
      tickformat: "d",
      tickmode: "array",
      tickvals: [1, Math.ceil(most / 2), most],
      showgrid: false,
    };
    return lanes.flatMap((lane, index) => {
      // Within an iteration the count jumps with each phase, so only its end is shown.
      const seen = lane.frames
        .slice(1, places[index] + 1)
        .filter((frame) => Number.isInteger(frame.time));
      const curve = {
        type: "scatter",
        mode: seen.length === 1 ? "markers" : "lines",
        yaxis: "y2",
        name: `answers of ${lane.title}`,
        showlegend: lanes.length > 1,
        x: seen.map((frame) => frame.time),
        y: seen.map((frame) => frame.diversity),
        line: { color: COLOURS[index], width: 2, dash: index ? "dot" : "solid" },
        marker: { color: COLOURS[index] },
      };
      return lane.allAnts ? [curve] : [];
    });
  }
}

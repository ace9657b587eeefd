// A chart in which a click selects a group.

import { Chart } from "./chart.js";
import { componentOf } from "./dom.js";
import { Moves } from "./moves.js";

/** @typedef {{customdata?: number, data?: {meta?: number}}} Point Either holds its group. */

const NARROW = 480;

/** On a phone, a group's number has to stand for its name. @param {object} figure */
function withoutNames(figure) {
  /** @param {string} key @param {unknown} value */
  const shorten = (key, value) =>
    ["ticktext", "label"].includes(key) && Array.isArray(value)
      ? value.map((text) => String(text).replace(/^(\d+) · .*/, "Group $1"))
      : value;
  return JSON.parse(JSON.stringify(figure), shorten);
}

class GroupChart {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.chart = new Chart(root);
    this.moves = new Moves();
  }

  /**
   * @param {{figure: object, alt: string, name: string, run: string}} content
   * @param {import("./moves.js").Context} context
   */
  update(content, context) {
    const isNew = !this.chart.panel;
    const figure = innerWidth < NARROW ? withoutNames(content.figure) : content.figure;
    this.chart.update({ ...content, figure, clickable: false }, context);
    this.moves.connect(context, content.run);
    this.chart.panel?.node.classList.add("aco-clickable");
    if (!isNew) return;
    this.chart.panel?.plot.on("plotly_click", (/** @type {{points: Point[]}} */ { points }) => {
      const group = points[0]?.customdata ?? points[0]?.data?.meta;
      if (group !== undefined && group >= 0) this.moves.send({ group });
    });
  }

  destroy() {
    this.chart.destroy();
  }
}

export default componentOf(GroupChart);

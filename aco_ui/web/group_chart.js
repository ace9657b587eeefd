// A chart in which a click selects a group.

import { Chart } from "./chart.js";
import { componentOf } from "./dom.js";
import { Moves } from "./moves.js";

/** @typedef {{customdata?: number, data?: {meta?: number}}} Point Either holds its group. */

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
    this.chart.update({ ...content, clickable: false }, context);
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

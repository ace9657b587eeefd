// A map, a curve or loose points, on which a click, or the arrow keys and Enter, pick a setting.

import { Chart } from "./chart.js";
import { componentOf } from "./dom.js";

/** @typedef {{x: number, y?: number, panel?: number, text: string, isLoose?: boolean}} Cell */
/** @typedef {{data: object[], layout: object}} Figure */
/** @typedef {{figure: Figure, alt: string, name: string, cells: Cell[]}} Content */
/** @typedef {{setTriggerValue: (name: string, value: unknown) => void}} Context */
/** @typedef {"x" | "y" | "panel"} Direction */

/** @type {Record<string, [Direction, number]>} */
const MOVES = {
  ArrowLeft: ["x", -1],
  ArrowRight: ["x", 1],
  ArrowDown: ["y", -1],
  ArrowUp: ["y", 1],
  PageUp: ["panel", -1],
  PageDown: ["panel", 1],
};
/** @type {Direction[]} */
const DIRECTIONS = ["x", "y", "panel"];
const RINGS = [
  { color: "black", width: 6 },
  { color: "white", width: 2 },
];

/** @param {Cell[]} cells @param {Cell} from @param {Direction} direction */
function inLine(cells, from, direction) {
  return cells.filter((cell) => DIRECTIONS.every((d) => d === direction || cell[d] === from[d]));
}

/** Two rings show on any colour. On a curve they are a band. @param {Cell[]} cells @param {Cell} cell */
function cursor(cells, cell) {
  const place = inLine(cells, cell, "panel").indexOf(cell);
  const suffix = place ? place + 1 : "";
  const across = { xref: `x${suffix}`, xsizemode: "pixel", xanchor: cell.x, x0: -11, x1: 11 };
  const upwards =
    cell.y === undefined
      ? { yref: "paper", y0: 0, y1: 1 }
      : { yref: `y${suffix}`, ysizemode: "pixel", yanchor: cell.y, y0: -11, y1: 11 };
  return RINGS.map((line) => ({ type: "rect", ...across, ...upwards, line }));
}

class PickingChart {
  /** @type {[Content, Context] | undefined} */
  latest;
  at = 0;
  showsCursor = false;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.chart = new Chart(root);
    this.readout = document.createElement("div");
    this.readout.className = "aco-readout";
    this.readout.role = "status";
  }

  /** @param {Content} content @param {Context} context */
  update(content, context) {
    const isNew = !this.chart.panel;
    this.latest = [content, context];
    this.at = Math.min(this.at, content.cells.length - 1);
    this.draw();
    if (isNew) this.listen();
  }

  listen() {
    const { node, body } = this.chart.panel ?? {};
    if (!node || !body) return;
    node.append(this.readout);
    Object.assign(body, { tabIndex: 0, role: "application", ariaLabel: this.latest?.[0].alt });
    body.addEventListener("keydown", (/** @type {KeyboardEvent} */ event) => this.press(event));
    body.addEventListener("focus", () => this.showCursor(body.matches(":focus-visible")));
    body.addEventListener("blur", () => this.showCursor(false));
  }

  /** @param {boolean} shown */
  showCursor(shown) {
    if (!shown && !this.showsCursor) return;
    this.showsCursor = shown;
    this.draw();
    // Only on a move: a screen reader would otherwise speak at every new run.
    this.readout.textContent = shown ? (this.latest?.[0].cells[this.at]?.text ?? "") : "";
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    if (!this.latest) return;
    const [{ cells }, context] = this.latest;
    const [cell, move] = [cells[this.at], MOVES[event.key]];
    if (move) {
      const line = cell.isLoose ? cells : inLine(cells, cell, move[0]);
      this.at = cells.indexOf(line[line.indexOf(cell) + move[1]] ?? cell);
      this.showCursor(true);
    } else if (event.key === "Enter") {
      context.setTriggerValue("clicked", { x: cell.x, y: cell.y ?? null, panel: cell.panel });
    } else return;
    event.preventDefault();
  }

  draw() {
    if (!this.latest) return;
    const [content, context] = this.latest;
    const shapes = this.showsCursor ? cursor(content.cells, content.cells[this.at]) : [];
    const figure = { ...content.figure, layout: { ...content.figure.layout, shapes } };
    this.chart.update({ ...content, figure, clickable: true }, context);
  }

  destroy() {
    this.chart.destroy();
  }
}

export default componentOf(PickingChart);

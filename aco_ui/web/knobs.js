// Sliders within a player, for where the sidebar is out of sight.

import { el, setText } from "./dom.js";

/**
 * @typedef {object} Knob
 * @property {string} name
 * @property {string} symbol
 * @property {string} title
 * @property {string} meaning
 * @property {number} min
 * @property {number} max
 * @property {number} step
 * @property {number} value
 */

export class Knobs {
  /** @param {(name: string, value: number) => void} onMove */
  constructor(onMove) {
    this.onMove = onMove;
    /** @type {HTMLElement} */
    this.node = el("div", { className: "aco-knobs" });
    /** @type {Map<string, (knob: Knob) => void>} */
    this.setters = new Map();
  }

  /** @param {Knob[]} knobs */
  update(knobs) {
    if (String(knobs.map((knob) => knob.name)) !== String([...this.setters.keys()])) {
      this.setters.clear();
      this.node.replaceChildren(...knobs.map((knob) => this.build(knob)));
    }
    for (const knob of knobs) this.setters.get(knob.name)?.(knob);
    this.node.hidden = !knobs.length;
  }

  /** @param {Knob} knob */
  build({ name, symbol, title, meaning }) {
    const shown = el("b");
    /** @type {HTMLInputElement} */
    const input = el("input", { type: "range", "aria-label": `${symbol}, ${title}` });
    let dragging = false;
    input.oninput = () => {
      dragging = true;
      setText(shown, `${symbol} = ${input.value}`);
    };
    input.onchange = () => this.onMove(name, Number(input.value));
    input.onkeyup = input.onblur = () => {
      dragging = false;
    };
    // Space and the arrows belong to the player again once the mouse lets go.
    input.onpointerup = () => setTimeout(() => input.blur());
    this.setters.set(name, ({ min, max, step, value }) => {
      if (dragging) return;
      Object.assign(input, { min, max, step, value });
      setText(shown, `${symbol} = ${value}`);
    });
    return el("label", { title: meaning }, el("span", {}, shown, ` ${title}`), input);
  }
}

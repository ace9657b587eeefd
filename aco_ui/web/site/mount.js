// The dashboard's own components, with the engine in Streamlit's place.

import ant from "../ant.js";
import { el } from "../dom.js";
import board from "../draw.js";
import player from "../player_component.js";
import salesman from "../salesman.js";

/** @type {Record<string, (context: object) => () => void>} */
const MODULES = { ant, draw: board, player_component: player, salesman };

export class Mount {
  key = "";
  /** @type {HTMLElement} */
  node = el("div");
  letGo = () => {};

  /** @param {HTMLElement} parent @param {import("./nodes.js").Line} line @param {Promise<string>} plotly */
  constructor(parent, line, plotly) {
    this.parent = parent;
    this.line = line;
    this.plotly = plotly;
  }

  /** @param {import("./types.js").View["component"]} component */
  async show(component) {
    const key = component ? `${component.module} ${component.key}` : "";
    if (key !== this.key) {
      this.node.remove();
      this.letGo();
      this.node = this.parent.appendChild(el("div"));
      this.key = key;
    }
    if (!component) return;
    const parentElement = this.node;
    const data = { ...component.data, plotly: await this.plotly };
    if (!parentElement.isConnected) return;
    /** @param {string} name @param {unknown} value */
    const send = (name, value) => parentElement.isConnected && this.line.send({ name, value });
    const context = { parentElement, data, setStateValue: send, setTriggerValue: send };
    this.letGo = MODULES[component.module](context);
  }
}

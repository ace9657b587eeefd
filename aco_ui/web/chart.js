import { componentOf, themeOf } from "./dom.js";
import { Panel } from "./panel.js";

// A figure that was built in Python.
export class Chart {
  constructor(root) {
    this.root = root;
  }

  update({ figure, alt, name, clickable }, context) {
    const isNew = !this.panel;
    if (isNew) this.root.append((this.panel = new Panel(name, "")).node);
    const { panel } = this;
    this.context = context;
    panel.title.textContent = alt;
    panel.plot.setAttribute("aria-label", alt);
    panel.body.style.flex = `0 0 ${figure.layout.height}px`;
    panel.node.classList.toggle("aco-clickable", Boolean(clickable));
    const { data, layout } = structuredClone(figure);
    panel.react(data, layout, themeOf(this.root));
    if (isNew && clickable) {
      panel.plot.on("plotly_click", ({ points: [{ x, y, data: trace }] }) => {
        this.context.setTriggerValue("clicked", { x, y, panel: trace.meta });
      });
    }
  }

  destroy() {
    this.panel?.destroy();
  }
}

export default componentOf(Chart);

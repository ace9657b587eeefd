import { componentOf, themeOf } from "./dom.js";
import { formFor, inForm } from "./narrow.js";
import { Panel } from "./panel.js";

// A figure that was built in Python.
export class Chart {
  constructor(root) {
    this.root = root;
    // In the next frame, since another form has another height, which is a resize too.
    this.widths = new ResizeObserver(() => requestAnimationFrame(() => this.fitForm()));
  }

  update({ figure, alt, name, clickable }, context) {
    const isNew = !this.panel;
    if (isNew) this.root.append((this.panel = new Panel(name, "")).node);
    const { panel } = this;
    Object.assign(this, { context, figure });
    panel.title.textContent = alt;
    panel.plot.setAttribute("aria-label", alt);
    panel.node.classList.toggle("aco-clickable", Boolean(clickable));
    this.draw();
    if (isNew) this.widths.observe(panel.body);
    if (isNew && clickable) {
      panel.plot.on("plotly_click", ({ points: [{ x, y, data: trace }] }) => {
        this.context.setTriggerValue("clicked", { x, y, panel: trace.meta });
      });
    }
  }

  draw() {
    const { panel, figure } = this;
    const form = formFor(figure, panel.size().width);
    const { data, layout } = inForm(figure, form);
    // Plotly would keep the room and the labels of the other form's colour bar.
    if (panel.isDrawn() && form?.below !== this.form?.below) Plotly.react(panel.plot, [], {});
    this.form = form;
    panel.body.style.flex = `0 0 ${layout.height}px`;
    panel.react(data, layout, themeOf(this.root));
  }

  fitForm() {
    const { panel, figure } = this;
    if (panel.isDrawn() && formFor(figure, panel.size().width) !== this.form) this.draw();
  }

  destroy() {
    this.widths.disconnect();
    this.panel?.destroy();
  }
}

export default componentOf(Chart);

import { button, el } from "./dom.js";
import { saveFigure } from "./saving.js";
import { touchLayout } from "./touch.js";

const PLOT_CONFIG = { displayModeBar: false, doubleClick: "reset", showTips: false };

// A Plotly chart with a heading, buttons that save it, and a tooltip.
export class Panel {
  constructor(name, title) {
    this.title = el("span", { className: "aco-title" }, title);
    this.note = el("span", { className: "aco-note" });
    this.tools = el("span", { className: "aco-tools" });
    // After a mouse click, space must still mean play, not that button again.
    this.tools.onclick = (event) => event.detail && event.target.blur();
    for (const format of ["png", "svg"]) {
      const label = format.toUpperCase();
      this.tools.append(button(label, () => saveFigure(this.node, name, format), `Save this figure as ${label}`, "aco-small"));
    }
    this.plot = el("div", { className: "aco-plot", role: "img", "aria-label": title || name });
    this.tip = el("div", { className: "aco-tip", hidden: true });
    this.body = el("div", { className: "aco-body" }, this.plot, this.tip);
    const heading = el("div", { className: "aco-heading" }, this.title, this.note, this.tools);
    this.node = el("div", { className: `aco-panel aco-${name}` }, heading, this.body);
    this.sizes = new ResizeObserver(() => this.isDrawn() && this.fit());
    this.sizes.observe(this.body);
  }

  isDrawn() {
    return Boolean(this.plot._fullLayout) && this.body.clientWidth > 0;
  }

  size() {
    // A panel that has left the page has no size, and Plotly throws if its margins leave no room.
    return { width: Math.max(this.body.clientWidth || 360, 60), height: Math.max(this.body.clientHeight || 300, 60) };
  }

  fit(more = {}) {
    const { width, height } = this.size();
    if (width !== this.plot.layout.width || height !== this.plot.layout.height) {
      Plotly.relayout(this.plot, { width, height, ...more });
    }
  }

  react(data, layout, theme) {
    const grown = Math.max(theme.font.size / 13, 1);
    const margin = { ...layout.margin };
    for (const side of "lrtb") margin[side] *= grown;
    const legend = { ...layout.legend, bgcolor: "rgba(0,0,0,0)", font: { size: Math.min(theme.font.size, 15) } };
    Plotly.react(this.plot, data, { ...layout, ...this.size(), margin, legend, font: theme.font, ...touchLayout() }, PLOT_CONFIG);
  }

  // Plotly has no public way from data to pixels, so this is the one use of its inner layout.
  axes() {
    const { xaxis, yaxis } = this.plot._fullLayout;
    const wrap = (axis) => ({
      start: axis._offset,
      length: axis._length,
      range: axis.range,
      pixel: (value) => axis._offset + axis.l2p(value),
      value: (pixel) => axis.p2l(pixel - axis._offset),
    });
    return [wrap(xaxis), wrap(yaxis)];
  }

  onPointer(handle) {
    this.body.onpointermove = this.body.onpointerup = (event) => {
      const box = this.body.getBoundingClientRect();
      handle(this.isDrawn() && !event.buttons ? [event.clientX - box.left, event.clientY - box.top] : null);
    };
    this.body.onpointerleave = (event) => event.pointerType === "touch" || handle(null);
  }

  showTip(text, at) {
    this.tip.hidden = !text;
    if (!text) return;
    this.tip.textContent = text;
    const { width, height } = this.size();
    this.tip.style.left = `${Math.max(Math.min(at[0] + 14, width - this.tip.offsetWidth), 0)}px`;
    this.tip.style.top = `${at[1] > height / 2 ? at[1] - 14 - this.tip.offsetHeight : at[1] + 14}px`;
  }

  destroy() {
    this.sizes.disconnect();
    setTimeout(() => Plotly.purge(this.plot)); // a drawing that has just begun still needs its layout
    this.node.remove();
  }
}

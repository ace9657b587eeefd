import { Diversity } from "./diversity.js";
import { setText } from "./dom.js";
import { ghostTrace } from "./ghost.js";
import { formFor, inForm } from "./narrow.js";
import { Panel } from "./panel.js";

const TITLE = "Spread W: lower is better";

// The best W over time, the band in which the ants lie, and the reference.
export class Convergence extends Panel {
  constructor() {
    super("convergence", TITLE);
    this.diversity = new Diversity(() => this.shown && this.show(...this.shown));
  }

  setScene(scene, theme) {
    Object.assign(this, { parts: scene.convergence, theme });
  }

  fit() {
    if (formFor(this.parts, this.size().width) === this.form && this.isCramped() === this.wasCramped) super.fit();
    else this.show(...this.shown);
  }

  isCramped() {
    return this.size().width < 21 * this.theme.font.size;
  }

  show(lanes, places) {
    Object.assign(this, { shown: [lanes, places], wasCramped: this.isCramped(), form: formFor(this.parts, this.size().width) });
    const { best, band, reference, colours } = this.parts;
    const { layout } = inForm(this.parts, this.form);
    const traces = [];
    const levels = lanes[0].reference ? [lanes[0].reference] : [];
    let end = 1;
    if (this.ghost) {
      traces.push(ghostTrace(this.ghost, this.theme.ink));
      levels.push(this.ghost.y[0], this.ghost.y.at(-1));
      end = this.ghost.x.at(-1);
    }
    lanes.forEach((lane, index) => {
      const all = lane.frames.filter((frame) => frame.w !== null);
      const seen = all.filter((frame) => frame.step <= lane.frames[places[index]].step);
      const x = seen.map((frame) => frame.time);
      end = Math.max(end, lane.frames.at(-1).time);
      for (const frame of all) levels.push(frame.w, frame.highest);
      const outline = [...seen.map((frame) => frame.lowest), ...seen.map((frame) => frame.highest).reverse()];
      const alone = lanes.length === 1;
      if (lane.ants) {
        const fillcolor = `${colours[index]}40`;
        traces.push({ ...band, x: [...x, ...x.toReversed()], y: outline, fillcolor, name: "all ants", showlegend: alone });
      }
      const line = { ...best.line, color: colours[index], dash: index ? "dot" : "solid" };
      const mode = seen.length === 1 ? "markers" : "lines";
      traces.push({ ...best, mode, x, y: seen.map((frame) => frame.w), line, name: alone ? "best" : lane.title });
    });
    if (lanes[0].reference) traces.push({ ...reference, x: [0, end], y: [levels[0], levels[0]] });

    const [low, high] = levels.length ? [Math.min(...levels), Math.max(...levels)] : [0, 1];
    const logarithmic = low > 0 && high > 8 * low;
    const [bottom, top] = logarithmic ? [low, high].map(Math.log10) : [low, high];
    const room = 0.08 * (top - bottom) || Math.abs(top) * 0.1 || 1;
    layout.xaxis.range = [0, end];
    if (lanes.length > 1) layout.margin.autoexpand = true; // the runs' names may need more room
    const tickformat = high >= 1000 ? ".3~s" : ".4~g";
    Object.assign(layout.yaxis, { type: logarithmic ? "log" : "linear", range: [bottom - room, top + room], tickformat });
    if (logarithmic) layout.yaxis.dtick = high > 100 * low ? Math.ceil((top - bottom) / 4) : this.size().height < 10 * this.theme.font.size ? Math.log10(4) : "D2";
    if (lanes.length === 1 && this.isCramped()) Object.assign(layout, { showlegend: false, margin: { ...layout.margin, t: 6 } });
    const shown = this.diversity.show(traces, lanes, places, layout, colours, this.ghost);
    setText(this.title, shown.title ?? TITLE);
    this.react(shown.traces, layout, this.theme);
    const [{ patience, frames }] = lanes;
    const idle = lanes.length === 1 && patience && frames[places[0]].stagnation;
    setText(this.note, idle ? `no gain for ${idle} iteration${idle > 1 ? "s" : ""}` : "");
    this.note.title = `The run ends after ${patience} iterations in a row without a lower W.`;
  }
}

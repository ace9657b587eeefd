import { el, setText, short } from "./dom.js";
import { nameThePairs, pairTip } from "./pair_heat.js";
import { Panel } from "./panel.js";
import { QuickHeat } from "./quick_heat.js";

// Γ, a row for each point or band of points, sorted by the best ant's clusters.
export class Heatmap extends Panel {
  constructor(onHover) {
    super("heatmap", "Trail Γ (pheromone)");
    this.pointer = el("div", { className: "aco-row-mark", hidden: true });
    this.absent = el("div", { className: "aco-absent", hidden: true });
    this.body.append(this.pointer, this.absent);
    this.quick = new QuickHeat(this);
    this.onPointer((at) => onHover(this.hover(at)));
  }

  setScene(scene, theme) {
    Object.assign(this, { scene, theme, shown: null, frame: null });
  }

  show(lane, frame, raw, hurried) {
    const empty = !frame.shares || (!raw && !frame.shares.some(Boolean));
    this.absent.hidden = !empty;
    setText(this.absent, frame.shares ? "No ant has left a trail yet." : "K-means lays no pheromone.");
    this.node.classList.toggle("aco-none", !frame.shares);
    this.plot.style.visibility = frame.shares ? "" : "hidden";
    const columns = lane.pairs ? Math.sqrt(frame.shares.length) : lane.k;
    const look = frame.shares && `${lane.k} ${lane.pairs} ${frame.ignored} ${raw && lane.logRange}`;
    const key = [frame.shares, frame.labels, look];
    const quickly = hurried && look && look === this.shown?.[2];
    if (this.shown?.every((part, i) => part === key[i]) && (quickly || !this.quick.covering)) return;
    if (!quickly) this.quick.uncover();
    Object.assign(this, { shown: key, frame: frame.shares ? frame : null, k: columns, pairs: lane.pairs });
    this.node.classList.toggle("aco-ignored", Boolean(frame.shares && frame.ignored));
    if (!frame.shares) return setText(this.note, "");

    const { labels } = frame;
    if (labels !== this.sortedBy) this.order = Array.from(labels.keys()).sort((a, b) => labels[a] - labels[b]);
    this.sortedBy = labels;
    this.bands = frame.shares.length / columns;
    const each = labels.length / this.bands;
    setText(this.note, frame.ignored ? "laid, but ignored: α = 0" : each > 1 ? `a row averages about ${short(each, 2)} points` : "a row for each point");
    const rows = (cell) => Array.from({ length: this.bands }, (_, band) => cell(band));
    const values = raw ? frame.logs : frame.shares;
    const z = rows((band) => Array.from(values.subarray(band * columns, (band + 1) * columns)));
    const [zmin, zmax] = raw ? lane.logRange : [0, 255];
    const tickvals = raw ? [zmin, (zmin + zmax) / 2, zmax] : [0, 127.5, 255];
    const ticktext = raw ? tickvals.map((log) => (10 ** log).toExponential(0)) : ["0%", "50%", "100%"];

    const { data: [trail, strip], layout } = structuredClone(this.scene.heatmap);
    const colorscale = this.scene.trail[this.theme.dark ? "dark" : "light"];
    Object.assign(trail, { z, zmin, zmax, colorscale, colorbar: { ...trail.colorbar, tickvals, ticktext, ticklabeloverflow: "allow" } });
    const colours = [...frame.colours.map((place) => lane.palette[place]), "#8d959b"];
    const left = 0.5 - 0.05 * columns;
    Object.assign(strip, {
      x: [left, 0.5 - 0.01 * columns],
      z: rows((band) => [Math.min(labels[this.order[this.start(band)]], lane.k)]),
      zmin: 0,
      zmax: lane.k,
      colorscale: colours.map((colour, k) => [k / lane.k, colour]),
    });
    if (quickly) return this.quick.cover(trail, strip);
    const every = Math.ceil(lane.k / 10);
    Object.assign(layout.xaxis, { range: [left, columns + 0.5], tickvals: colours.map((_, k) => 1 + k * every), tickangle: 0 });
    if (lane.pairs) nameThePairs(layout.xaxis);
    layout.yaxis.range = [this.bands - 0.5, -0.5];
    this.react([trail, strip], layout, this.theme);
  }

  start(band) {
    return Math.floor((band * this.order.length) / this.bands);
  }

  markBand(band) {
    this.pointer.hidden = band === null;
    if (band === null) return;
    const [across, upwards] = this.axes();
    const top = upwards.pixel(band - 0.5);
    const box = { left: across.start, width: across.length, top, height: upwards.pixel(band + 0.5) - top };
    for (const side in box) this.pointer.style[side] = `${box[side]}px`;
  }

  markObject(object) {
    if (object === null || !this.frame) return this.markBand(null);
    this.markBand(Math.ceil(((this.order.indexOf(object) + 1) * this.bands) / this.order.length) - 1);
  }

  // Returns the points of the row under the pointer.
  hover(at) {
    const [column, band] = at && this.frame ? this.axes().map((axis, i) => Math.round(axis.value(at[i]))) : [];
    const inside = band >= 0 && band < this.bands && column >= 1 && column <= this.k;
    this.markBand(inside ? band : null);
    this.showTip("", at);
    if (!inside) return [];
    const [objects, others] = [band, column - 1].map((at) => this.order.slice(this.start(at), this.start(at + 1)));
    const cell = band * this.k + column - 1;
    const [who, whom] = [objects, others].map((some) => (some.length > 1 ? `Mean of ${some.length} points` : `Row ${this.scene.rows[some[0]]}`));
    const [share, trail] = [Math.round(this.frame.shares[cell] / 2.55), 10 ** this.frame.logs[cell] || 0];
    if (this.pairs) objects.push(...others);
    this.showTip(this.pairs ? pairTip(who, whom, trail, share) : `${who}, cluster ${column}\nΓ = ${short(trail, 4)}\n${share}% of its deposits`, at);
    return objects;
  }
}

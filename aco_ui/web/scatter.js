import { button, el, setText, short } from "./dom.js";
import { dotLayers, markScale } from "./dots.js";
import { paintLayers } from "./marks.js";
import { Panel } from "./panel.js";
import { strayLayers } from "./strays.js";
import { touchLayout } from "./touch.js";

const REACH = 14;

// Plotly draws the axes and the best centroids, and handles zoom. The thousands of points and the
// other ants lie on canvases beneath it, which is several times quicker and needs no WebGL.
export class Scatter extends Panel {
  constructor(onHover) {
    super("scatter", "Points and centroids");
    this.canvases = [el("canvas"), el("canvas")];
    this.body.prepend(...this.canvases);
    this.tools.prepend(
      button("+", () => this.zoom(0.6), "Zoom in (or drag a box on the plot)", "aco-small"),
      button("−", () => this.zoom(1 / 0.6), "Zoom out", "aco-small"),
      button("Fit", () => this.zoom(null), "Show all points", "aco-small"),
    );
    this.marked = [];
    this.onPointer((at) => onHover(this.hover(at)));
  }

  setScene(scene, theme) {
    const isFirst = !this.scene;
    const { data, layout } = structuredClone(scene.scatter);
    if (scene === this.scene) Object.assign(layout, { xaxis: this.plot.layout.xaxis, yaxis: this.plot.layout.yaxis });
    Object.assign(this, { scene, theme, state: null, shownBest: null, shownPoints: null, painted: null });
    setText(this.note, scene.sample);
    this.react(data, layout, theme);
    this.rescale();
    if (!isFirst) return;
    for (const event of ["plotly_relayout", "plotly_relayouting"]) {
      this.plot.on(event, () => {
        this.paint(true);
        this.onAxesMoved();
      });
    }
  }

  fit() {
    const { scale } = this;
    this.rescale();
    // Equal units widen a range in an odd shape, and Plotly would never narrow it again.
    const [x, y] = ["xaxis", "yaxis"].map((axis) => [...this.scene.scatter.layout[axis].range]);
    const showsAll = this.axes().every(({ range }, side) => range[0] <= [x, y][side][0] && range[1] >= [x, y][side][1]);
    super.fit(showsAll ? { "xaxis.range": x, "yaxis.range": y } : {});
    if (this.state && scale !== this.scale) this.showBest(...this.bestArguments);
  }

  rescale() {
    this.scale = markScale(this.size(), this.theme.font.size);
  }

  zoom(factor) {
    const ranges = this.axes().map(({ range: [low, high] }) => {
      const [middle, half] = [(low + high) / 2, ((high - low) / 2) * factor];
      return [middle - half, middle + half];
    });
    const { xaxis, yaxis } = this.scene.scatter.layout;
    const [x, y] = factor ? ranges : [[...xaxis.range], [...yaxis.range]];
    Plotly.relayout(this.plot, { "xaxis.range": x, "yaxis.range": y, ...touchLayout(Boolean(factor)) });
  }

  // `blend` runs from 0, where centroids stand as in `before`, to 1.
  show(lane, frame, before, blend, { follow, truth, glowing, walking }) {
    const colours = frame.colours.map((place) => lane.palette[place]);
    const labels = (follow !== null && frame.followed) || frame.labels;
    const shapes = frame.colours.map((place) => lane.shapes[place]);
    const sureness = glowing && !frame.ignored && labels === frame.labels && frame.sureness?.some(Boolean) ? frame.sureness : null;
    const glide = before && frame.glides ? blend : 1;
    const at = (now, then, i, j = i) =>
      [0, 1].map((side) => {
        const target = now[2 * i + side];
        return lane.origin[side] + (glide < 1 ? target + (then[2 * j + side] - target) * (1 - glide) : target);
      });
    const ants = Array.from({ length: lane.ants * lane.k }, (_, i) => at(frame.ants, before?.ants, i));
    // A centroid glides from where its colour was, whatever number that cluster had.
    const best = frame.colours.map((place, k) => at(frame.best, before?.best, k, before?.colours.indexOf(place)));
    const strays = labels === frame.labels ? frame.strays : [];
    const painted = [frame.best, glide < 1 ? {} : frame.ants, labels, String(colours), follow, sureness];
    this.state = { lane, colours, shapes, labels, sureness, strays, best, ants, follow, walking };
    this.showBest(frame.step || !lane.ants ? best : [], colours, truth);
    if (painted.some((part, i) => part !== this.painted?.[i])) this.paint(false);
    this.painted = painted;
  }

  showBest(best, colours, showTruth) {
    const truth = (showTruth && this.scene.truth) || [];
    this.bestArguments = [best, colours, showTruth];
    const key = JSON.stringify([best, colours, truth.length, this.scale]);
    if (key === this.shownBest) return;
    this.shownBest = key;
    const { ink } = this.theme;
    const size = (best.length > 20 ? 16.3 : 22) * Math.max(this.scale, 0.7);
    const side = (index) => [truth, best].map((points) => points.map((point) => point[index]));
    Plotly.restyle(this.plot, {
      x: side(0),
      y: side(1),
      text: [[], best.map((_, k) => k + 1)],
      textfont: [{}, { color: ink, size: Math.max(size * 0.58, 9), weight: 700 }],
      "marker.size": [size * 1.15, size],
      "marker.color": [ink, this.theme.paper],
      "marker.line.color": [ink, colours],
      "marker.line.width": [2.5, best.length > 20 ? 2.5 : 4 * Math.min(this.scale, 1)],
    });
  }

  // Each layer is one colour of one kind of mark.
  pointLayers() {
    return dotLayers(this.scene.points, this.state, this.scale);
  }

  antLayers() {
    const { lane, colours, ants, follow, walking } = this.state;
    const layer = (color, places, size, opacity) => ({
      color, size, opacity, symbol: "diamond", edge: this.theme.ink,
      x: places.map((place) => place[0]), y: places.map((place) => place[1]),
    });
    const isStart = this.state.labels[0] === 255 && !walking;
    const size = (isStart ? 7 : ants.length > 400 ? 8 : 11) * this.scale;
    const layers = colours.map((color, k) =>
      layer(color, ants.filter((_, i) => i % lane.k === k), size, follow === null && !isStart ? 0.75 : isStart ? 0.3 : 0.15));
    if (follow === null || follow >= lane.ants) return layers;
    return layers.concat(colours.map((color, k) => layer(color, [ants[follow * lane.k + k]], walking ? 2 * this.theme.font.size : 34 * this.scale, 1)));
  }

  paint(axesMoved) {
    if (!this.state || !this.isDrawn()) return;
    const { labels, colours, sureness } = this.state;
    if (axesMoved || this.shownPoints?.labels !== labels || this.shownPoints.colours !== String(colours) || this.shownPoints.sureness !== sureness) {
      this.shownPoints = { labels, colours: String(colours), sureness };
      paintLayers(this.canvases[0], this, this.pointLayers());
    }
    const [x, y] = [0, 1].map((side) => this.marked.map((i) => this.scene.points[2 * i + side]));
    const rings = { x, y, size: 13, opacity: 1, color: "transparent", edge: this.theme.ink, width: 2 };
    paintLayers(this.canvases[1], this, [...this.antLayers(), ...strayLayers(this.scene.points, this.state), rings]);
  }

  mark(objects) {
    this.marked = objects;
    this.paint(false);
  }

  hover(at) {
    let [found, least] = [null, REACH];
    if (at && this.state) {
      const [across, upwards] = this.axes();
      const { points } = this.scene;
      for (let i = 0; 2 * i < points.length; i++) {
        const distance = Math.hypot(across.pixel(points[2 * i]) - at[0], upwards.pixel(points[2 * i + 1]) - at[1]);
        if (distance < least) [found, least] = [i, distance];
      }
    }
    this.showTip(found === null ? "" : this.describe(found), at);
    this.mark(found === null ? [] : [found]);
    return found;
  }

  describe(i) {
    const { points, rows, hover } = this.scene;
    const label = this.state.labels[i];
    const cluster = label < this.state.colours.length ? `, cluster ${label + 1}` : "";
    const place = `(${short(points[2 * i])}; ${short(points[2 * i + 1])})`;
    const sure = this.state.sureness && `${Math.round(this.state.sureness[i] / 2.55)}% of its trail agrees`;
    return [`Row ${rows[i]}${cluster}`, sure, hover?.[i], place].filter(Boolean).join("\n");
  }
}

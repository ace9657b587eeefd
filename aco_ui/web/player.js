import { Convergence } from "./convergence.js";
import { calm, el, select, setOptions, setText, short, themeOf } from "./dom.js";
import { Heatmap } from "./heatmap.js";
import { watchOffset } from "./page_offset.js";
import { Position } from "./position.js";
import { Presenter } from "./presenter.js";
import { isWhole, Reel, unpack } from "./reel.js";
import { Scatter } from "./scatter.js";
import { Transport } from "./transport.js";
import { Walks } from "./walks.js";

const CURVE_MILLISECONDS = 200;

// Plays one run, or two side by side. It knows no server: `receive` feeds it, and `onWish` tells
// whoever does that the view, the followed ant or the position has changed.
export class Player {
  constructor(root, onWish = () => {}) {
    Object.assign(this, { root, onWish, views: [], follow: null, view: null, truth: false, raw: false, glowing: true });
    this.walks = new Walks(this);
    this.position = new Position();
    this.presenter = new Presenter(root, () => this.restyle());
    this.transport = new Transport({
      last: () => (this.reel?.times.length ?? 0) - 1,
      complete: () => Boolean(this.reel?.complete),
      draw: (index, from, blend) => {
        if (this.walks.advance(index, from)) this.draw(index - 1, null, 1);
        else this.draw(index, from, blend);
        this.walks.draw();
        if (!this.options.offline) this.position.keep(this.lineage, this.reel.times[index]);
        this.onDraw?.();
      },
      lingers: (index) => this.walks.underWay && this.walks.index === index,
      nextName: (index) => this.nextName(index),
      keys: this.presenter.keys,
    });
    this.transport.node.append(this.presenter.button);
    this.convergence = new Convergence();
    this.stage = el("div", { className: "aco-stage" }, this.convergence.node);
    this.status = el("span", { className: "aco-status", role: "status" });
    root.classList.add("aco-player");
    root.append(this.transport.node, this.stage, this.buildOptions());
    this.unwatch = watchOffset(root);
  }

  buildOptions() {
    const wish = (change) => (value) => {
      change(value);
      this.onWish();
      this.redraw();
    };
    this.followMenu = select("Follow one ant", [], wish((value) => (this.follow = value ? Number(value) : null)));
    this.axisMenus = ["Across", "Upwards"].map((name) =>
      select(name, [], wish(() => (this.view = this.axisMenus.map((menu) => Number(menu.value))))));
    this.scale = select("Pheromone scale", [["", "Γ in %"], ["raw", "Γ raw, log scale"]], wish((value) => (this.raw = Boolean(value))));
    const truth = el("input", { type: "checkbox", onchange: () => wish((on) => (this.truth = on))(truth.checked) });
    this.truthLabel = el("label", { title: "The centres of the classes that the data is known to have." }, truth, " ✕ true centres");
    const glow = el("input", { type: "checkbox", checked: true, onchange: () => wish((on) => (this.glowing = on))(glow.checked) });
    const glowLabel = el("label", { title: "A point glows as far as the trail agrees with its cluster." }, glow, " glow: sure trail");
    this.key = el("span", { className: "aco-note" }, "① best centroids  ◇ each ant's  ╱ misplaced");
    this.key.title = "Circles are the best ant's centroids, and diamonds every ant's. A line ties a point to its centroid if another one is nearer.";
    return el("div", { className: "aco-options" }, this.key, glowLabel, this.convergence.diversity.node, this.truthLabel, this.followMenu, ...this.axisMenus, this.scale, this.status);
  }

  receive(payload) {
    const { options } = payload;
    this.root.classList.toggle("aco-fill", Boolean(options.fill));
    this.root.classList.toggle("aco-lesson", Boolean(options.compact));
    if (options.diversity && !this.options?.diversity) this.convergence.diversity.box.checked = true;
    if (options.raw && !this.options?.raw) [this.raw, this.scale.value] = [true, "raw"];
    if (payload.scene && payload.sceneId !== this.nextScene?.id) {
      const { points, rows } = payload.scene;
      this.nextScene = { ...payload.scene, id: payload.sceneId, points: unpack(points, Float64Array), rows: unpack(rows, Uint32Array) };
    }
    if (payload.stream !== this.arriving?.stream) this.arriving = new Reel(payload.stream);
    const reel = this.arriving;
    const state = () => `${this.reel?.stream} ${this.scene?.id} ${reel.lanes.map((lane) => [lane.frames.length, lane.verdict, lane.palette])} ${this.convergence.ghost?.y} ${this.convergence.diversity.box.checked}`;
    reel.add(payload.lanes);
    if (reel !== this.reel) this.changeReel(payload);
    this.options = options;
    if (this.scene && JSON.stringify(themeOf(this.root)) !== JSON.stringify(this.theme)) this.restyle();
    // While only a tally is awaited, the plots have nothing new.
    if (state() === this.received) this.transport.wake();
    else this.redraw();
    this.received = state();
  }

  // The old picture stays up until the new reel can replace it, so nothing ever flickers.
  changeReel({ lineage, sceneId, options, data }) {
    const { arriving: reel, transport } = this;
    const sameRun = lineage === this.lineage;
    const wasShowing = Boolean(this.reel);
    const time = sameRun ? this.reel.times[transport.index] : wasShowing || options.autoplay ? 0 : this.position.of(lineage);
    if (this.nextScene?.id !== sceneId || !(reel.complete || reel.times.at(-1) >= time)) return;
    if (data !== this.data) this.view = null;
    Object.assign(this, { reel, lineage, data });
    Object.assign(transport, { index: reel.indexAt(time), from: null });
    const [{ ants }] = reel.lanes;
    if (this.follow >= ants) this.follow = null;
    const each = Array.from({ length: ants }, (_, ant) => [ant, `Follow ant ${ant + 1}`]);
    setOptions(this.followMenu, [["", "All ants"], ...each], this.follow ?? "");
    this.followMenu.hidden = !ants || reel.lanes.length > 1;
    if (this.scene !== this.nextScene || this.views.length !== reel.lanes.length) this.changeScene(options);
    if (sameRun) return;
    if ((wasShowing || options.autoplay) && !calm() && !this.staysAtStart) transport.play(true);
    else transport.jump(transport.index);
  }

  changeScene({ offline }) {
    const scene = (this.scene = this.nextScene);
    while (this.views.length < this.reel.lanes.length) {
      const scatter = new Scatter((object) => heatmap.markObject(object));
      const heatmap = new Heatmap((objects) => scatter.mark(objects));
      const words = el("p", { className: "aco-words" }, el("strong"), " ", el("span"));
      for (const node of [words, scatter.node, heatmap.node]) node.classList.add(`aco-lane-${this.views.length}`);
      this.stage.append(words, scatter.node, heatmap.node);
      this.views.push({ scatter, heatmap, words });
      scatter.onAxesMoved = () => this.walks.underWay && this.transport.wake();
    }
    this.root.classList.toggle("aco-race", this.views.length > 1);
    this.truthLabel.hidden = !scene.truth;
    this.axisMenus.forEach((menu, side) => {
      const columns = scene.columns.map((name, column) => [column, `${"xy"[side]}: ${name}`]);
      setOptions(menu, [[-1, `${"xy"[side]}: PCA ${side + 1}`], ...columns], scene.view[side]);
      menu.hidden = !columns.length || Boolean(offline);
    });
    this.restyle();
  }

  restyle() {
    if (!this.scene) return;
    this.theme = themeOf(this.root);
    this.root.style.colorScheme = this.theme.dark ? "dark" : "light";
    for (const panel of this.panels()) panel.setScene(this.scene, this.theme);
    this.redraw();
  }

  panels() {
    return [this.convergence, ...this.views.flatMap(({ scatter, heatmap }) => [scatter, heatmap])];
  }

  redraw() {
    this.drawn = null;
    this.transport.wake();
  }

  draw(index, from, blend) {
    const { reel } = this;
    const { playing } = this.transport;
    const hurried = playing && this.transport.speed >= 10;
    const isNewFrame = this.drawn?.index !== index || this.drawn.playing !== playing;
    if (!isNewFrame && this.drawn.blend === blend) return;
    this.drawn = { index, blend, playing };
    const places = reel.placesAt(reel.times[index]);
    const before = blend < 1 ? reel.placesAt(reel.times[from]) : [];
    reel.lanes.forEach((lane, side) => {
      const { scatter, heatmap, words } = this.views[side];
      const frame = lane.frames[places[side]];
      scatter.show(lane, frame, lane.frames[before[side]], blend, this);
      if (!isNewFrame) return;
      heatmap.show(lane, frame, this.raw, hurried);
      this.narrate(words, lane, frame);
    });
    if (!isNewFrame) return;
    // At the highest speeds the curve, the costliest panel, is redrawn less often than the rest.
    if (!playing || !(performance.now() - this.curveDrawnAt < CURVE_MILLISECONDS)) {
      this.curveDrawnAt = performance.now();
      this.convergence.show(reel.lanes, places);
    }
    const { step } = reel.lanes[0].frames[places[0]];
    Object.assign(this.root.dataset, { step, finished: this.transport.atEnd });
    this.step = this.transport.atEnd ? null : step;
    if (this.options.steer) this.onWish();
  }

  narrate(words, lane, frame) {
    const over = isWhole(lane) && frame === lane.frames.at(-1);
    const where = over ? "" : frame.step ? `Iteration ${frame.iteration} · ${frame.phase}.` : "Start.";
    const race = this.views.length > 1;
    const antW = frame.antW[this.follow];
    const followed = antW === undefined || race ? "" : ` Ant ${this.follow + 1} has W = ${short(antW)}.`;
    setText(words.firstChild, race ? `${lane.title}. ${where}` : where);
    const invitation = this.transport.index || this.transport.playing ? "" : " Press Play.";
    setText(words.lastChild, over ? lane.verdict : frame.text + followed + invitation);
    words.classList.toggle("aco-verdict", over);
    words.setAttribute("aria-live", this.transport.playing ? "off" : "polite");
  }

  nextName(index) {
    const { lanes, times } = this.reel;
    if (lanes.length > 1) return "step";
    const [frame, following] = lanes[0].frames.slice(index, index + 2);
    return index + 1 < times.length && following.step > frame.step + 1 ? `iteration ${following.iteration}` : frame.next;
  }

  destroy() {
    this.unwatch();
    this.transport.destroy();
    this.presenter.destroy();
    for (const panel of this.panels()) panel.destroy();
  }
}

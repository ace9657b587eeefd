import { atFloor, choice, floorSentence, greedSentence, greedySector, ruleLines } from "./ant_rules.js";
import { button, componentOf, el, setText, short, themeOf } from "./dom.js";
import { watchOffset } from "./page_offset.js";
import { Panel } from "./panel.js";
import { Position } from "./position.js";
import { Presenter } from "./presenter.js";
import { Transport } from "./transport.js";

// The five things an ant does for each point, as lines of the pseudocode.
const LINES = [
  ["Pick", "pick a point i that it has not visited yet"],
  ["Weigh", "for each cluster k:  weight = Γ^α · (1/d)^β"],
  ["Spin", "spin the roulette for k, with chances as the weights"],
  ["Drop", "drop Q/d of pheromone, which joins Γ[i, k] after the tour"],
  ["Move", "move centroid k to the mean of its points"],
];
const [PICK, WEIGH, SPIN, DROP, MOVE] = LINES.keys();
const HEADINGS = ["cluster", "trail Γ", "squared distance d", "visibility 1/d", "weight", "chance"];

class AntTour {
  constructor(root) {
    this.root = root;
    this.position = new Position();
    this.presenter = new Presenter(root, () => this.transport.wake());
    this.transport = new Transport({
      last: () => (this.data ? this.data.points.length * LINES.length - 1 : -1),
      complete: () => true,
      draw: (...position) => this.draw(...position),
      nextName: (index) => LINES[(index + 1) % LINES.length][0],
      keys: this.presenter.keys,
    });
    this.transport.node.append(this.presenter.button);
    this.panel = new Panel("tour", "A line is as thick as its chance");
    this.words = el("p", { className: "aco-words", "aria-live": "polite" });
    this.lines = LINES.map(([, text]) => el("li", {}, text));
    this.rows = el("tbody");
    this.wheel = el("div", { className: "aco-wheel", role: "img" });
    this.tabu = el("p", { className: "aco-tabu" });
    this.sliders = el("div", { className: "aco-options" });
    const head = el("thead", {}, el("tr", {}, ...HEADINGS.map((text) => el("th", {}, text))));
    const code = el("div", { className: "aco-code" }, "until every point is visited:", el("ol", {}, ...this.lines));
    const side = el("div", { className: "aco-thoughts", tabIndex: 0 }, code, this.sliders, el("table", {}, head, this.rows), this.wheel, this.tabu);
    root.classList.add("aco-player", "aco-fill");
    this.unwatch = watchOffset(root);
    root.append(this.transport.node, this.words, el("div", { className: "aco-head" }, this.panel.node, side));
  }

  update(data) {
    if (data.id !== this.data?.id) {
      this.data = data;
      this.lines.forEach((node, i) => setText(node, ruleLines(data.rules)[LINES[i][0]] || LINES[i][1]));
      setText(this.root.querySelector("th:nth-child(5)"), data.rules.ownWeights ? "weight, of the largest" : HEADINGS[4]);
      this.sliders.hidden = data.rules.ownWeights;
      this.buildSliders(this.position.settingsOf(data.id));
      this.transport.jump(this.position.of(data.id));
    }
    this.transport.wake();
  }

  buildSliders(exponents = this.data.settings.map(({ value }) => value)) {
    this.inputs = this.data.settings.map(({ symbol, usual, step, value }, i) =>
      el("input", { type: "range", min: 0, max: Math.max(usual[1], value), step, value: exponents[i], "aria-label": symbol }));
    this.exponents = [...exponents];
    this.outputs = this.inputs.map(() => el("b", { className: "aco-exponent" }));
    this.inputs.forEach((input, i) => (input.oninput = () => {
      this.exponents[i] = Number(input.value);
      // Chances are not shown before they are weighed, so go there.
      const { index } = this.transport;
      this.transport.jump(index % LINES.length === PICK ? index + 1 : index);
    }));
    this.reset = button("Reset α and β", () => (this.buildSliders(), this.transport.wake()), "", "aco-small");
    this.sliders.replaceChildren(...this.inputs.map((input, i) => el("label", {}, this.outputs[i], input)), this.reset);
  }

  // With the run's own α and β the chances are the engine's; otherwise they are a what-if.
  weigh(step) {
    const { trace, settings, rules } = this.data;
    const [alpha, beta] = this.exponents;
    const whatIf = settings.some(({ value }, i) => value !== this.exponents[i]);
    const weights = rules.ownWeights ? trace.attraction[step] : trace.distances[step].map((d, k) => trace.pheromone[step][k] ** alpha * (1 / d) ** beta);
    const chosen = choice(whatIf ? weights : trace.attraction[step], trace.spins[step], rules);
    return { whatIf, weights, ...chosen, ...(whatIf ? {} : { landing: trace.classes[step] }) };
  }

  draw(index, from, blend) {
    const [step, line] = [Math.floor(index / LINES.length), index % LINES.length];
    const view = { step, line, ...this.weigh(step) };
    this.drawPlot(view, from === index - 1 ? blend : 1);
    this.drawNumbers(view);
    setText(this.words, this.narrate(view));
    this.lines.forEach((node, i) => node.setAttribute("aria-current", i === line ? "step" : "false"));
    this.position.keep(this.data.id, index, this.exponents);
    Object.assign(this.root.dataset, { step: index, finished: this.transport.atEnd });
  }

  drawPlot({ step, line, chances }, blend) {
    const { trace, points, palette, figure, id } = this.data;
    const theme = themeOf(this.root);
    const marks = (places, more) => ({ type: "scatter", mode: "markers", x: places.map((p) => p[0]), y: places.map((p) => p[1]), ...more });
    const colours = points.map(() => "#8d959b");
    trace.objects.slice(0, step + (line >= SPIN)).forEach((object, at) => (colours[object] = palette[trace.classes[at]]));
    const symbol = colours.map((colour) => this.data.shapes[palette.indexOf(colour)] ?? "circle");
    const here = points[trace.objects[step]];
    const moved = line === MOVE ? blend : 0;
    const centroids = trace.centroids[step].map((from, k) => from.map((value, side) => value + (trace.centroids[step + 1][k][side] - value) * moved));
    const rays = line === PICK || line === MOVE ? [] : centroids.map((centroid, k) =>
      marks([here, centroid], { mode: "lines", opacity: 0.75, line: { color: palette[k], width: 0.7 + 15 * chances[k] } }));
    const numbered = points.length <= 30 ? { mode: "markers+text", text: points.map((_, i) => i + 1), textposition: "top right" } : {};
    this.panel.react([
      ...rays,
      marks(points, { ...numbered, marker: { color: colours, symbol, size: points.length > 30 ? 9 : 14 } }),
      marks(centroids, {
        mode: "markers+text", text: palette.map((_, k) => k + 1), textfont: { weight: 700 },
        marker: { size: 25, color: theme.paper, line: { color: palette, width: 4 } },
      }),
      marks([here], { marker: { symbol: "circle-open", size: 36, color: theme.ink, line: { width: 3 } } }),
    ], { ...structuredClone(figure), uirevision: id }, theme);
  }

  drawNumbers({ step, line, weights, chances, sectors: shares, best, landing, whatIf }) {
    const { trace, palette, settings, rules } = this.data;
    const held = atFloor(rules, trace.pheromone[step]);
    this.outputs.forEach((output, i) => setText(output, `${settings[i].symbol} = ${this.exponents[i]}`));
    this.reset.disabled = !whatIf;
    this.rows.replaceChildren(...palette.map((colour, k) => {
      const d = trace.distances[step][k];
      const numbers = [...[trace.pheromone[step][k], d, 1 / d, weights[k]].map((value) => short(value, 3)), `${(100 * chances[k]).toFixed(1)}%`];
      if (held[k]) numbers[0] = `⌊ ${numbers[0]}`;
      const name = el("th", { scope: "row", style: `border-left: 0.5em solid ${colour}` }, String(k + 1));
      const cells = numbers.map((text) => el("td", {}, line >= WEIGH ? text : "·"));
      return el("tr", { className: line >= SPIN && k === landing ? "aco-chosen" : "" }, name, ...cells);
    }));
    const sectors = shares.map((chance, k) => el("span", { style: `flex: ${chance}; background: ${palette[k]}` }, chance > 0.04 ? String(k + 1) : ""));
    sectors.unshift(...greedySector(rules, best, palette[best]));
    const ball = el("i", { style: `left: ${100 * trace.spins[step]}%` });
    this.wheel.replaceChildren(...(line >= WEIGH ? sectors : ["The roulette"]), ...(line >= SPIN ? [ball] : []));
    this.wheel.setAttribute("aria-label", "The roulette, with a sector for each cluster");
    const done = trace.objects.slice(0, step + (line >= SPIN)).map((object) => object + 1);
    setText(this.tabu, `Visited, the tabu list (${done.length} of ${trace.objects.length}): ${done.length > 24 ? "…, " : ""}${done.slice(-24).join(", ") || "empty"}`);
  }

  narrate({ step, line, chances, landing, whatIf }) {
    const { trace, q, rules } = this.data;
    const [point, k] = [trace.objects[step] + 1, trace.classes[step]];
    const size = trace.classes.slice(0, step + 1).filter((other) => other === k).length;
    const spin = trace.spins[step].toFixed(2);
    if (whatIf && (line === WEIGH || line === SPIN)) {
      return `What if: with these α and β, the same spin (${spin}) would choose cluster ${landing + 1}. The run itself chose cluster ${k + 1}.`;
    }
    return {
      [PICK]: `The ant picks point ${point} at random, from the ${trace.objects.length - step} it has not sorted yet.`,
      [WEIGH]: `It weighs each cluster by ${rules.ownWeights ? "the variant's function" : "trail and nearness"} (d is the squared distance). Cluster ${chances.indexOf(Math.max(...chances)) + 1} has the best chance.${floorSentence(rules, trace.pheromone[step])}`,
      [SPIN]: greedSentence(rules, trace.spins[step], k, point) || `The roulette stops at ${spin}, in the sector of cluster ${k + 1}. Point ${point} goes there.`,
      [DROP]: rules.drop?.sentence ?? `It drops Q/d = ${short(q)} / ${short(trace.distances[step][k], 3)} = ${short(trace.deposits[step], 3)} on that choice. Other ants smell it from the next iteration.`,
      [MOVE]: size === 1 ? `This is the first point of cluster ${k + 1} in this tour, so its centroid jumps onto it.`
        : `Centroid ${k + 1} moves 1/${size} of the way to point ${point}: it is now the mean of ${size} points.`,
    }[line];
  }

  destroy() {
    this.unwatch();
    this.transport.destroy();
    this.presenter.destroy();
    this.panel.destroy();
  }
}

export default componentOf(AntTour);

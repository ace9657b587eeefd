import { button, componentOf, el, setText, themeOf } from "./dom.js";

const [BOARD_WIDTH, BOARD_HEIGHT] = [160, 80];
const SPRAY_MILLISECONDS = 40;
const UNDO_STEPS = 100;
const MOVES = { ArrowLeft: [-4, 0], ArrowRight: [4, 0], ArrowUp: [0, 4], ArrowDown: [0, -4] };

// A board to spray points on, with mouse, touch or keyboard.
class Board {
  constructor(root) {
    Object.assign(this, { root, points: null, earlier: [], erasing: false, brush: null });
    this.canvas = el("canvas", {
      className: "aco-board", tabIndex: 0, role: "application",
      "aria-label": "Drawing board. Arrow keys move the brush, space uses it.",
      onpointerdown: (event) => this.press(event),
      onpointermove: (event) => this.moveTo(event),
      onpointerup: () => this.release(),
      onpointercancel: () => this.release(),
      onkeydown: (event) => this.onKey(event),
    });
    this.tools = ["Spray", "Erase"].map((name, erasing) => button(name, () => this.change({ erasing: Boolean(erasing) })));
    this.radius = el("input", { type: "range", min: 3, max: 25, value: 10, oninput: () => this.paint() });
    this.undoButton = button("Undo", () => this.undo(), "Ctrl+Z");
    this.clearButton = button("Clear", () => (this.remember(), this.change({ points: [] }), this.save()));
    this.count = el("span", { role: "status", className: "aco-status" });
    this.go = button("Cluster these points", () => this.context.setTriggerValue("finished", this.points), "", "aco-primary");
    const bar = [...this.tools, el("label", {}, "Brush ", this.radius), this.undoButton, this.clearButton, this.count, this.go];
    root.append(el("div", { className: "aco-transport" }, ...bar), this.canvas);
    this.sizes = new ResizeObserver(() => this.paint());
    this.sizes.observe(this.canvas);
  }

  update({ points, most }, context) {
    this.change({ context, most, points: this.points ?? points });
  }

  change(values) {
    Object.assign(this, values);
    this.paint();
  }

  remember() {
    this.earlier = [...this.earlier.slice(1 - UNDO_STEPS), this.points];
  }

  save() {
    this.context.setStateValue("points", this.points);
  }

  undo() {
    if (!this.earlier.length) return;
    this.change({ points: this.earlier.pop() });
    this.save();
  }

  press(event) {
    if (event.button || this.timer) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.remember();
    this.timer = setInterval(() => this.useBrush(), SPRAY_MILLISECONDS);
    this.moveTo(event);
    this.useBrush();
  }

  release() {
    if (!this.timer) return;
    this.timer = clearInterval(this.timer);
    this.save();
  }

  moveTo({ offsetX, offsetY }) {
    const scale = BOARD_WIDTH / this.canvas.clientWidth;
    this.change({ brush: [offsetX * scale, BOARD_HEIGHT - offsetY * scale] });
    if (this.timer && this.erasing) this.useBrush();
  }

  onKey(event) {
    const [x, y] = (this.brush ??= [BOARD_WIDTH / 2, BOARD_HEIGHT / 2]);
    const move = MOVES[event.key];
    const within = (value, most) => Math.min(Math.max(value, 0), most);
    if (move) this.change({ brush: [within(x + move[0], BOARD_WIDTH), within(y + move[1], BOARD_HEIGHT)] });
    else if (event.key === "z" && (event.ctrlKey || event.metaKey)) this.undo();
    else if (event.key === " ") this.remember(), this.useBrush(10), this.save();
    else return;
    event.preventDefault();
  }

  useBrush(count = 3) {
    const [x, y] = this.brush;
    const radius = Number(this.radius.value);
    if (this.erasing) return this.change({ points: this.points.filter(([a, b]) => Math.hypot(a - x, b - y) > radius) });
    const drops = Array.from({ length: count }, () => {
      const [distance, angle] = [radius * Math.random() ** 0.8, 2 * Math.PI * Math.random()];
      return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)].map((value) => Number(value.toFixed(2)));
    }).filter(([a, b]) => a >= 0 && a <= BOARD_WIDTH && b >= 0 && b <= BOARD_HEIGHT);
    this.change({ points: [...this.points, ...drops].slice(0, this.most) });
  }

  paint() {
    const { canvas, points } = this;
    if (!points || !canvas.clientWidth) return;
    const scale = (canvas.clientWidth * devicePixelRatio) / BOARD_WIDTH;
    Object.assign(canvas, { width: BOARD_WIDTH * scale, height: BOARD_HEIGHT * scale });
    const pen = canvas.getContext("2d");
    pen.setTransform(scale, 0, 0, -scale, 0, canvas.height);
    Object.assign(pen, { fillStyle: "#1a9c98", strokeStyle: themeOf(this.root).ink, lineWidth: 0.2 });
    const circle = ([x, y], radius) => (pen.beginPath(), pen.arc(x, y, radius, 0, 2 * Math.PI));
    for (const point of points) circle(point, 0.55), pen.fill();
    if (this.brush) circle(this.brush, Number(this.radius.value)), pen.stroke();
    this.tools.forEach((tool, erasing) => tool.setAttribute("aria-pressed", Boolean(erasing) === this.erasing));
    setText(this.count, `${points.length} points${points.length >= this.most ? " (the limit)" : ""}`);
    this.undoButton.disabled = !this.earlier.length;
    this.clearButton.disabled = this.go.disabled = !points.length;
  }

  destroy() {
    clearInterval(this.timer);
    this.sizes.disconnect();
  }
}

export default componentOf(Board);

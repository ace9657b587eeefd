import { button, calm, el, iconButton, isClicker, isShortcut, select, setText } from "./dom.js";

const STEP_MILLISECONDS = 900;
const SPEEDS = [[0.25, "¼×"], [0.5, "½×"], [1, "1×"], [2, "2×"], [4, "4×"], [10, "10×"], ["Infinity", "Fastest"]];
const ICONS = { restart: "M6 5h2v14H6zM19 5v14L9 12z", back: "M16 6v12l-9-6z", end: "M16 5h2v14h-2zM5 5v14l10-7z" };

// Play, pause, step and scrub over `source.last() + 1` positions. The source does the drawing.
export class Transport {
  constructor(source) {
    Object.assign(this, { source, index: 0, playing: false, toEnd: false, speed: 1, movedAt: 0, from: null });
    this.playButton = button("", () => this.toggle(), "Play or pause (space)", "aco-primary");
    this.stepButton = button("", () => this.step(1), "One step forward (→)", "aco-step");
    this.scrubber = el("input", {
      type: "range", min: 0, max: 0, value: 0, "aria-label": "Position",
      oninput: () => this.jump(Number(this.scrubber.value)),
    });
    const speed = select("Speed", SPEEDS, (value) => (this.speed = Number(value)));
    speed.value = 1;
    this.node = el("div", { className: "aco-transport" },
      this.playButton,
      iconButton(ICONS.restart, "Restart (Home)", () => this.jump(0)),
      iconButton(ICONS.back, "Step back (←)", () => this.step(-1)),
      this.stepButton,
      iconButton(ICONS.end, "Jump to the end (End)", () => this.end()),
      this.scrubber, speed);
    // After a mouse click, space must still mean play, not that button again.
    this.node.onclick = (event) => event.detail && event.target.closest("button")?.blur();
    this.listener = (event) => this.onKey(event, isShortcut(event, this.scrubber));
    // A clicker has only these two keys, so the player takes them before a focused slider can.
    this.clicker = (event) => isClicker(event) && this.onKey(event, true) && event.stopPropagation();
    document.addEventListener("keydown", this.listener);
    document.addEventListener("keydown", this.clicker, true);
  }

  onKey(event, isOurs) {
    const keys = {
      " ": () => this.toggle(), ArrowRight: () => this.step(1), ArrowLeft: () => this.step(-1),
      PageDown: () => this.step(1), PageUp: () => this.step(-1), Home: () => this.jump(0), End: () => this.end(),
      ...this.source.keys,
    };
    if (!isOurs || !keys[event.key] || !this.node.offsetWidth) return;
    if (event.key !== "Escape") event.preventDefault();
    keys[event.key]();
    return true;
  }

  get atEnd() {
    return this.source.complete() && this.index >= this.source.last();
  }

  toggle() {
    if (this.playing) return this.jump(this.index);
    if (this.atEnd) this.index = 0;
    this.play();
  }

  play(wait = false) {
    Object.assign(this, { playing: true, toEnd: false, from: null, movedAt: wait ? performance.now() : -Infinity });
    this.wake();
  }

  jump(index) {
    Object.assign(this, { index, playing: false, toEnd: false, from: null });
    this.wake();
  }

  step(by) {
    const from = this.index;
    this.jump(Math.max(Math.min(from + by, this.source.last()), 0));
    Object.assign(this, { from, movedAt: performance.now() });
  }

  end() {
    this.jump(this.index);
    this.toEnd = true;
  }

  wake() {
    this.request ??= requestAnimationFrame(() => this.tick());
  }

  tick() {
    this.request = null;
    const last = this.source.last();
    if (last < 0) return;
    const now = performance.now();
    const pace = (this.source.stepMilliseconds ?? STEP_MILLISECONDS) / this.speed;
    if (this.toEnd) this.index = last;
    if (this.source.lingers?.(this.index)) Object.assign(this, { from: null, movedAt: now });
    if (this.playing && now - this.movedAt >= pace && this.index < last) {
      Object.assign(this, { from: this.index, index: this.index + 1, movedAt: now });
    }
    if (this.atEnd) Object.assign(this, { playing: false, toEnd: false });
    const glide = calm() || this.from === null || pace < 80 ? 1 : Math.min((now - this.movedAt) / (0.6 * pace), 1);
    this.source.draw(this.index, this.from, glide * glide * (3 - 2 * glide));
    setText(this.playButton, this.playing ? "❚❚ Pause" : this.atEnd ? "▶ Replay" : "▶ Play");
    setText(this.stepButton, this.atEnd ? "Finished" : `Next: ${this.source.nextName(this.index)} ›`);
    Object.assign(this.scrubber, { max: last, value: this.index });
    if (this.playing || glide < 1) this.wake();
  }

  destroy() {
    cancelAnimationFrame(this.request);
    document.removeEventListener("keydown", this.listener);
    document.removeEventListener("keydown", this.clicker, true);
  }
}

import { Bench } from "./bench.js";
import { button, componentOf, el } from "./dom.js";
import { mustKeepQuiet } from "./quiet.js";
import { Player } from "./player.js";

const POLL_MILLISECONDS = 250;
const RETRY_MILLISECONDS = 3000;

// The player in Streamlit: it keeps asking for frames until it has them all, then falls silent.
class LivePlayer {
  constructor(root) {
    this.player = new Player(root, () => this.askIfChanged());
    this.bench = new Bench(this.player, () => this.ask());
    this.progress = el("span");
    this.stop = button("Stop", () => this.context.setTriggerValue("stop", true), "Keep the best so far", "aco-small");
    this.resume = button("Resume", () => this.context.setTriggerValue("resume", true), "Go on computing", "aco-small");
    this.player.status.append(this.progress, this.stop, this.resume);
  }

  update(payload, context) {
    Object.assign(this, { context, steer: payload.options.steer });
    const { player } = this;
    this.bench.update(payload.bench, payload.options.speed);
    player.receive(payload);
    const { lanes } = player.arriving;
    const computing = lanes.some((lane) => !lane.verdict);
    const iteration = Math.max(...lanes.map((lane) => lane.iteration));
    this.progress.textContent = [
      computing && (payload.compiling && !iteration ? "Compiling the engine, once…" : `Computing iteration ${iteration}…`),
      lanes.some((lane) => lane.thinned) && "A long run: later steps are skipped to save memory.",
      payload.options.changes,
    ].filter(Boolean).join(" ");
    this.progress.className = computing ? "aco-busy" : "";
    this.stop.hidden = !computing;
    this.resume.hidden = !lanes.some((lane) => lane.stopped) || Boolean(payload.options.final);

    clearTimeout(this.timer);
    const behind = player.nextScene?.id !== payload.sceneId || lanes.some((lane) => lane.frames.length < lane.computed);
    this.waiting = behind || computing || this.bench.waiting;
    document.body.classList.toggle("aco-polling", this.waiting);
    if (this.waiting) this.timer = setTimeout(() => this.ask(), behind ? 0 : !computing && !this.bench.moves.length ? 2 * POLL_MILLISECONDS : iteration ? POLL_MILLISECONDS : POLL_MILLISECONDS / 5);
    else if (payload.scene || payload.lanes.some((lane) => lane.frames.length)) this.ask(); // say that all has arrived
    else this.askIfChanged();
  }

  wishes() {
    const { data, view, follow, step } = this.player;
    return { data, view, follow, step: this.steer ? step : null, moves: this.bench.moves };
  }

  askIfChanged() {
    if (this.asked !== JSON.stringify(this.wishes())) this.ask();
  }

  ask() {
    clearTimeout(this.timer);
    // Streamlit cancels a change of page if a request from the old page arrives behind it.
    if (mustKeepQuiet() || document.querySelector("[data-test-script-state=running], [data-test-script-state=rerunRequested]")) {
      this.timer = setTimeout(() => this.ask(), 20);
      return;
    }
    const { arriving, nextScene } = this.player;
    this.asked = JSON.stringify(this.wishes());
    const have = arriving.lanes.map((lane) => lane.frames.length);
    const want = { ...this.wishes(), scene: nextScene?.id, stream: arriving.stream, have, tick: Date.now() };
    this.context.setStateValue("want", want);
    if (this.waiting) this.timer = setTimeout(() => this.ask(), RETRY_MILLISECONDS);
  }

  destroy() {
    clearTimeout(this.timer);
    document.body.classList.remove("aco-polling");
    this.player.destroy();
  }
}

export default componentOf(LivePlayer);

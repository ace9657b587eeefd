// What a page adds around its player to try things out: choices, sliders, a start to drag, and
// the answer to the last change. See widgets/moves.py for the other end.

import { button, calm, el, setText } from "./dom.js";
import { Knobs } from "./knobs.js";
import { LessonAnswer } from "./lesson_answer.js";
import { Placing } from "./placing.js";

/** A whole run then takes some fifteen seconds. */
const QUICK = 4;
/** After so many, each phase has been explained twice. */
const SLOW_ITERATIONS = 2;

/**
 * @typedef {object} Said
 * @property {string | null} handled The last move that the server has taken.
 * @property {{label: string, names: string[], chosen: string | null, text: string}} [choices]
 * @property {{text: string, at: number}} [ending] It replaces that text from this time on.
 * @property {boolean} [diversity] Whether to turn that curve on.
 * @property {boolean} [speedsUp]
 * @property {import("./lesson_answer.js").Answer} [lesson]
 * @property {string[]} [question]
 * @property {import("./knobs.js").Knob[]} [knobs]
 * @property {{change: string, tally: string, offer: string}} [answer]
 * @property {import("./ghost.js").Ghost | null} [ghost]
 * @property {boolean} [placing]
 * @property {boolean} [busy]
 *
 * @typedef {{origin: number[], palette: string[], frames: {best: Float32Array}[]}} Lane
 *
 * @typedef {object} Player
 * @property {HTMLElement} root
 * @property {HTMLElement} stage
 * @property {{ghost?: import("./ghost.js").Ghost | null, diversity: {box: HTMLInputElement}}} convergence
 * @property {{lanes: Lane[], times: number[]} | undefined} reel
 * @property {{lanes: Lane[]}} arriving
 * @property {{scatter: import("./placing.js").Scatter}[]} views
 * @property {boolean} staysAtStart
 * @property {() => void} onDraw
 * @property {Transport} transport
 *
 * @typedef {object} Transport
 * @property {HTMLElement} node
 * @property {number} index
 * @property {boolean} playing
 * @property {number} speed
 * @property {boolean} atEnd
 * @property {(index: number) => void} jump
 * @property {(wait: boolean) => void} play
 */

export class Bench {
  /** @param {Player} player @param {() => void} onMove */
  constructor(player, onMove) {
    this.player = player;
    this.onMove = onMove;
    /** @type {Record<string, unknown>[]} Sent again and again, until the server has taken them. */
    this.moves = [];
    /** @type {Said} */
    this.said = { handled: null };
    /** @type {Placing | null} */
    this.placing = null;
    this.knobs = new Knobs((name, value) => this.move({ setting: name, value }));
    this.buttons = el("span", { role: "group" });
    this.outcome = el("p", { "aria-live": "polite" });
    this.choices = el("div", { className: "aco-choices" }, this.buttons, this.outcome);
    this.change = el("span");
    this.tally = el("b");
    this.offer = button(
      "",
      () => this.move({ seeds: true }),
      "Repeat the run with other random choices (seeds), since one run can be lucky.",
    );
    const lines = el("p", { "aria-live": "polite" }, this.change, " ", this.tally);
    this.answer = el("div", { className: "aco-answer" }, lines, this.offer);
    for (const node of [this.choices, this.answer]) node.onclick = keepSpaceForPlay;
    this.lesson = new LessonAnswer();
    player.root.prepend(this.lesson.question, this.lesson.node, this.choices);
    player.stage.append(this.lesson.tally);
    player.stage.after(this.knobs.node, this.answer);
    player.onDraw = () => {
      this.showHandles();
      this.tell();
      this.keepPace();
    };

    this.speed = /** @type {HTMLSelectElement} */ (player.transport.node.querySelector("select"));
    this.speedIsChosen = false;
    this.hasSeenTheStart = false;
    this.speed.addEventListener("input", () => {
      this.speedIsChosen = true;
    });
  }

  get waiting() {
    return this.moves.length > 0 || Boolean(this.said.busy);
  }

  /** @param {Record<string, unknown>} move */
  move(move) {
    this.player.staysAtStart = "centroid" in move;
    this.moves = [...this.moves, { ...move, id: Math.random().toString(36).slice(2) }];
    this.onMove();
  }

  /** @param {Said} said @param {number | undefined} speed To begin with. */
  update(said, speed) {
    const { choices, answer } = said;
    if (speed && !this.player.reel) this.suggestSpeed(speed);
    if (said.diversity && !this.said.diversity)
      this.player.convergence.diversity.box.checked = true;
    this.said = said;
    this.moves = this.moves.slice(this.moves.findIndex(({ id }) => id === said.handled) + 1);
    this.player.convergence.ghost = said.ghost;
    if (!this.moves.length) this.knobs.update(said.knobs ?? []);
    this.lesson.update(said.lesson, said.question);
    this.choices.hidden = !choices;
    this.answer.hidden = !answer;
    if (choices) this.showChoices(choices);
    if (!answer) return;
    setText(this.tally, answer.tally);
    setText(this.offer, answer.offer);
    this.tally.className = said.busy ? "aco-busy" : "";
    this.offer.hidden = !answer.offer;
  }

  /** @param {NonNullable<Said["choices"]>} choices */
  showChoices({ label, names, chosen }) {
    if (this.buttons.textContent !== names.join("")) {
      this.buttons.replaceChildren(...names.map((name) => button(name, () => this.choose(name))));
    }
    this.buttons.setAttribute("aria-label", label);
    for (const one of this.buttons.children) one.ariaPressed = String(one.textContent === chosen);
  }

  /** An experiment's ending is told only once the player has come to it. */
  tell() {
    const { reel, arriving, transport } = this.player;
    const { choices, ending, answer } = this.said;
    const time = reel === arriving ? (reel?.times[transport.index] ?? 0) : 0;
    const isReached = ending && time >= ending.at;
    setText(this.outcome, isReached ? ending.text : (choices?.text ?? ""));
    this.outcome.classList.toggle("aco-reached", Boolean(isReached));
    // The effect of a slider is told at once, to whoever is tuning.
    const isDue = choices?.chosen ? isReached : this.said.ghost || transport.atEnd;
    setText(this.change, isDue ? (answer?.change ?? "") : "");
  }

  /** The first run plays slowly while its phases are new. Steps stay slow, so the ants walk. */
  keepPace() {
    const { reel, transport } = this.player;
    if (!this.said.speedsUp || this.hasSeenTheStart || !reel) return;
    const speed = transport.playing && reel.times[transport.index] >= SLOW_ITERATIONS ? QUICK : 1;
    if (speed !== transport.speed) this.suggestSpeed(speed);
  }

  /** @param {string} name */
  choose(name) {
    const { transport } = this.player;
    this.hasSeenTheStart = true;
    this.suggestSpeed(QUICK);
    if (name !== this.said.choices?.chosen || this.moves.length) return this.move({ choice: name });
    transport.jump(0);
    if (!calm()) transport.play(true);
  }

  /** @param {number} speed */
  suggestSpeed(speed) {
    if (this.speedIsChosen) return;
    this.speed.value = String(speed);
    this.speed.dispatchEvent(new Event("change"));
  }

  showHandles() {
    const { reel, arriving, transport, views } = this.player;
    if (reel === arriving && !this.moves.length) this.player.staysAtStart = false;
    const wanted = Boolean(this.said.placing) && transport.index === 0 && !transport.playing;
    if (this.placing) this.placing.node.hidden = !wanted;
    if (!wanted || !reel || reel !== arriving || this.moves.length) return;
    this.placing ??= new Placing(views[0].scatter, (centroid, place) =>
      this.move({ centroid, place }),
    );
    this.placing.node.hidden = false;
    const [{ origin, palette, frames }] = reel.lanes;
    const places = palette.map((_, k) =>
      origin.map((at, side) => at + frames[0].best[2 * k + side]),
    );
    this.placing.set(places, palette);
  }
}

/** After a click of the mouse, space must not press that button again. @param {MouseEvent} event */
function keepSpaceForPlay({ detail, target }) {
  if (detail && target instanceof HTMLButtonElement) target.blur();
}

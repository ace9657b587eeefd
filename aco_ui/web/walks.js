// Holds the player up at a tour, while its ants walk.

import { calm } from "./dom.js";
import { Walk } from "./walk.js";

const MILLISECONDS_AT_NORMAL_SPEED = 3000;
/** A walk begins at the pace of so many visits in all, and gathers speed to fit the rest in. */
const LEISURELY_VISITS = 24;
/** After a stall, such as a hidden tab, the walk goes on where it was. */
const LONGEST_TICK = 250;

/**
 * @typedef {object} Reel
 * @property {import("./walk.js").Lane[]} lanes
 * @property {number[]} times
 * @property {(time: number) => number[]} placesAt
 *
 * @typedef {object} Player
 * @property {Reel} reel
 * @property {import("./walk.js").View[]} views
 * @property {number | null} follow
 * @property {{playing: boolean, toEnd: boolean, speed: number, wake: () => void}} transport
 * @property {() => void} redraw
 */

export class Walks {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    /** @type {Walk[]} */
    this.walks = [];
    /** @type {Reel | null} */
    this.reel = null;
    this.index = -1;
    this.progress = 0;
    this.tickedAt = 0;
    /** A walk that a step began runs on its own. One that Play began stops with Pause. */
    this.stepped = false;
  }

  get underWay() {
    return this.walks.length > 0;
  }

  /**
   * Whether the ants are still on their way to this position of the player.
   * @param {number} index @param {number | null} from
   */
  advance(index, from) {
    const { transport, reel, views } = this.player;
    const now = performance.now();
    if (index !== this.index) {
      this.end();
      Object.assign(this, { index, progress: 0, tickedAt: now, stepped: true });
      // Two lanes seldom set out together, so a race would spend most of its time on walks.
      const slow = views.length > 1 ? transport.speed < 1 : transport.speed <= 1;
      if (from === index - 1 && slow && !calm()) this.begin();
    } else if (this.underWay && reel !== this.reel) {
      this.end();
      this.begin();
    }
    if (!this.underWay) return false;
    this.stepped &&= !transport.playing;
    if (transport.playing || this.stepped) {
      const whole = MILLISECONDS_AT_NORMAL_SPEED / transport.speed ** 1.7;
      this.progress += Math.min(now - this.tickedAt, LONGEST_TICK) / whole;
      transport.wake();
    }
    this.tickedAt = now;
    if (!(this.progress < 1) || transport.speed > 1) this.end();
    return this.underWay;
  }

  begin() {
    const { reel, views, follow } = this.player;
    const [before, places] = [-1, 0].map((by) => reel.placesAt(reel.times[this.index + by]));
    this.reel = reel;
    this.walks = reel.lanes.flatMap((lane, side) => {
      const place = places[side];
      const setsOut = place > before[side] && lane.frames[place].tour;
      return setsOut ? [new Walk(views[side], lane, place, follow)] : [];
    });
  }

  draw() {
    for (const walk of this.walks) {
      const { n } = walk.tour;
      const even = Math.min(LEISURELY_VISITS, n);
      walk.draw(
        even * this.progress + (n - even) * this.progress ** 3,
        this.player.views.length > 1,
      );
    }
  }

  end() {
    if (!this.underWay) return;
    for (const walk of this.walks) walk.destroy();
    this.walks = [];
    this.player.redraw();
  }
}

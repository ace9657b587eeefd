// What is done to the groups on the Results page, on its way to panels/results/selection.py.

import { awaitAnswer, noteAnswer } from "./held_clicks.js";

/**
 * @typedef {object} Context
 * @property {{taken?: string[]}} data The moves with a name that the server has.
 * @property {(name: string, value: unknown) => void} setStateValue
 */

const REMEMBERED = 20;

/** The latest moves are all sent each time, as Streamlit keeps only the last of two quick values. */
export class Moves {
  /** @type {object[]} */
  latest = [];
  /** @type {Context | undefined} */
  context;
  run = "";

  /** @param {Context} context @param {string} run Which run the groups' numbers belong to. */
  connect(context, run) {
    this.context = context;
    this.run = run;
    for (const id of context.data.taken ?? []) noteAnswer(id);
  }

  /** @param {{group: number, name?: string}} move Without a name, it selects or lets go. */
  send(move) {
    const id = Math.random().toString(36).slice(2);
    this.latest = [...this.latest, { ...move, id, run: this.run }].slice(-REMEMBERED);
    if ("name" in move) awaitAnswer(id);
    this.context?.setStateValue("moves", this.latest);
  }
}

// A lesson's answer above its player, and the tally that its numbers come from.

import { el, setText } from "./dom.js";

/**
 * @typedef {object} Answer
 * @property {string} verdict The question with its right choice.
 * @property {string} text
 * @property {string[][]} [table] Its first row has the headings. Empty while it is computed.
 */

export class LessonAnswer {
  constructor() {
    this.verdict = el("b");
    this.text = el("span");
    /** @type {HTMLElement} */
    this.node = el("p", { className: "aco-solution", hidden: true }, this.verdict, " ", this.text);
    /** @type {HTMLElement} */
    this.tally = el("div", { className: "aco-tally", hidden: true });
    /** @type {HTMLElement} */
    this.question = el("p", { className: "aco-question", hidden: true }, el("b"), " ", el("span"));
    this.shown = "";
  }

  /** @param {Answer | null | undefined} answer @param {string[]} [question] With its choices. */
  update(answer, question) {
    this.question.hidden = Boolean(answer) || !question;
    for (const [at, text] of question?.entries() ?? []) setText(this.question.children[at], text);
    this.node.hidden = !answer;
    this.tally.hidden = !answer?.table;
    if (!answer) return;
    setText(this.verdict, answer.verdict);
    setText(this.text, answer.text);
    const [headings, ...rows] = answer.table ?? [];
    this.text.className = answer.table && !headings ? "aco-busy" : "";
    if (this.shown === JSON.stringify(answer.table)) return;
    this.shown = JSON.stringify(answer.table);
    this.tally.replaceChildren(...(headings ? tableOf(headings, rows) : []));
  }
}

/** @param {string[]} headings @param {string[][]} rows */
function tableOf(headings, rows) {
  const head = el("tr", {}, ...headings.map((text) => el("th", { scope: "col" }, text)));
  const body = rows.map(([name, ...cells]) =>
    el("tr", {}, el("th", { scope: "row" }, name), ...cells.map((text) => el("td", {}, text))),
  );
  const note = "One run can be lucky. The last two columns are typical values (medians).";
  return [el("table", {}, head, ...body), el("small", {}, note)];
}

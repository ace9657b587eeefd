// A card for each group, which can be named and selected.

import { componentOf, el } from "./dom.js";
import { Moves } from "./moves.js";

/**
 * @typedef {{name: string, colour: string, body: string}} Content `body` is escaped HTML.
 * @typedef {object} Deck
 * @property {string} run
 * @property {Content[]} cards
 * @property {number | null} selected
 * @property {number} longestName
 */

const TYPING_PAUSE_MILLISECONDS = 800;
const MOST_WITHOUT_SCROLLING = 8;

class Card {
  /** @param {number} group @param {Moves} moves @param {number} maxLength */
  constructor(group, moves, maxLength) {
    const number = String(group + 1);
    /** @type {HTMLButtonElement} */
    this.button = el("button", { type: "button", className: "aco-number" }, number);
    this.button.ariaLabel = `Select group ${number}`;
    /** @type {HTMLTextAreaElement} */
    this.name = el("textarea", { maxLength, rows: 2, spellcheck: false });
    this.name.ariaLabel = `Name of group ${number}`;
    this.name.title = "Rename it. Leave it empty for our suggestion.";
    let pause = 0;
    const send = () => {
      clearTimeout(pause);
      if (this.name.isConnected) moves.send({ group, name: this.name.value });
    };
    this.name.onchange = send;
    // A reload or Back would lose a name that was never entered.
    this.name.oninput = () => {
      clearTimeout(pause);
      pause = setTimeout(send, TYPING_PAUSE_MILLISECONDS);
    };
    this.name.onkeydown = (event) => {
      if (event.key !== "Enter" || event.isComposing) return;
      event.preventDefault();
      this.name.blur();
    };
    /** @type {HTMLElement} */
    this.body = el("div");
    /** @type {HTMLElement} */
    this.node = el("article", { className: "aco-card" });
    this.node.append(el("header", {}, this.button, this.name), this.body);
    this.node.onclick = ({ target }) => {
      const isMarkingText =
        this.node.contains(getSelection()?.focusNode ?? null) && String(getSelection());
      const isFolding = target instanceof Element && target.closest("summary");
      if (target !== this.name && !isMarkingText && !isFolding) moves.send({ group });
    };
    this.shown = "";
  }

  /** @param {Content} content @param {boolean} isSelected */
  show({ name, colour, body }, isSelected) {
    this.node.style.setProperty("--group", colour);
    this.button.ariaPressed = String(isSelected);
    if (document.activeElement !== this.name) this.name.value = name;
    if (body === this.shown) return;
    const wasOpen = Boolean(this.body.querySelector("details[open]"));
    this.body.innerHTML = body;
    this.body.querySelector("details")?.toggleAttribute("open", wasOpen);
    this.shown = body;
  }
}

class Cards {
  /** @param {HTMLElement} root */
  constructor(root) {
    /** @type {HTMLElement} */
    this.grid = root.appendChild(el("div", { className: "aco-cards" }));
    this.moves = new Moves();
    /** @type {Card[]} */
    this.cards = [];
    /** @type {number | null} */
    this.selected = null;
  }

  /** @param {Deck} deck @param {import("./moves.js").Context} context */
  update({ run, cards, selected, longestName }, context) {
    if (run !== this.moves.run) {
      this.cards = cards.map((_, group) => new Card(group, this.moves, longestName));
      this.grid.replaceChildren(...this.cards.map((card) => card.node));
      this.grid.classList.toggle("aco-many", cards.length > MOST_WITHOUT_SCROLLING);
      // Beside the picture, up to three fit one below the other.
      this.grid.style.setProperty("--card-width", cards.length <= 3 ? "100%" : "20em");
    }
    this.moves.connect(context, run);
    for (const [group, card] of this.cards.entries()) card.show(cards[group], group === selected);
    if (selected !== null && selected !== this.selected) this.reveal(this.cards[selected].node);
    this.selected = selected;
  }

  /** @param {HTMLElement} node Within the list only: the page stays where the click was. */
  reveal(node) {
    const [card, list] = [node, this.grid].map((one) => one.getBoundingClientRect());
    if (card.top < list.top || card.bottom > list.bottom)
      this.grid.scrollTop += card.top - list.top;
  }

  destroy() {}
}

export default componentOf(Cards);

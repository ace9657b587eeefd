// The presenter view: one player fills the screen, in large type, and nothing else can be reached.

import { button, setText } from "./dom.js";
import { addressSaysPresent, sayPresent } from "./history.js";

export class Presenter {
  on = false;
  /** @type {(() => void)[]} Each gives a part of the page back. */
  undo = [];

  /** @param {HTMLElement} root @param {() => void} onChange The type has another size then. */
  constructor(root, onChange) {
    this.root = root;
    this.onChange = onChange;
    const toggle = () => this.choose(!this.on);
    this.keys = { p: toggle, P: toggle, Escape: () => this.choose(false) };
    /** @type {HTMLElement} */
    this.button = button("Present", toggle, "Large type, nothing else (P, Esc)");
    // Streamlit adds and replaces the player's neighbours at any time.
    this.neighbours = new MutationObserver(() => this.shutOutThePage());
    this.followAddress = () => this.show(addressSaysPresent());
    addEventListener("popstate", this.followAddress);
    queueMicrotask(this.followAddress); // once the player is built
  }

  /** @param {boolean} on */
  choose(on) {
    sayPresent(on);
    this.show(on);
  }

  /** @param {boolean} on */
  show(on) {
    if (on === this.on) return;
    this.on = on;
    this.root.classList.toggle("aco-presenting", on);
    document.body.classList.toggle("aco-presented", on);
    setText(this.button, on ? "Leave" : "Present");
    this.shutOutThePage();
    this.onChange();
  }

  shutOutThePage() {
    this.giveThePageBack();
    if (!this.on || !this.root.isConnected) return;
    for (let node = this.root; node !== document.body && node.parentElement; ) {
      const parent = node.parentElement;
      for (const other of parent.children) {
        if (other === node || other.hasAttribute("inert")) continue;
        other.setAttribute("inert", "");
        this.undo.push(() => other.removeAttribute("inert"));
      }
      // What holds the player cannot be inert, and Streamlit makes its main part a stop for Tab.
      const { tabIndex } = parent;
      if (tabIndex >= 0) {
        parent.tabIndex = -1;
        this.undo.push(() => Object.assign(parent, { tabIndex }));
      }
      this.neighbours.observe(parent, { childList: true });
      node = parent;
    }
  }

  giveThePageBack() {
    this.neighbours.disconnect();
    for (const undo of this.undo.splice(0)) undo();
  }

  destroy() {
    removeEventListener("popstate", this.followAddress);
    this.giveThePageBack();
    // The next page's player may be presenting already.
    const players = [...document.querySelectorAll(".aco-presenting")];
    document.body.classList.toggle(
      "aco-presented",
      players.some((one) => one !== this.root),
    );
  }
}

// A QR code that can fill the projector.

import { button, componentOf, el } from "./dom.js";

/** @typedef {{image: string, link: string}} Code */

class QrCode {
  /** @param {HTMLElement} root */
  constructor(root) {
    const alt = "The link as a QR code";
    /** @type {HTMLImageElement[]} */
    this.images = [el("img", { alt }), el("img", { alt })];
    this.link = el("p");
    const close = button("Close", () => this.dialog.close());
    const text = el("div", {}, el("p", {}, "Scan this with your phone."), this.link, close);
    /** @type {HTMLDialogElement} */
    this.dialog = el(
      "dialog",
      { className: "aco-qr-screen", ariaLabel: alt },
      this.images[1],
      text,
    );
    this.dialog.onclick = () => this.dialog.close();
    const fill = button("Fill the screen", () => this.dialog.showModal(), "", "aco-primary");
    root.classList.add("aco-qr");
    root.append(this.images[0], fill, this.dialog);
  }

  /** @param {Code} code */
  update({ image, link }) {
    for (const one of this.images) one.src = image;
    const [site, query] = link.split("?");
    this.link.replaceChildren(site, el("small", {}, `?${query}`));
  }

  destroy() {
    this.dialog.close();
  }
}

export default componentOf(QrCode);

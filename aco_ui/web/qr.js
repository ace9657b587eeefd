// A QR code that can fill the projector.

import { button, componentOf, el } from "./dom.js";

/** @typedef {{image: string, site: string}} Code */

class QrCode {
  /** @param {HTMLElement} root */
  constructor(root) {
    const alt = "The link as a QR code";
    /** @type {HTMLImageElement[]} */
    this.images = [el("img", { alt }), el("img", { alt })];
    this.site = el("p");
    const close = button("Close", () => this.dialog.close());
    const text = el("div", {}, el("p", {}, "Scan this with your phone."), this.site, close);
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
  update({ image, site }) {
    for (const one of this.images) one.src = image;
    this.site.textContent = site;
  }

  destroy() {
    this.dialog.close();
  }
}

export default componentOf(QrCode);

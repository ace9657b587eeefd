// Takes the strokes that are meant for a canvas, and keeps them as SVG.

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
export function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/** @param {number[]} numbers */
const spelled = (...numbers) => numbers.map((number) => Number(number.toFixed(2))).join(" ");

/** It has what our painters use of a canvas. Arcs are whole, and text is centred on its place. */
export class SvgPen {
  fillStyle = "#000";
  strokeStyle = "#000";
  lineWidth = 1;
  globalAlpha = 1;
  font = "10px sans-serif";
  transform = "";
  path = "";
  /** @type {object[]} */
  saved = [];

  /** @param {SVGElement} sheet */
  constructor(sheet) {
    this.sheet = sheet;
  }

  save() {
    const { fillStyle, strokeStyle, lineWidth, globalAlpha, font, transform } = this;
    this.saved.push({ fillStyle, strokeStyle, lineWidth, globalAlpha, font, transform });
  }

  restore() {
    Object.assign(this, this.saved.pop());
  }

  /** @param {number} x @param {number} y */
  translate(x, y) {
    this.transform += `translate(${spelled(x, y)}) `;
  }

  /** @param {number} radians */
  rotate(radians) {
    this.transform += `rotate(${spelled((radians * 180) / Math.PI)}) `;
  }

  /** @param {number} x @param {number} y */
  scale(x, y) {
    this.transform += `scale(${spelled(x, y)}) `;
  }

  beginPath() {
    this.path = "";
  }

  closePath() {
    this.path += "Z";
  }

  /** @param {number} x @param {number} y */
  moveTo(x, y) {
    this.path += `M${spelled(x, y)}`;
  }

  /** @param {number} x @param {number} y */
  lineTo(x, y) {
    this.path += `${this.path ? "L" : "M"}${spelled(x, y)}`;
  }

  /** @param {number} x @param {number} y @param {number} radius */
  arc(x, y, radius) {
    this.ellipse(x, y, radius, radius);
  }

  /** @param {number} x @param {number} y @param {number} across @param {number} upwards */
  ellipse(x, y, across, upwards) {
    this.moveTo(x + across, y);
    for (const side of [-1, 1]) {
      this.path += `A${spelled(across, upwards, 0, 0, 1, x + side * across, y)}`;
    }
  }

  fill() {
    if (this.fillStyle !== "transparent") this.add("path", { d: this.path, fill: this.fillStyle });
  }

  stroke() {
    const line = { stroke: this.strokeStyle, "stroke-width": spelled(this.lineWidth) };
    this.add("path", { d: this.path, fill: "none", ...line });
  }

  /** @param {string} text @param {number} x @param {number} y */
  fillText(text, x, y) {
    const place = { x, y, dy: "0.3em", "text-anchor": "middle" };
    this.add("text", { ...place, fill: this.fillStyle, style: `font: ${this.font}` }, text);
  }

  /** @param {string} tag @param {Record<string, string | number>} attributes @param {string[]} text */
  add(tag, attributes, ...text) {
    const node = svg(tag, { ...attributes, opacity: spelled(this.globalAlpha) }, ...text);
    if (this.transform) node.setAttribute("transform", this.transform);
    this.sheet.append(node);
  }
}

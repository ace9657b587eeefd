// A panel as a file. All that it shows is copied into one SVG, of which the PNG is a picture.

import { el, themeOf } from "./dom.js";
import { paintedAsSvg } from "./marks.js";
import { svg } from "./svg_pen.js";

const PNG_SCALE = 2;
/** These belong to the pointer, not to the figure. */
const LEFT_OUT = ".aco-tools, .aco-tip, .aco-row-mark";
/** A file lacks the page's font, and a legend that was laid out for it would be cut off. */
const FONT = "Arial, Helvetica, sans-serif";
const CLEAR = "rgba(0, 0, 0, 0)";

/** XML refuses control characters, which a column's name may hold. @param {string} source */
const asXml = (source) => source.replace(/[\p{Cc}\p{Noncharacter_Code_Point}]/gu, " ");

/**
 * @typedef {{x: number, y: number, width: number, height: number}} Box Within the panel.
 * @typedef {{toImage: (figure: object, options: object) => Promise<string>}} Plotly
 */

/** @param {HTMLElement} panel @param {string} name @param {"png" | "svg"} format */
export async function saveFigure(panel, name, format) {
  const { width, height } = boxOf(panel.getBoundingClientRect(), panel);
  const size = { width: Math.round(width), height: Math.round(height) };
  const grey = svg("feColorMatrix", { type: "saturate", values: 0 });
  const figure = svg(
    "svg",
    { ...size, viewBox: `0 0 ${size.width} ${size.height}` },
    svg("filter", { id: "grey", "color-interpolation-filters": "sRGB" }, grey),
    svg("rect", { ...size, fill: themeOf(panel).paper }),
    ...(await copiesOfChildren(panel, panel)),
  );
  const source = asXml(new XMLSerializer().serializeToString(figure));
  const drawing = new Blob([source], { type: "image/svg+xml" });
  const href = URL.createObjectURL(format === "svg" ? drawing : await pngOf(source));
  el("a", { href, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {DOMRect} rect @param {Element} panel @returns {Box} */
function boxOf({ x, y, width, height }, panel) {
  const corner = panel.getBoundingClientRect();
  return { x: x - corner.x, y: y - corner.y, width, height };
}

/**
 * All is read before anything is awaited, so a player that runs on is caught at one moment.
 * @param {Element} parent @param {Element} panel @returns {Promise<Element[]>}
 */
async function copiesOfChildren(parent, panel) {
  const copies = [...parent.childNodes].map((node) => {
    if (node instanceof Text) return linesOf(node, getComputedStyle(parent), panel);
    return node instanceof HTMLElement ? copyOf(node, panel) : [];
  });
  return (await Promise.all(copies)).flat();
}

/** @param {HTMLElement} node @param {Element} panel @returns {Promise<Element[]>} */
async function copyOf(node, panel) {
  const style = getComputedStyle(node);
  if (node.matches(LEFT_OUT) || style.display === "none" || style.visibility !== "visible")
    return [];
  const box = boxOf(node.getBoundingClientRect(), panel);
  const group = svg("g", { opacity: style.opacity }, ...frameOf(box, style));
  if (style.filter.includes("grayscale")) group.setAttribute("filter", "url(#grey)");
  if (node instanceof HTMLCanvasElement) group.append(canvasOf(node, box));
  else if (node.matches(".js-plotly-plot")) group.append(await plotOf(node, box));
  else group.append(...(await copiesOfChildren(node, panel)));
  return [group];
}

/** Its background and border. @param {Box} box @param {CSSStyleDeclaration} style */
function frameOf({ x, y, width, height }, style) {
  const edge = Number.parseFloat(style.borderTopWidth);
  if (!edge && style.backgroundColor === CLEAR) return [];
  const radius = style.borderTopLeftRadius;
  const rx = Number.parseFloat(radius) * (radius.endsWith("%") ? width / 100 : 1);
  const inner = { x: x + edge / 2, y: y + edge / 2, width: width - edge, height: height - edge };
  const line = { stroke: style.borderTopColor, "stroke-width": edge };
  return [svg("rect", { ...inner, ...line, rx, fill: style.backgroundColor })];
}

/** @param {Text} node @param {CSSStyleDeclaration} style @param {Element} panel */
function linesOf(node, style, panel) {
  /** @type {(Box & {text: string})[]} */
  const lines = [];
  const range = new Range();
  for (const { 0: letter, index } of node.data.matchAll(/\s*\S/gu)) {
    range.setStart(node, index + letter.length - letter.trimStart().length);
    range.setEnd(node, index + letter.length);
    const box = boxOf(range.getBoundingClientRect(), panel);
    const line = lines.at(-1);
    if (line && box.y < line.y + line.height / 2) {
      Object.assign(line, { text: line.text + letter, width: box.x + box.width - line.x });
    } else lines.push({ ...box, text: letter.trimStart() });
  }
  const font = { "font-family": FONT, "font-size": style.fontSize };
  const looks = { ...font, "font-weight": style.fontWeight, fill: style.color };
  // Each line is fitted to the width that it has in the page's font.
  return lines.map(({ x, y, width, height, text }) => {
    const fit = { textLength: width, lengthAdjust: "spacingAndGlyphs" };
    return svg("text", { x, y: y + height / 2, dy: "0.33em", ...fit, ...looks }, text);
  });
}

/** @param {HTMLCanvasElement} canvas @param {Box} box */
function canvasOf(canvas, box) {
  const marks = paintedAsSvg(canvas);
  if (marks) return svg("g", { transform: `translate(${box.x} ${box.y})` }, marks);
  const style = `image-rendering: ${getComputedStyle(canvas).imageRendering}`;
  return svg("image", { ...box, href: canvas.toDataURL(), preserveAspectRatio: "none", style });
}

/** @param {HTMLElement} plot @param {Box} box */
async function plotOf(plot, { x, y, width, height }) {
  /** @type {Plotly} */
  const plotly = Reflect.get(window, "Plotly");
  /** @type {{font?: object}[]} */
  const [data, layout] = ["data", "layout"].map((part) => structuredClone(Reflect.get(plot, part)));
  layout.font = { ...layout.font, family: FONT };
  const options = { format: "svg", imageDataOnly: true, width, height };
  const source = await plotly.toImage({ data, layout }, options);
  const { documentElement } = new DOMParser().parseFromString(asXml(source), "image/svg+xml");
  return svg("g", { transform: `translate(${x} ${y})` }, documentElement);
}

/** @param {string} source @returns {Promise<Blob>} */
async function pngOf(source) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(source)}`;
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

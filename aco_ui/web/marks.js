// Marks on a canvas, in the shapes that Plotly has under the same names.

import { SvgPen, svg } from "./svg_pen.js";

/**
 * @typedef {object} Axis
 * @property {number} start
 * @property {number} length
 * @property {(value: number) => number} pixel
 * @property {(pixel: number) => number} value
 *
 * @typedef {object} Plot What a `Panel` tells of its plot.
 * @property {() => {width: number, height: number}} size
 * @property {() => Axis[]} axes Across and upwards.
 *
 * @typedef {object} Layer One colour of one kind of mark.
 * @property {number[]} x
 * @property {number[]} y
 * @property {number} size
 * @property {string} color
 * @property {number} opacity
 * @property {string} [symbol]
 * @property {string} [edge]
 * @property {number} [width] Of the edge, or of the lines.
 * @property {number[]} [to] A place that a line joins each mark to.
 */

/** Beyond so many marks, setting pixels is several times quicker than filling paths. */
export const CROWD = 2000;

/** @param {number[]} radii @param {number} corners @param {number} [turn] In degrees. */
const around = (radii, corners, turn = 0) =>
  Array.from({ length: corners }, (_, corner) => {
    const angle = 2 * Math.PI * (corner / corners + turn / 360);
    const radius = radii[corner % radii.length];
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  });
/** @param {number} turn */
const cross = (turn) => {
  const [one, other, inner] = [-18, 18, 45].map((by) =>
    around([by > 18 ? 0.56 : 1.3], 4, turn + by),
  );
  return one.flatMap((corner, arm) => [corner, other[arm], inner[arm]]);
};

/** @type {Record<string, number[][]>} */
const OUTLINES = {
  diamond: around([1], 4),
  square: around([1.28], 4, 45),
  "triangle-up": around([1.45], 3),
  "triangle-down": around([1.45], 3, 180),
  star: around([1.55, 0.68], 10),
  cross: cross(0),
  x: cross(45),
};

/**
 * @param {CanvasPath & CanvasDrawPath} pen
 * @param {string | undefined} symbol
 * @param {number} left @param {number} top @param {number} radius
 */
function outline(pen, symbol, left, top, radius) {
  const corners = symbol && OUTLINES[symbol];
  pen.beginPath();
  if (corners) for (const [dx, dy] of corners) pen.lineTo(left + dx * radius, top + dy * radius);
  else pen.arc(left, top, radius, 0, 2 * Math.PI);
  pen.closePath();
}

/** @typedef {(pen: CanvasRenderingContext2D) => void} Painter */

/** @type {WeakMap<HTMLCanvasElement, {axes: Axis[], painter: Painter}>} The last of each canvas. */
const paintings = new WeakMap();

/**
 * Empties the canvas and gives it the plot's size. The pen is in CSS pixels, and stays within the
 * axes. When the figure is saved, the painter is called again with an `SvgPen`.
 * @param {HTMLCanvasElement} canvas @param {Plot} plot @param {Painter} painter
 */
export function paintOn(canvas, plot, painter) {
  const [across, upwards] = plot.axes();
  const size = plot.size();
  const [width, height] = [size.width, size.height].map((n) => Math.round(n * devicePixelRatio));
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  if (pen.reset) pen.reset();
  else canvas.width = width; // the same, for Safari before 17.2
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.rect(across.start, upwards.start, across.length, upwards.length);
  pen.clip();
  painter(pen);
  paintings.set(canvas, { axes: [across, upwards], painter });
}

/** What `paintOn` last put there, as shapes. @param {HTMLCanvasElement} canvas */
export function paintedAsSvg(canvas) {
  const painting = paintings.get(canvas);
  if (!painting) return null;
  const [{ start: x, length: width }, { start: y, length: height }] = painting.axes;
  const sheet = svg("svg", { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
  painting.painter(/** @type {never} */ (new SvgPen(sheet)));
  return sheet;
}

/** @param {HTMLCanvasElement} canvas @param {Plot} plot @param {Layer[]} layers */
export function paintLayers(canvas, plot, layers) {
  paintOn(canvas, plot, (pen) => drawLayers(pen, plot.axes(), layers));
}

/** @param {CanvasRenderingContext2D} pen @param {Axis[]} axes @param {Layer[]} layers */
function drawLayers(pen, [across, upwards], layers) {
  const count = layers.reduce((sum, layer) => sum + layer.x.length, 0);
  const isCrowd = count > CROWD && !(pen instanceof SvgPen);
  if (isCrowd && layers.every((layer) => !layer.edge && !layer.to && layer.size < 12)) {
    return stamp(pen, across, upwards, layers);
  }
  for (const { x, y, size, color, opacity, symbol, edge, width = 1, to } of layers) {
    Object.assign(pen, { fillStyle: color, strokeStyle: edge ?? color, lineWidth: width });
    pen.globalAlpha = opacity;
    x.forEach((value, i) => {
      outline(pen, symbol, across.pixel(value), upwards.pixel(y[i]), size / 2);
      pen.fill();
      if (edge) pen.stroke();
      if (!to) return;
      pen.beginPath();
      pen.moveTo(across.pixel(value), upwards.pixel(y[i]));
      pen.lineTo(across.pixel(to[0]), upwards.pixel(to[1]));
      pen.stroke();
    });
  }
}

/** @type {Map<string, {dx: number, dy: number, cover: number}[]>} */
const masks = new Map();

/** The pixels that one mark covers. @param {string | undefined} symbol @param {number} radius */
function maskOf(symbol, radius) {
  const known = masks.get(`${symbol} ${radius}`);
  if (known) return known;
  const reach = Math.ceil(1.6 * radius);
  const side = 2 * reach + 1;
  const canvas = new OffscreenCanvas(side, side);
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d"));
  outline(pen, symbol, side / 2, side / 2, radius);
  pen.fill();
  const { data } = pen.getImageData(0, 0, side, side);
  const mask = Array.from({ length: side * side }, (_, at) => ({
    dx: (at % side) - reach,
    dy: Math.floor(at / side) - reach,
    cover: data[4 * at + 3] / 255,
  })).filter(({ cover }) => cover > 0.04);
  masks.set(`${symbol} ${radius}`, mask);
  return mask;
}

/** @param {string} colour As #rrggbb. */
export const channels = (colour) =>
  [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16));

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Axis} across @param {Axis} upwards @param {Layer[]} layers
 */
function stamp(pen, across, upwards, layers) {
  /** @param {number} length */
  const device = (length) => Math.floor(length * devicePixelRatio);
  const [left, top] = [device(across.start), device(upwards.start)];
  const image = new ImageData(device(across.length) || 1, device(upwards.length) || 1);
  const { data, width, height } = image;
  for (const { x, y, size, color, opacity, symbol } of layers) {
    const mask = maskOf(symbol, (size * devicePixelRatio) / 2);
    const [red, green, blue] = channels(color);
    for (let i = 0; i < x.length; i++) {
      const column = device(across.pixel(x[i])) - left;
      const row = device(upwards.pixel(y[i])) - top;
      for (const { dx, dy, cover } of mask) {
        if (column + dx < 0 || column + dx >= width || row + dy < 0 || row + dy >= height) continue;
        const at = 4 * ((row + dy) * width + column + dx);
        const added = 255 * opacity * cover;
        const alpha = added + data[at + 3] * (1 - added / 255);
        const share = added / alpha;
        data[at] += (red - data[at]) * share;
        data[at + 1] += (green - data[at + 1]) * share;
        data[at + 2] += (blue - data[at + 2]) * share;
        data[at + 3] = alpha;
      }
    }
  }
  pen.putImageData(image, left, top);
}

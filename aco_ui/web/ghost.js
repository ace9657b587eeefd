// The run before the last change, as a faint line in the convergence plot.

/** @typedef {Record<"x" | "y" | "diversity", (number | null)[]>} Ghost Over time. */

/** @param {Ghost} ghost @param {string} ink */
export function ghostTrace({ x, y }, ink) {
  const line = { color: ink, width: 4, shape: "hv" };
  return { type: "scatter", mode: "lines", name: "before", x, y, line, opacity: 0.3 };
}

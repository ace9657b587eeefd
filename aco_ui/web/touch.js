// Plotly takes a finger's drag for zooming, and a page of plots could not be scrolled.

/** @param {boolean} [zoomed] Then the finger moves the plot instead. */
export function touchLayout(zoomed = false) {
  return matchMedia("(pointer: coarse)").matches ? { dragmode: zoomed && "pan" } : {};
}

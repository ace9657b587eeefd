// Tells the styles how far down its page a player begins, so that it can end with the window.

/** @param {HTMLElement} root @returns {() => void} It stops the watching. */
export function watchOffset(root) {
  const measure = () => {
    if (!root.isConnected || root.classList.contains("aco-presenting")) return;
    let { top } = root.getBoundingClientRect();
    for (let node = root.parentElement; node; node = node.parentElement) top += node.scrollTop;
    root.style.setProperty("--top", `${Math.round(top)}px`);
  };
  // In the next frame, since the player's new height is a resize too.
  const sizes = new ResizeObserver(() => requestAnimationFrame(measure));
  sizes.observe(root.closest('[data-testid="stMainBlockContainer"]') ?? document.body);
  measure();
  return () => sizes.disconnect();
}

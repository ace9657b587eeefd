// Back and Forward move between pages, not through every setting that was tried.

/** Streamlit adds an entry for each address that Watch writes, and so for each move of a slider. */
export function keepRunsOutOfHistory() {
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const next = new URL(url ?? "", location.href);
    const isOtherRun = next.pathname === location.pathname && next.searchParams.has("set");
    if (isOtherRun) history.replaceState(state, unused, url);
    else push(state, unused, url);
  };
}

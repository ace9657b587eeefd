// Back and Forward move between pages, not through every setting that was tried.

const PRESENT = "present";
const [push, replace] = [history.pushState.bind(history), history.replaceState.bind(history)];

export const addressSaysPresent = () => new URLSearchParams(location.search).has(PRESENT);

/** @param {URL} url @param {boolean} on */
function withPresent(url, on) {
  const parts = url.search.slice(1).split("&");
  const others = parts.filter((part) => part && part.split("=")[0] !== PRESENT);
  return Object.assign(new URL(url), {
    search: [...others, ...(on ? [`${PRESENT}=1`] : [])].join("&"),
  });
}

/** @param {boolean} on */
export function sayPresent(on) {
  try {
    replace(history.state, "", withPresent(new URL(location.href), on));
  } catch {
    // A report that is shown in a preview has no address to change.
  }
}

/**
 * Streamlit adds an entry for each address that Watch or Homework writes, and so for each change.
 * It does not know when the presenter view comes or goes, so what it says of that is overruled.
 */
export function keepRunsOutOfHistory() {
  /** @param {History["pushState"]} write @returns {History["pushState"]} */
  const guarded = (write) => (state, unused, url) => {
    const [now, asked] = [new URL(location.href), new URL(url ?? "", location.href)];
    if (asked.pathname !== now.pathname) return write(state, unused, url);
    const on = addressSaysPresent();
    const next = withPresent(asked, on);
    const holdsWork = ["set", "sets", "student"].some((key) => next.searchParams.has(key));
    const addsNothing = holdsWork || next.href === withPresent(now, on).href;
    (addsNothing ? replace : write)(state, unused, next);
  };
  history.pushState = guarded(push);
  history.replaceState = guarded(replace);
}

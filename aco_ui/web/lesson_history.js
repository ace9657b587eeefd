// Learn writes its lesson into a bare address. As an entry of its own, the bare one would make
// Back stay on the same lesson.

export function keepOneEntryPerLesson() {
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) => {
    const next = new URL(url ?? "", location.href);
    if (!next.searchParams.has("lesson")) return push(state, unused, url);
    // Streamlit may write the lesson before the path, and then writes both again.
    if (!next.pathname.endsWith("/learn")) return;
    const isBare = !new URLSearchParams(location.search).has("lesson");
    if (isBare && next.pathname === location.pathname) history.replaceState(state, unused, url);
    else push(state, unused, url);
  };
}

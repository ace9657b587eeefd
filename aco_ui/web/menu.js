// In a narrow window the menu lies over the page. Streamlit closes it behind a link only where the
// browser calls itself a phone's, and never behind the choice of a lesson.

const CHOICES =
  '[data-testid="stSidebarNavLink"], .st-key-lessons :is([role="radiogroup"] label, a)';
/** Only a narrow window has the pages in its sidebar. */
const CLOSE = `[data-testid="stSidebar"]:has([data-testid="stSidebarNav"])
  [data-testid="stSidebarCollapseButton"] button`;

/** @param {MouseEvent} event */
function onClick({ target, detail }) {
  const choice = target instanceof Element && target.closest(CHOICES);
  // An arrow key clicks each lesson on its way.
  if (!choice || !(detail || choice instanceof HTMLAnchorElement)) return;
  // Later, when Streamlit has closed it if it is going to.
  setTimeout(() => /** @type {HTMLElement | null} */ (document.querySelector(CLOSE))?.click());
}

export function closeMenuAfterChoice() {
  document.addEventListener("click", onClick, true);
}

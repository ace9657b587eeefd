// The site's folder, and the addresses of its pages. Their queries are the dashboard's.

/** @type {import("./types.js").Config} */
export const config = JSON.parse(document.body.dataset.config ?? "");
export const root = new URL(config.root, location.href);

// Some servers, such as those of course systems, show no index.html for a folder.
const INDEX = location.pathname.endsWith("/index.html") ? "index.html" : "";

/** @param {string} page @param {import("./types.js").Query} query */
export function addressOf(page, query = {}) {
  const url = new URL(`./${page === "watch" ? "" : `${page}/`}${INDEX}`, root);
  url.search = String(new URLSearchParams(query)).replace(/%2C|%3A/g, decodeURIComponent);
  return url;
}

/** @param {URL | Location} url */
export function placeOf(url) {
  const [first] = url.pathname.slice(root.pathname.length).split("/");
  // Course systems sometimes escape a link twice.
  const query = Object.fromEntries(new URLSearchParams(url.search.replaceAll("&amp;", "&")));
  return { page: Object.hasOwn(config.titles, first) ? first : "watch", query };
}

/** @param {"pushState" | "replaceState"} how @param {URL} url */
export function writeAddress(how, url) {
  try {
    if (url.href !== location.href) history[how](null, "", url);
  } catch {
    // Safari refuses many changes in a short time. The next one catches up.
  }
}

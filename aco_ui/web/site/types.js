// What passes between the page and static_site/pages/app.py.

/**
 * @typedef {Record<string, string>} Query
 *
 * @typedef {{name: string, value?: any}} Action A control's new value, or one of these: "open"
 *   with a page and its query, and what a component sends, such as the player's "want".
 *
 * @typedef {{kind: string, name?: string} & Record<string, any>} Part See pages/nodes.py.
 *
 * @typedef {object} View
 * @property {string} page
 * @property {Query} query What the address is to say.
 * @property {string} title
 * @property {Part[]} side
 * @property {Part[]} messages
 * @property {Part[]} above
 * @property {{module: string, key: string, data: any} | null} component
 * @property {Part[]} below
 * @property {boolean} isBusy Whether to ask again unprompted.
 * @property {boolean} runsOwnCode
 * @property {Record<string, unknown>} lasting What is to outlast the tab.
 * @property {string} kept It restores the pages in a new worker.
 *
 * @typedef {object} Config See static_site/build.py.
 * @property {string} root From this page to the site's folder.
 * @property {string} folder
 * @property {Record<string, string>} titles By page.
 * @property {Record<string, string[]>} views The files of the stored ones, by page and query.
 * @property {Record<string, [string, number]>} engine Each file's path and size.
 * @property {string} offline The service worker.
 */

export {};

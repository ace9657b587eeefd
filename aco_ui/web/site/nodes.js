// Draws the parts of a page that static_site/pages/nodes.py describes. They are updated in place,
// so that the focus, an open fold and half-typed text all stay.

import { button, el, select, setOptions, setText } from "../dom.js";
import { addressOf } from "./addresses.js";
import { editor } from "./editor.js";

/**
 * @typedef {import("./types.js").Part} Part
 * @typedef {{send: (action: import("./types.js").Action) => void, awaits: (name: string) => boolean}} Line
 * @typedef {{node: HTMLElement, update: (part: Part) => void}} Drawn
 * @typedef {(first: Part, send: (value: unknown) => void, line: Line) => Drawn} Kind
 */

/** @type {WeakMap<HTMLElement, Map<string, Drawn>>} */
const drawnIn = new WeakMap();

/** @param {HTMLElement} parent @param {Part[]} parts @param {Line} line */
export function draw(parent, parts, line) {
  const before = drawnIn.get(parent) ?? new Map();
  /** @type {Map<string, Drawn>} */
  const now = new Map();
  for (const part of parts) {
    let key = `${part.kind} ${part.name}`;
    while (now.has(key)) key += "+";
    const { name = "" } = part;
    const drawn =
      before.get(key) ?? KINDS[part.kind](part, (value) => line.send({ name, value }), line);
    if (!(before.has(key) && "value" in part && line.awaits(name))) drawn.update(part);
    now.set(key, drawn);
  }
  for (const [key, { node }] of before) if (!now.has(key)) node.remove();
  [...now.values()].forEach(({ node }, at) => {
    if (parent.children[at] !== node) parent.insertBefore(node, parent.children[at] ?? null);
  });
  drawnIn.set(parent, now);
}

/** Text with **bold** words. @param {string} text */
const marked = (text) => text.split("**").map((words, at) => (at % 2 ? el("b", {}, words) : words));

/** @param {(part: Part) => void} update It is called only when the part has changed. */
function onChange(update) {
  let shown = "";
  /** @param {Part} part */
  return (part) => {
    if (JSON.stringify(part) !== shown) update(part);
    shown = JSON.stringify(part);
  };
}

/** @type {Record<string, Kind>} */
const KINDS = {
  title() {
    const node = el("h1");
    return { node, update: ({ text }) => setText(node, text) };
  },

  text() {
    const node = el("div");
    const update = onChange(({ text, look }) => {
      node.className = `text ${look}`;
      node.role = ["success", "info", "busy"].includes(look) ? "status" : null;
      const className = look === "busy" ? "aco-busy" : "";
      const paragraphs = String(text).split("\n\n");
      node.replaceChildren(...paragraphs.map((words) => el("p", { className }, ...marked(words))));
    });
    return { node, update };
  },

  message() {
    const node = el("p");
    const update = onChange(({ text, look }) => {
      Object.assign(node, { className: look, textContent: text });
      node.role = look === "printed" ? null : "alert";
      if (look === "error") queueMicrotask(() => node.scrollIntoView({ block: "nearest" }));
    });
    return { node, update };
  },

  table() {
    const node = el("table");
    /** @param {string} tag @param {string[]} cells */
    const row = (tag, cells) => el("tr", {}, ...cells.map((text) => el(tag, {}, ...marked(text))));
    const update = onChange(({ rows: [headings, ...rows] }) =>
      node.replaceChildren(row("th", headings), ...rows.map(row.bind(null, "td"))),
    );
    return { node, update };
  },

  row({ name }, _, line) {
    const node = el("div", { className: `row ${name}` });
    return { node, update: ({ children }) => draw(node, children, line) };
  },

  fold({ name, floats }, _, line) {
    const [summary, body] = [
      el("summary", { className: floats ? "aco-button" : "" }),
      el("div", { className: "content" }),
    ];
    const node = el("details", { className: `${name} ${floats ? "floats" : ""}` }, summary, body);
    node.ontoggle = () => node.open && !floats && node.scrollIntoView({ block: "nearest" });
    return {
      node,
      update({ label, children }) {
        setText(summary, label);
        draw(body, children, line);
      },
    };
  },

  link() {
    const node = el("a", { className: "inside" });
    const update = onChange(({ label, page, query, here }) => {
      Object.assign(node, { textContent: label, href: addressOf(page, query) });
      node.ariaCurrent = here ? "page" : null;
    });
    return { node, update };
  },

  address() {
    const text = el("code");
    // In a frame, or without TLS, the clipboard's own interface is closed.
    const copy = button(
      "Copy the link",
      () => {
        getSelection()?.selectAllChildren(text);
        setText(copy, document.execCommand("copy") ? "Copied" : "Selected; now copy it");
      },
      "",
      "aco-primary",
    );
    const update = onChange(({ page, query }) => {
      setText(text, addressOf(page, query).href);
      setText(copy, "Copy the link");
    });
    return { node: el("div", { className: "address" }, text, copy), update };
  },

  button({ label, meaning }, send) {
    return { node: button(label, () => send(true), meaning), update() {} };
  },

  toggle({ label }, send) {
    const box = el("input", { type: "checkbox", onchange: () => send(box.checked) });
    const node = el("label", { className: "toggle" }, box, label);
    return {
      node,
      update({ value, meaning, idle }) {
        Object.assign(box, { checked: value, disabled: idle });
        node.title = meaning;
      },
    };
  },

  slider({ label }, send) {
    const [shown, about] = [el("span"), el("small")];
    const input = el("input", { type: "range", "aria-label": label });
    let isHeld = false;
    input.oninput = () => setText(shown, input.value);
    input.onchange = () => send(Number(input.value));
    input.onpointerdown = () => {
      isHeld = true;
    };
    // Space and the arrows belong to the player again once the pointer lets go.
    input.onpointerup = input.onpointercancel = () =>
      setTimeout(() => {
        isHeld = false;
        input.blur();
      });
    return {
      node: el("label", { className: "slider" }, el("b", {}, label, shown), about, input),
      update({ min, max, step, value, meaning, idle }) {
        if (isHeld) return;
        Object.assign(input, { min, max, step, value, disabled: idle });
        setText(shown, String(value));
        setText(about, meaning);
      },
    };
  },

  field({ name, label, placeholder, meaning, numeric }, send) {
    const input = el("input", {
      type: numeric ? "number" : "text",
      name,
      placeholder,
      autocomplete: "off",
    });
    let isTyping = false;
    input.oninput = () => {
      isTyping = true;
    };
    input.onchange = input.onblur = () => {
      if (isTyping) send(input.value);
      isTyping = false;
    };
    return {
      node: el("label", { className: "field", title: meaning }, el("span", {}, label), input),
      update({ value }) {
        if (!isTyping && input.value !== value) input.value = value;
      },
    };
  },

  menu({ label, labelled }, send) {
    const menu = select(label, [], send);
    const list = onChange((options) => setOptions(menu, options));
    return {
      node: el("label", { className: "menu" }, labelled ? label : null, menu),
      update({ options, value }) {
        list(options);
        if (menu.value !== value) menu.value = value;
      },
    };
  },

  choices({ name }, send) {
    const [legend, list] = [el("legend"), el("div", { className: "row" })];
    /** @type {Map<string, {input: HTMLInputElement, words: HTMLElement}>} */
    const radios = new Map();
    return {
      node: el("fieldset", { className: name }, legend, list),
      update({ label, options, value }) {
        setText(legend, label);
        const keys = Object.keys(Object.fromEntries(options));
        if (String(keys) !== String([...radios.keys()])) {
          radios.clear();
          list.replaceChildren();
        }
        for (const [key, text] of options) {
          const radio = radios.get(key) ?? {
            input: el("input", { type: "radio", name, onchange: () => send(key) }),
            words: el("span"),
          };
          if (!radios.has(key)) list.append(el("label", {}, radio.input, radio.words));
          radios.set(key, radio);
          setText(radio.words, text);
          radio.input.checked = key === value;
        }
      },
    };
  },

  editor,
};

// The box for a student's rule. Its text is kept in this browser, and is run only by its button.

import { button, el } from "../dom.js";
import { keep, recall } from "./storage.js";

/** @param {import("./types.js").Part} first @param {(code: string) => void} run */
export function editor(first, run) {
  /** @type {HTMLTextAreaElement} */
  const box = el("textarea", {
    "aria-label": "Your rule, in Python",
    spellcheck: false,
    wrap: "off",
    autocapitalize: "off",
    value: recall("localStorage", "rule") || first.value,
  });
  const numbers = el("div", { className: "numbers", "aria-hidden": "true" });
  /** @type {number | null} */
  let faultyLine = null;
  let lastRun = "";
  const number = () => {
    const lines = box.value.split("\n");
    const marked = box.value === lastRun ? faultyLine : null;
    box.rows = lines.length;
    numbers.replaceChildren(
      ...lines.map((_, at) => el(at + 1 === marked ? "mark" : "span", {}, at + 1)),
    );
  };
  const send = () => {
    [lastRun, faultyLine] = [box.value, null];
    run(box.value);
  };
  box.oninput = () => {
    keep("localStorage", "rule", box.value);
    number();
  };
  // Tab is left to move the focus. Unlike a new value, insertText can be undone.
  box.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) return send();
    const line = box.value.slice(0, box.selectionStart).split("\n").at(-1) ?? "";
    const indent = `${line.match(/^ */)?.[0]}${line.trimEnd().endsWith(":") ? "    " : ""}`;
    document.execCommand("insertText", false, `\n${indent}`);
  };
  const example = button(
    "Back to the example",
    () => {
      box.focus();
      box.select();
      document.execCommand("insertText", false, first.value);
    },
    "Ctrl+Z brings your own text back",
  );
  const buttons = el(
    "div",
    { className: "row" },
    button(first.label, send, "Ctrl+Enter", "aco-primary"),
    example,
  );
  number();
  return {
    node: el(
      "div",
      { className: "editor" },
      el("div", { className: "code" }, numbers, box),
      buttons,
    ),
    /** @param {import("./types.js").Part} part */
    update({ line }) {
      if (line === faultyLine) return;
      faultyLine = line;
      number();
    },
  };
}

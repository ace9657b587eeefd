// Small helpers for building controls. Text always goes in as text, never as markup.

export function el(tag, properties = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role") node.setAttribute(name, value);
    else node[name] = value;
  }
  node.append(...children.filter((child) => child != null));
  return node;
}

export function button(text, onclick, title = "", className = "") {
  return el("button", { type: "button", onclick, title, className: `aco-button ${className}` }, text);
}

export function iconButton(path, title, onclick) {
  const node = button("", onclick, title, "aco-icon");
  node.setAttribute("aria-label", title);
  node.innerHTML = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${path}"/></svg>`;
  return node;
}

export function select(name, options, onchange) {
  const node = el("select", { "aria-label": name, onchange: () => onchange(node.value) });
  // After a choice with the mouse, space and End must mean the player again.
  node.onpointerdown = () => node.addEventListener("change", () => node.blur(), { once: true });
  setOptions(node, options);
  return node;
}

export function setOptions(node, options, value = node.value) {
  node.replaceChildren(...options.map(([key, text]) => el("option", { value: key }, text)));
  if (options.some(([key]) => String(key) === String(value))) node.value = value;
}

export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

export function short(value, digits = 5) {
  if (value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e12)) return value.toExponential(digits - 1);
  return value.toLocaleString("en-US", { maximumSignificantDigits: digits });
}

export function themeOf(node) {
  const style = getComputedStyle(node);
  const [red, green, blue] = (style.color.match(/[\d.]+/g) ?? []).map(Number); // none once detached
  const dark = red + green + blue > 380;
  const paper = style.getPropertyValue("--st-background-color").trim() || (dark ? "#12181b" : "#fff");
  const size = Math.round(parseFloat(style.fontSize) * 0.87);
  return { dark, ink: style.color, paper, font: { color: style.color, family: style.fontFamily, size } };
}

export const calm = () => matchMedia("(prefers-reduced-motion: reduce)").matches;

// Shortcuts must not take keys from a control that uses them itself.
export function isShortcut(event, scrubber) {
  if (event.ctrlKey || event.metaKey || event.altKey || event.defaultPrevented) return false;
  if (event.key === "Escape" || event.target === scrubber) return true;
  if (event.target.matches?.("[type=range]")) return !/^(Arrow|Home|End)/.test(event.key);
  if (event.target.matches?.(".aco-player select")) return event.key.toLowerCase() === "p";
  if (event.target.matches?.("[type=checkbox], [type=radio]") && !event.target.closest("[role=dialog]")) {
    return event.target.type === "radio" ? !event.key.startsWith("Arrow") && (event.key !== " " || event.target.checked) : event.key !== " ";
  }
  const typing = "input, select, textarea, dialog, [role=slider], [role=combobox], [role=tab], [role=radio], [role=dialog], [role=menu]";
  return !event.target.closest?.(event.key === " " ? `${typing}, button, summary` : typing);
}

// Page Down or Up, unless an open list or a box of text needs it.
export function isClicker(event) {
  if (event.ctrlKey || event.metaKey || event.altKey || !["PageDown", "PageUp"].includes(event.key)) return false;
  return !event.target.closest?.("textarea, dialog, [role=dialog], [role=menu], [role=listbox], [role=combobox][aria-expanded=true]");
}

// Keeps one instance for each place that Streamlit mounts a component in.
export function componentOf(Widget) {
  const instances = new WeakMap();
  return (context) => {
    const { parentElement, data } = context;
    if (!instances.has(parentElement)) {
      const root = parentElement.appendChild(el("div", { className: "aco" }));
      const slot = { root, gone: false };
      slot.widget = loadPlotly(data.plotly).then(() => (slot.gone ? null : new Widget(root)));
      slot.widget.catch((error) => setText(root, error.message));
      instances.set(parentElement, slot);
    }
    const slot = instances.get(parentElement);
    slot.widget.then((widget) => slot.gone || widget.update(data, context), () => {});
    return () => {
      if (parentElement.isConnected) return;
      slot.gone = true;
      slot.widget.then((widget) => widget?.destroy(), () => {});
      slot.root.remove();
      instances.delete(parentElement);
    };
  };
}

function loadPlotly(src) {
  window.acoPlotly ??= new Promise((onload, reject) => {
    const onerror = () => {
      window.acoPlotly = null;
      reject(new Error("The charts could not be loaded. Check the connection and reload the page."));
    };
    document.head.append(el("script", { src, onload, onerror }));
  });
  return window.acoPlotly;
}

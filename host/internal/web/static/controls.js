// A control with a data-key shows that setting, and writes to it. It holds nothing of its own.

import { element, options, redraw } from "./dom.js";
import { fields, numberKinds, sections } from "./fields.js";
import { change, get, list, set, state } from "./state.js";
import { headed } from "./table.js";
import { limitOf, quoted } from "./words.js";

export function control({ key, label, kind = "", choices, placeholder = "", note }) {
  const dataset = { key, kind };
  if (kind === "tick") return element("label", { className: "tick" }, element("input", { type: "checkbox", dataset }), ` ${label}`);
  let input = element("input", { dataset, placeholder, autocomplete: "off", spellcheck: false });
  if (kind === "lines") input = element("textarea", { dataset, placeholder, rows: 3 });
  if (choices) input = element("select", { dataset }, ...options(choices));
  return element("label", {}, label, input, note && element("small", {}, note));
}

// What is no number stays as it was typed, for checkNumbers to name.
function valueOf(input) {
  const text = input.value.trim();
  if (input.type === "checkbox") return input.checked && (input.dataset.whenTicked ?? true);
  if (input.dataset.kind === "lines") return text.split("\n").filter((line) => line.trim() !== "");
  const isDecimal = /^-?(\d+\.?\d*|\.\d+)(e[-+]?\d\d?)?$/i.test(text);
  return input.dataset.kind in numberKinds && isDecimal ? Number(text) : text;
}

function show(input) {
  const value = get(input.dataset.key) ?? "";
  if (input.type === "checkbox") {
    input.checked = Boolean(value);
    return;
  }
  const isLacking = input.options && ![...input.options].some((option) => option.value === value);
  if (isLacking) input.append(...options([[value, value]]));
  // What is being typed, such as "0.", is left alone while it means the same.
  if (String(valueOf(input)) !== String(value)) input.value = [value].flat().join("\n");
}

function withColumns(field) {
  if (field.kind !== "column") return field;
  return { ...field, choices: [["", field.none], ...headed().map(({ name }) => [name, name])] };
}

export function drawControls() {
  for (const container of document.querySelectorAll("[data-fields]")) {
    const shown = sections[container.dataset.fields].filter(({ needs }) => !needs || get(needs)).map(withColumns);
    redraw(container, shown, () => shown.map(control));
  }
  document.querySelectorAll("[data-key]").forEach(show);
}

function checkNumber({ label, kind }, value) {
  const [isValid, wanted] = numberKinds[kind] ?? [];
  if (value !== undefined && isValid && !isValid(value)) throw new Error(`${label} must be ${wanted}.`);
}

export function checkNumbers() {
  for (const field of fields.values()) checkNumber({ ...field, label: quoted(field.label) }, get(field.key));
  list("criteria").forEach((criterion, i) => {
    const { key, kind } = limitOf(criterion);
    if (criterion[key] === "") throw new Error(`Criterion ${i + 1} needs a limit.`);
    checkNumber({ kind, label: `The limit of criterion ${i + 1}` }, criterion[key]);
  });
}

function write({ target }) {
  const { key, isLimit } = target.dataset;
  if (!key || String(valueOf(target)) === String(get(key) ?? "")) return;
  change(() => {
    const [, index, limit] = key.split(".");
    // A limit's key says what the criterion is about, so it stays while the field is empty.
    if (isLimit) state.settings.criteria[index][limit] = valueOf(target);
    else set(key, valueOf(target));
  });
}

// A browser that fills a field in may send only one of the two.
document.addEventListener("input", write);
document.addEventListener("change", write);

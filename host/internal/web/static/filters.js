// The filters of the release or of a criterion, and the dialog in which one is made.

import { button, byId, element, options, redraw } from "./dom.js";
import { change, list, removeAt, set } from "./state.js";
import { columnNamed, hasValue, headed, isLoaded } from "./table.js";
import { filterWords, parseFilter, quoted } from "./words.js";

// Says why a filter may not apply to this file, or returns "".
export function astray(text) {
  const { column: name, values } = parseFilter(text);
  const column = columnNamed(name);
  if (!column) return headed().length > 0 ? `this file has no column ${quoted(name)}` : "";
  if (column.partial || hasValue(column, values.join("|"))) return "";
  const absent = values.filter((value) => value !== "" && !value.includes("*") && !hasValue(column, value));
  return absent.length > 0 ? `no row of this file has ${absent.map(quoted).join(" or ")}` : "";
}

export const filtersAt = (key) => list(key).map((text) => ({ text, fault: astray(text) }));

export function chip(words, fault, onclick, { ariaLabel, className = "" }) {
  const node = button(words, onclick, { className: `chip ${className} ${fault ? "astray" : ""}`, ariaLabel: `${ariaLabel}: ${words} ${fault}`.trim() });
  if (fault) node.append(element("strong", {}, ` (${fault})`));
  return node;
}

export function filterChips(key, adding) {
  const chips = filtersAt(key).map(({ text, fault }, i) => chip(filterWords(parseFilter(text)), fault, () => open(key, i), { ariaLabel: "Change" }));
  return [...chips, button(adding, () => open(key, list(key).length), { className: "add-filter", disabled: headed().length === 0 })];
}

// The filter that the dialog is making, and where it will go.
let draft = null;

function open(key, index) {
  const text = list(key)[index];
  const isWorthFiltering = (column) => column.tally?.length > 1 && column.tally[0].rows > 1;
  const first = headed().find((column) => /priority|severity/i.test(column.name)) ?? headed().find(isWorthFiltering) ?? headed()[0];
  draft = { key, index, ...(text ? parseFilter(text) : { column: first.name, keeps: true, values: [] }) };
  byId("filter-search").value = "";
  drawDialog();
  byId("filter").showModal();
}

function valueBox({ text, rows }) {
  const onchange = ({ target }) => {
    draft.values = target.checked ? [...draft.values, text] : draft.values.filter((value) => value !== text);
    drawSummary();
  };
  const box = element("input", { type: "checkbox", value: text, checked: draft.values.includes(text), onchange });
  return element("label", { className: "tick" }, box, ` ${text || "(empty)"} `, element("span", { className: "note" }, rows ? `${rows}` : "as typed"));
}

function drawDialog() {
  const mostShown = 200;
  const typed = byId("filter-search").value.trim();
  const matches = (text) => text.toLowerCase().includes(typed.toLowerCase());
  const found = headed().filter((column) => matches(column.name) || column.tally?.some(({ text }) => matches(text)));
  const isElsewhere = found.length > 0 && !found.includes(columnNamed(draft.column));
  if (isElsewhere && typed && draft.values.length === 0) draft.column = found[0].name;
  const names = [...new Set([draft.column, ...found.map(({ name }) => name)])];
  byId("filter-column").replaceChildren(...options((typed || !columnNamed(draft.column) ? names : found.map(({ name }) => name)).map((name) => [name, name])));
  byId("filter-column").value = columnNamed(draft.column)?.name ?? draft.column;

  const tally = columnNamed(draft.column)?.tally ?? [];
  const shown = tally.filter(({ text }) => matches(draft.column) || matches(text));
  const unlisted = [...new Set([...draft.values, typed])].filter((text) => text !== "" && !tally.some((value) => value.text === text));
  const isMeantAsTyped = (text) => draft.values.includes(text) || shown.length === 0;
  byId("filter-values").replaceChildren(
    ...[...unlisted.filter(isMeantAsTyped).map((text) => ({ text })), ...shown.slice(0, mostShown)].map(valueBox),
    element("p", { className: "note" }, shown.length > mostShown ? "Search to see more. " : "", "A value that you type may have * for any text."));
  byId(draft.keeps ? "filter-only" : "filter-but").checked = true;
  drawSummary();
}

function drawSummary() {
  const isAmbiguous = draft.values.length > 1 && draft.values.some((value) => value.includes("|"));
  let words = draft.values.length > 0 ? `Keep the rows where ${filterWords(draft)}.` : "With nothing ticked, all rows are kept.";
  if (isAmbiguous) words = "A value with | in it can only be chosen alone.";
  byId("filter-words").textContent = words;
  byId("filter-done").disabled = isAmbiguous;
}

function keep({ key, index, column, keeps, values }) {
  if (values.length === 0) removeAt(key, index);
  else set(key, list(key).toSpliced(index, 1, `${column}${keeps ? "=" : "!="}${values.join("|")}`));
}

export function drawFilters() {
  byId("rows").ariaBusy = String(!isLoaded());
  redraw(byId("filters"), [filtersAt("input.where"), headed().length], () => filterChips("input.where", "Filter the rows"));
}

byId("filter-search").addEventListener("input", drawDialog);
byId("filter-column").addEventListener("change", ({ target }) => {
  Object.assign(draft, { column: target.value, values: [] });
  drawDialog();
});
for (const id of ["filter-only", "filter-but"]) {
  byId(id).addEventListener("change", () => {
    draft.keeps = byId("filter-only").checked;
    drawSummary();
  });
}
byId("filter-cancel").addEventListener("click", () => byId("filter").close());
byId("filter").addEventListener("submit", (event) => {
  event.preventDefault();
  byId("filter").close(); // first, so that the focus is back where it was when the page is drawn
  change(() => keep(draft));
});

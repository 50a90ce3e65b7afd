// Shows how the file was read, and lets the user pick another way.

import { button, byId, element, options, redraw } from "./dom.js";
import { roles } from "./fields.js";
import { append, change, get, list, set, state, useSheet } from "./state.js";
import { columnNamed, columns, reading, sheets } from "./table.js";
import { allWords, inPageWords } from "./words.js";

function picker(choices, value, pick, properties = {}) {
  const select = element("select", { ...properties, onchange: () => change(() => pick(select.value)) }, ...options(choices));
  select.value = value;
  return select;
}

function drawSheets() {
  const names = sheets().map(({ sheet }) => sheet);
  redraw(byId("sheets"), [names, get("input.sheet")], () => [
    names.length > 1 && element("label", {}, "Worksheet", picker([["", "all"], ...names.map((name) => [name, name])], get("input.sheet") ?? "", useSheet, { id: "sheet" })),
  ]);
}

// Several columns of counts are added up, in one line such as count=A+B.
function mappings() {
  return list("input.columns").flatMap((line) => {
    const [role, named = ""] = line.split(/=(.*)/);
    return (role === "count" && !columnNamed(named) ? named.split("+") : [named]).map((reference) => ({ role, reference }));
  });
}

function rolePicker({ name }, i) {
  const number = String(i + 1);
  const isOwn = ({ reference }) => reference === number || reference === name;
  const role = mappings().find(isOwn)?.role ?? (list("input.covariates").includes(name) ? "effort" : "");
  const pick = (picked) => {
    const kept = mappings().filter((mapping) => !isOwn(mapping));
    if (picked in roles) kept.push({ role: picked, reference: columnNamed(name) === columns()[i] ? name : number });
    const counts = kept.filter((mapping) => mapping.role === "count").map(({ reference }) => reference);
    set("input.columns", kept.filter((mapping) => mapping.role !== "count").map((mapping) => `${mapping.role}=${mapping.reference}`));
    if (counts.length > 0) append("input.columns", `count=${counts.join("+")}`);
    set("input.covariates", list("input.covariates").filter((other) => other !== name));
    if (picked === "effort") append("input.covariates", name);
  };
  return picker([["", "(detect)"], ...Object.entries(roles), ["effort", "test effort"]], role, pick, { ariaLabel: `What ${name || number} holds` });
}

function drawGrid() {
  const tops = columns().map(({ name, cells }) => [name, cells]);
  byId("preview").hidden = tops.length === 0;
  redraw(byId("grid"), [tops, get("input.columns"), get("input.covariates")], () => {
    const headings = columns().map((column, i) => element("th", { scope: "col" }, column.name || String(i + 1), rolePicker(column, i)));
    const depth = Math.max(0, ...columns().map(({ cells }) => cells.length));
    const rows = Array.from({ length: depth }, (_, i) => element("tr", {}, ...columns().map(({ cells }) => element("td", {}, cells[i]))));
    return [element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows)];
  });
}

// A standing is "open", "closed", or "" to leave it to srgm.
export function sortStatus(status, standing) {
  for (const each of ["open", "closed"]) {
    const key = `input.statuses.${each}`;
    set(key, list(key).filter((other) => other.toLowerCase() !== status.toLowerCase()));
    if (each === standing) append(key, status);
  }
}

function statusPicker({ text, rows }) {
  const standing = ["open", "closed"].find((each) => list(`input.statuses.${each}`).some((status) => status.toLowerCase() === text.toLowerCase()));
  const choices = [["", "as srgm reads it"], ["open", "open"], ["closed", "closed"]];
  return element("label", {}, `${text} (${rows})`, picker(choices, standing ?? "", (picked) => sortStatus(text, picked), { ariaLabel: `Status ${text}` }));
}

function drawStatuses() {
  const mostStatuses = 60;
  const heading = reading().readings?.find((each) => each.status_column)?.status_column ?? "";
  const statuses = (columnNamed(heading)?.tally ?? []).filter(({ text }) => text !== "").slice(0, mostStatuses);
  byId("statuses").hidden = statuses.length === 0;
  redraw(byId("status-list"), [statuses, get("input.statuses")], () => statuses.map(statusPicker));
}

// A choice holds the settings to add, by their keys under input.
function choiceButton({ gives, flags: _, ...added }) {
  const entries = Object.entries(added).map(([name, value]) => [`input.${name}`, value]);
  const answer = () => {
    const before = structuredClone(get("input"));
    for (const [key, value] of entries) set(key, Array.isArray(value) ? [...list(key), ...value] : value);
    state.beforeAnswer = { before, after: JSON.stringify(get("input")) };
    byId("readings").focus();
  };
  const node = button(entries.flatMap(([key, value]) => allWords(key, value)).join("; "), () => change(answer), { className: "choice" });
  node.append(element("small", { className: "label" }, `This gives ${gives}.`));
  return node;
}

function drawReadings() {
  const { error, isCurrent, readings = error ? [{ text: error, refused: true }] : [] } = reading();
  const canUndo = state.beforeAnswer?.after === JSON.stringify(get("input") ?? {});
  byId("readings").ariaBusy = String(!isCurrent);
  redraw(byId("readings"), [readings, canUndo, columns().length], () => {
    const notes = new Set(readings.flatMap((each) => each.notes ?? []));
    const question = readings.find((each) => each.choices);
    const line = (each) => element("p", { className: each.refused ? "refused" : "" }, inPageWords(each.text), each === question && ". Pick the right reading:");
    if (readings.some((each) => each.refused) && columns().length > 0) byId("preview").open = true;
    return [
      ...readings.map(line),
      question && element("p", { className: "actions" }, ...question.choices.map(choiceButton)),
      ...[...notes].map((note) => element("p", { className: "note" }, `Note: ${inPageWords(note)}.`)),
      canUndo && element("p", {}, button("Undo that answer", () => change(() => set("input", state.beforeAnswer.before)), { id: "undo" })),
    ];
  });
  // An answer to an earlier question must not be added to later settings.
  for (const choice of byId("readings").querySelectorAll(".choice")) choice.disabled = !isCurrent;
}

export function drawReading() {
  drawSheets();
  drawReadings();
  drawGrid();
  drawStatuses();
}

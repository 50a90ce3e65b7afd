"use strict";

// Shows how a file was read, and lets the user pick another way. The pickers only
// write to the form's fields, which are the one record of the settings.

const byId = (id) => document.getElementById(id);
const form = byId("form");
const field = (name) => form.elements[name];

// Text from files and plugins is only ever set as text.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const roles = {
  "": "(detect)", time: "failure times", gap: "times between", count: "failures in each", cumulative: "failures so far", duration: "interval lengths",
  runs: "runs", date: "dates", closed: "closing dates, or bugs fixed", status: "status", system: "system", event: "event", effort: "test effort", by: "analyse apart",
};
let sheets = []; // the top of each table in the file

const lines = (name) => field(name).value.split("\n").filter((line) => line.trim() !== "");

function replaceLines(name, drop, ...added) {
  field(name).value = [...lines(name).filter((line) => !drop(line)), ...added].join("\n");
}

// What was picked in one file means nothing in the next.
function forgetPicks() {
  const picks = ["columns", "where", "by", "sheet", "as", "skip_rows", "transpose", "header_row", "covariates", "effort", "effort_cost"];
  if (byId("readings").hasChildNodes()) for (const name of picks) field(`input.${name}`).value = "";
  sheets = [];
  byId("grid").replaceChildren();
}

function picker(label, options, value, pick) {
  const select = element("select", { ariaLabel: label }, ...options.map(([value, text]) => element("option", { value }, text)));
  select.value = value;
  select.addEventListener("change", () => {
    pick(select.value);
    read();
  });
  return select;
}

// Several columns of counts are added up, in one line such as count=A+B.
function rolePicker(name) {
  const mappings = () => lines("input.columns").flatMap((line) => {
    const [role, heading] = line.split(/=(.*)/);
    return (role === "count" && heading !== name ? heading.split("+") : [heading]).map((part) => ({ role, heading: part }));
  });
  const mapped = mappings().find((m) => m.heading === name)?.role;
  const now = mapped ?? (lines("input.covariates").includes(name) ? "effort" : field("input.by").value === name ? "by" : "");
  return picker(`What ${name} holds`, Object.entries(roles), now, (role) => {
    const kept = mappings().filter((m) => m.heading !== name);
    if (!["", "effort", "by"].includes(role)) kept.push({ role, heading: name });
    const counts = kept.filter((m) => m.role === "count").map((m) => m.heading);
    const others = kept.filter((m) => m.role !== "count").map((m) => `${m.role}=${m.heading}`);
    replaceLines("input.columns", () => true, ...others, ...(counts.length > 0 ? [`count=${counts.join("+")}`] : []));
    replaceLines("input.covariates", (line) => line === name, ...(role === "effort" ? [name] : []));
    if (role === "by" || field("input.by").value === name) field("input.by").value = role === "by" ? name : "";
  });
}

function filterPicker(name, values) {
  const filters = (line) => line.startsWith(`${name}=`);
  const options = values.filter((value) => value !== "").map((value) => [`${name}=${value}`, `only ${value}`]);
  return picker(`Which rows to keep, by ${name}`, [["", "all rows"], ...options], lines("input.where").find(filters) ?? "", (rule) => {
    replaceLines("input.where", filters, ...(rule ? [rule] : []));
  });
}

function showGrid() {
  const { columns } = sheets.find((s) => s.sheet === field("input.sheet").value) ?? sheets[0];
  const isWords = (c) => c.values?.length > 1 && c.values.some((value) => /^\D/.test(value));
  const heading = (c, i) => {
    const name = c.name || String(i + 1);
    return element("th", { scope: "col" }, name, rolePicker(name), ...(isWords(c) ? [filterPicker(name, c.values)] : []));
  };
  const rows = Array.from({ length: Math.max(0, ...columns.map((c) => c.cells.length)) }, (_, i) => element("tr", {}, ...columns.map((c) => element("td", {}, c.cells[i] ?? ""))));
  const pickers = () => [...byId("grid").querySelectorAll("select")];
  const focused = pickers().indexOf(document.activeElement);
  byId("grid").replaceChildren(element("thead", {}, element("tr", {}, ...columns.map(heading))), element("tbody", {}, ...rows));
  pickers()[focused]?.focus();
}

// A choice holds the settings to add, by their keys in srgm.yaml.
function choiceButton({ gives, flags, ...added }) {
  return element("button", {
    type: "button",
    onclick() {
      for (const [key, value] of Object.entries(added)) {
        if (Array.isArray(value)) replaceLines(`input.${key}`, () => false, ...value);
        else field(`input.${key}`).value = String(value);
      }
      if (added.transpose || added.header_row || added.skip_rows) sheets = [];
      byId("readings").focus();
      read();
    },
  }, `Read as ${gives} `, element("small", {}, flags));
}

function showReadings({ readings, previews }) {
  const notes = new Set(readings.flatMap((r) => r.notes ?? []));
  const refused = readings.find((r) => r.refused);
  byId("readings").replaceChildren(
    ...readings.map((r) => element("p", { className: r.refused ? "refused" : "" }, r.choices ? `${r.text}. Pick the right reading:` : r.text)),
    ...(refused?.choices ? [element("p", { className: "actions" }, ...refused.choices.map(choiceButton))] : []),
    ...[...notes].map((note) => element("p", { className: "note" }, `Note: ${note}.`)));
  if (sheets.length === 0 && previews) {
    sheets = previews;
    byId("sheet").replaceChildren(element("option", { value: "" }, "all"), ...sheets.map(({ sheet = "" }) => element("option", { value: sheet }, sheet)));
  } else if (previews) {
    sheets = sheets.map((known) => previews.find((p) => p.sheet === known.sheet) ?? known);
  }
  byId("sheets").hidden = sheets.length < 2;
  byId("preview").hidden = sheets.length === 0;
  if (sheets.length > 0) showGrid();
  if (refused) byId(sheets.length > 0 ? "preview" : "reading-options").open = true;
}

byId("sheet").addEventListener("change", ({ target }) => {
  field("input.sheet").value = target.value;
  read();
});

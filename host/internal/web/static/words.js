// Puts settings, and the server's messages about them, in the page's own words.

import { fields, limits, roles } from "./fields.js";
import { state } from "./state.js";
import { columns } from "./table.js";

export const labelOf = (key) => fields.get(key)?.label ?? key.replaceAll(/[._]/g, " ");

export const quoted = (text) => `“${text}”`;

export function parseFilter(text) {
  const [, column = text, not, values = ""] = text.match(/^(.*?)(!?)=(.*)$/s) ?? [];
  return { column: column.trim(), keeps: !not, values: values.split("|").map((value) => value.trim()) };
}

export function filterWords({ column, keeps, values }) {
  return `${column} ${keeps ? "is" : "is not"} ${values.map((value) => value || "empty").join(" or ")}`;
}

// A column may be named by its number, and counts may be those of several columns.
function columnWords(mapping) {
  const [role, named = ""] = mapping.split(/=(.*)/);
  const isHeading = columns().some((column) => column.name === named);
  const names = (isHeading ? [named] : named.split("+")).map((name) => (isHeading ? name : columns()[name - 1]?.name) || name);
  return `${names.map(quoted).join(" + ")} holds ${roles[role] ?? role}`;
}

export const limitOf = (criterion) => limits.find(({ key }) => key in criterion) ?? limits[0];

function criterionWords(criterion) {
  const { key, label, kind, span } = limitOf(criterion);
  const parts = [kind === "tick" ? label : `${label} ${criterion[key] === "" ? "…" : criterion[key]}`];
  if (span && criterion[span[0]]) parts.push(`${span[1].toLowerCase()} ${criterion[span[0]]}`);
  parts.push(...(criterion.where ?? []).map((text) => `where ${filterWords(parseFilter(text))}`));
  if (criterion.clock) parts.push("by the calendar");
  if (criterion.advisory) parts.push("advisory");
  if (criterion.accept) parts.push(`with ${criterion.accept.join(", ")} settled`);
  return `${criterion.name ?? "Criterion"}: ${parts.join(", ")}`;
}

function modelWords({ name, label, options = {} }) {
  const chosen = Object.entries(options).map(([option, value]) => `${option} = ${value}`);
  return `Model: ${[label ? `${label} (${name})` : name, ...chosen].join(", ")}`;
}

// Words one setting, or one item of a setting that is a list.
export function settingWords(key, value) {
  switch (key) {
    case "input.where":
      return `Rows: ${filterWords(parseFilter(value))}`;
    case "input.columns":
      return columnWords(value);
    case "criteria":
      return criterionWords(value);
    case "models":
      return modelWords(value);
  }
  if (value === true) return labelOf(key);
  const choice = fields.get(key)?.choices?.find(([each]) => each === value)?.[1];
  return `${labelOf(key)}: ${choice ?? (typeof value === "object" ? JSON.stringify(value) : value)}`;
}

export const allWords = (key, value) => [value].flat().map((item) => settingWords(key, item));

// Quoted text is matched too, since it is the user's own and stays as it is.
const citation = new RegExp(String.raw`"(?:\\.|[^"\\])*"|\B--([a-z][a-z-]*)(?: DATE\b)?|\b(${limits.map(({ key }) => key).join("|")})\b`, "g");

export function inPageWords(message) {
  return message
    .replace(/^the settings: line (\d+): a criterion/, "Criterion $1")
    .replace(/^the settings: (line \d+: )?/, "")
    .replace(citation, (cited, flag, limit) => {
      if (limit) return labelOf(`gate.${limit}`).toLowerCase();
      const key = state.catalogue.keys[flag];
      return key ? quoted(labelOf(key)) : cited;
    });
}

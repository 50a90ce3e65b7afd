// Lists every setting that there is, whether or not the page has a field for it.

import { button, byId, element, redraw } from "./dom.js";
import { astray, chip } from "./filters.js";
import { change, get, removeAt, set, state, useSettings } from "./state.js";
import { columnNamed, headed } from "./table.js";
import { allWords, quoted, settingWords } from "./words.js";

// The names of groups may have dots in them, so those are not taken apart.
export function keysOf(settings, prefix = "") {
  return Object.entries(settings).flatMap(([name, value]) => {
    const key = prefix + name;
    const holdsKeys = typeof value === "object" && !Array.isArray(value) && key !== "gate.groups";
    return holdsKeys ? keysOf(value, `${key}.`) : [key];
  });
}

function faultOf(key, value) {
  if (key === "input.where") return astray(value);
  if (key === "criteria") return (value.where ?? []).map(astray).filter(Boolean).join("; ");
  const namesAColumn = ["input.per", "input.by", "input.unique"].includes(key);
  return namesAColumn && headed().length > 0 && !columnNamed(value) ? `this file has no column ${quoted(value)}` : "";
}

function inForce() {
  return keysOf(state.settings).flatMap((key) => {
    const isList = Array.isArray(get(key));
    return [get(key)].flat().map((value, index) => ({ key, index, isList, words: settingWords(key, value), fault: faultOf(key, value) }));
  });
}

function removable({ key, index, isList, words, fault }) {
  const remove = () => change(() => (isList ? removeAt(key, index) : set(key, undefined)));
  return chip(words, fault, remove, { ariaLabel: "Remove", className: "removes" });
}

function useAgain() {
  for (const [key, value] of Object.entries(state.setAside)) set(key, value);
  state.setAside = {};
}

export function drawInForce() {
  const settings = inForce();
  redraw(byId("in-force"), settings, () => (settings.length > 0 ? settings.map(removable) : [element("p", { className: "note" }, "None.")]));
  byId("clear").hidden = settings.length === 0;

  const left = Object.entries(state.setAside).flatMap(([key, value]) => allWords(key, value));
  const strays = settings.filter(({ fault }) => fault).map(({ words, fault }) => `${words} (${fault})`);
  redraw(byId("notice"), [left, strays], () => [
    left.length > 0 && element("p", {}, `These were about the earlier data, and no longer apply: ${left.join("; ")}. `,
      button("Use them here too", () => change(useAgain), { id: "use-again" })),
    ...strays.map((stray) => element("p", {}, `Kept, but it may no longer apply: ${stray}.`)),
  ]);
}

byId("clear").addEventListener("click", () => {
  change(() => useSettings({}));
  byId("in-force").focus();
});

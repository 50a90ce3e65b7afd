// The page has one state, and all that it shows is drawn from that.

import { ofOneFile, ofOneTable } from "./fields.js";

// This part outlasts a reload.
const lasting = {
  settings: {}, // as in srgm.yaml
  job: "check",
  describes: null, // the id of the file that the settings were last used with
  beforeExample: null, // the user's own settings, while the example's stand in their place
};

export const state = {
  ...lasting,
  ...stored(),
  catalogue: null,
  file: null, // {name, id, content}
  setAside: {}, // the settings that went with the last file or sheet, by key
  beforeAnswer: null, // the settings as they were before a question was answered
  message: "",
};

function stored() {
  try {
    return JSON.parse(localStorage.getItem("srgm"));
  } catch {
    return null; // the browser may allow no storage
  }
}

function store() {
  try {
    localStorage.setItem("srgm", JSON.stringify(Object.fromEntries(Object.keys(lasting).map((key) => [key, state[key]]))));
  } catch {
    // The page works without it.
  }
}

const listeners = [];
export const onChange = (listener) => listeners.push(listener);

export function redrawAll() {
  for (const listener of listeners) listener();
}

// Every change that the user makes goes through here.
export function change(edit) {
  state.message = "";
  edit();
  store();
  redrawAll();
}

export function say(message) {
  state.message = message;
  redrawAll();
}

export const get = (key, from = state.settings) => key.split(".").reduce((holder, name) => holder?.[name], from);

const isEmpty = (value) => value === undefined || value === "" || value === false || (typeof value === "object" && Object.keys(value).length === 0);

// An empty value removes the key, and whatever held nothing else.
export function set(key, value, holder = state.settings) {
  const [name, ...rest] = key.split(".");
  if (rest.length > 0) set(rest.join("."), value, (holder[name] ??= {}));
  else holder[name] = value;
  if (isEmpty(holder[name])) delete holder[name];
}

export const list = (key) => get(key) ?? [];
export const append = (key, ...items) => set(key, [...list(key), ...items]);
export const removeAt = (key, index) => set(key, list(key).toSpliced(index, 1));

function setAside(keys) {
  const criteriaDoubts = list("criteria").map((_, i) => `criteria.${i}.accept`);
  const given = keys.filter((key) => get(key) !== undefined).map((key) => [key, get(key)]);
  if (given.length > 0) state.setAside = Object.fromEntries(given);
  for (const key of [...keys, ...criteriaDoubts]) set(key, undefined);
  state.beforeAnswer = null;
}

// Settings that were given before any file are meant for the first one.
export function useFile(file) {
  const isAnother = file && state.describes && file.id !== state.describes;
  if (isAnother && state.beforeExample) useSettings(state.beforeExample);
  if (isAnother) setAside(ofOneFile);
  state.file = file;
  state.describes = file?.id ?? state.describes;
}

export function useSheet(sheet) {
  setAside(ofOneTable);
  set("input.sheet", sheet);
}

export function useSettings(settings) {
  Object.assign(state, { settings, describes: state.file?.id ?? null, beforeExample: null, beforeAnswer: null, setAside: {} });
}

// All that a reply depends on, as one text. A reply is shown only while this is what it was.
export const inputsOf = (...parts) => JSON.stringify([state.file?.id, state.file?.name, ...parts]);

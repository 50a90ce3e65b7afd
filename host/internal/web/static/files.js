// The ways in which data and settings come to the page.

import { button, byId, element, options, redraw } from "./dom.js";
import { keysOf } from "./inforce.js";
import { post } from "./server.js";
import { change, get, say, set, state, useFile, useSettings } from "./state.js";

// The command line knows data by these names too.
const pasted = "pasted table";
const examplePrefix = "example:";

// The content is copied, since the file on disk may be replaced by next week's.
async function copyOf(name, blob) {
  if (blob.size > 63 * 2 ** 20) throw new Error(`${name} is too large for this page; use the command line.`);
  const bytes = await blob.arrayBuffer().catch(() => {
    throw new Error(`${name} cannot be read. Give a file, not a folder.`);
  });
  const hash = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  return { name, id: btoa(String.fromCharCode(...hash)), content: new Blob([bytes]) };
}

// Files are taken in the order in which they were given. A run waits for this.
export let arrived = Promise.resolve();

let awaited = null; // the name of the last file that was given

function take(name, content) {
  if (name !== pasted) byId("paste").value = "";
  awaited = name;
  change(() => useFile(null));
  arrived = arrived
    .then(async () => name && copyOf(name, await content))
    .catch((error) => error)
    .then((file) => {
      change(() => useFile(file?.id ? file : null));
      if (file instanceof Error) say(file.message);
    });
  return arrived;
}

export const takeExample = (name) => take(examplePrefix + name, fetch(`examples/${name}`).then((response) => response.blob()));

async function loadSettings(file) {
  try {
    const { settings } = await post("settings", await file.text(), { file: null });
    for (const key of keysOf(settings)) {
      if (get(key, settings) === get(key, state.catalogue.defaults)) set(key, undefined, settings);
    }
    change(() => useSettings(settings));
  } catch (error) {
    say(`${file.name} was not loaded: ${error.message.replace(/^the settings: /, "")}.`);
  }
}

// Settings that are dropped together with the data are meant for those data, so they come last.
function takeFiles(files) {
  const isSettings = (file) => /\.ya?ml$/i.test(file.name);
  const data = files.filter((file) => !isSettings(file));
  if (data.length > 1) return say("Give one file of data at a time.");
  if (data.length === 1) take(data[0].name, data[0]);
  for (const file of files.filter(isSettings)) arrived = arrived.then(() => loadSettings(file));
}

export function drawSource() {
  const name = state.file?.name;
  redraw(byId("example"), state.catalogue.examples, () => options(["", ...state.catalogue.examples].map((each) => [each, each])));
  byId("example").value = awaited?.startsWith(examplePrefix) ? awaited.slice(examplePrefix.length) : "";
  redraw(byId("source"), [name], () => (name ? [element("strong", {}, name), button("Remove the data", () => take(null), { id: "remove-data" })] : []));
}

for (const [opener, id] of [["choose-file", "file"], ["load-yaml", "yaml"]]) {
  byId(opener).addEventListener("click", () => byId(id).click());
  byId(id).addEventListener("change", ({ target }) => {
    const files = [...target.files];
    if (id === "file") takeFiles(files);
    else if (files.length > 0) arrived = arrived.then(() => loadSettings(files[0]));
    target.value = ""; // or a file of the same name could not be given again
  });
}
byId("example").addEventListener("change", ({ target }) => (target.value ? takeExample(target.value) : take(null)));
byId("paste").addEventListener("input", ({ target: { value } }) => {
  take(value.trim() ? pasted : null, new Blob([value.endsWith("\n") ? value : `${value}\n`]));
});

const carriesFiles = (event) => event.dataTransfer.types.includes("Files");
window.addEventListener("dragover", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.add("dropping");
});
window.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
window.addEventListener("drop", (event) => {
  if (!carriesFiles(event)) return;
  event.preventDefault();
  document.body.classList.remove("dropping");
  takeFiles([...event.dataTransfer.files]);
});

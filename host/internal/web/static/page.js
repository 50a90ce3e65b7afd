"use strict";

let data = null; // the File to analyse
let reading = null; // the AbortControllers of the requests under way
let running = null;

function optionField(model, option) {
  const choices = option.type === "flag" ? ["true", "false"] : option.choices;
  const control = choices
    ? element("select", {}, ...(option.default ? choices : ["", ...choices]).map((c) => element("option", { value: c }, c)))
    : element("input", { placeholder: option.default || "unset" });
  if (choices) control.value = option.default ?? "";
  Object.assign(control.dataset, { model: model.name, option: option.name, default: option.default ?? "" });
  return element("label", {}, option.name, control, element("small", {}, choices ? option.summary : `${option.summary} (${option.allowed})`));
}

function modelField(model) {
  const box = element("input", { type: "checkbox", value: model.name, defaultChecked: model.default || Boolean(model.default_with) });
  const node = element("div", { className: "model" }, element("label", {}, box, ` ${model.name} `, element("span", { className: "note" }, model.summary)));
  if (model.options.length > 0) {
    const fields = element("div", { className: "fields" }, ...model.options.map((o) => optionField(model, o)));
    node.append(element("details", {}, element("summary", {}, `Options of ${model.name}`), fields));
  }
  return node;
}

const modelBoxes = () => [...byId("models").querySelectorAll("input[type=checkbox]")];

// Lists only what differs from the defaults, which keeps srgm.yaml short.
function chosenModels() {
  const entries = modelBoxes().filter((box) => box.checked).map((box) => {
    const changed = [...box.closest(".model").querySelectorAll("[data-option]")].filter((c) => c.value.trim() !== "" && c.value !== c.dataset.default);
    return { name: box.value, options: Object.fromEntries(changed.map((c) => [c.dataset.option, c.value.trim()])) };
  });
  if (entries.length === 0) throw new Error("Choose at least one model.");
  if (modelBoxes().some((box) => box.checked !== box.defaultChecked)) return entries;
  return [{ name: "default" }, ...entries.filter((entry) => Object.keys(entry.options).length > 0)];
}

// A field's name is its key in srgm.yaml.
function settings(fields) {
  const config = {};
  for (const field of fields) {
    let value = field.value.trim();
    if (value === "") continue;
    if (field.tagName === "TEXTAREA") value = value.split("\n").filter((line) => line.trim() !== "");
    if (field.tagName === "SELECT" && value === "true") value = true;
    if (field.inputMode === "decimal") {
      value = Number(value);
      if (!Number.isFinite(value)) throw new Error(`"${field.labels[0].firstChild.textContent.trim()}" must be a number, such as 0.5.`);
      if (/_(open|failures)$/.test(field.name) && field.name !== "gate.max_failures" && !Number.isInteger(value)) throw new Error(`"${field.labels[0].firstChild.textContent.trim()}" must be a whole number.`);
      if (value === 0 && field.dataset.positive !== undefined) throw new Error(`"${field.labels[0].firstChild.textContent.trim()}" must be above 0.`);
    }
    const [first, second] = field.name.split(".");
    config[first] = second ? { ...config[first], [second]: value } : value;
  }
  return config;
}

// Yields the reply's events, which come a line each.
async function* post(path, config, signal) {
  if (data.size > 63 * 2 ** 20) throw new Error("The file is too large for this page; use the command line.");
  const body = new FormData();
  body.append("config", JSON.stringify(config));
  body.append("data", data);
  const response = await fetch(path, { method: "POST", body, signal }).catch((error) => {
    throw signal.aborted ? error : new Error("srgm could not be reached, or the file has changed. Check that srgm serve is running, and choose the file again.");
  });
  if (!response.ok) throw new Error(await response.text());
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.error) throw new Error(event.error);
      yield event;
    }
  }
}

async function read() {
  reading?.abort();
  if (!data) return showReadings({ readings: [] });
  const { signal } = (reading = new AbortController());
  try {
    for await (const event of post("api/read", settings(form.querySelectorAll("[name^='input.']")), signal)) showReadings(event);
  } catch (error) {
    if (!signal.aborted) showReadings({ readings: [{ text: error.message, refused: true }] });
  }
}

// A result never stays on the page beside data that it is not of.
function use(file, source) {
  data = file;
  running?.abort();
  for (const id of ["file", "example", "paste"]) {
    if (id !== source) byId(id).value = "";
  }
  byId("outcome").hidden = true;
  byId("message").textContent = "";
  forgetPicks();
  return read();
}

async function useExample() {
  const { value } = byId("example");
  await use(value ? new File([await (await fetch(`examples/${value}`)).blob()], value) : null, "example");
}

function show(outcome) {
  for (const [id, type] of [["report", "text/html"], ["json", "application/json"], ["yaml", "application/yaml"]]) {
    const link = byId(`save-${id}`);
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(new Blob([outcome[id]], { type }));
  }
  byId("report").innerHTML = outcome.body; // escaped by the server's template
  byId("command").textContent = outcome.command;
  byId("unheeded").textContent = (outcome.notes ?? []).map((note) => `Note: ${note}.`).join(" ");
  byId("outcome").hidden = false;
  drawCharts();
  byId("outcome-title").focus();
  byId("outcome-title").scrollIntoView();
}

function setBusy(busy) {
  byId("analyze").disabled = byId("demonstrate").disabled = busy;
  byId("cancel").hidden = byId("progress").hidden = !busy;
  byId("progress").removeAttribute("value");
  byId(busy ? "cancel" : "analyze").focus();
}

async function run(command) {
  const { signal } = (running = new AbortController());
  let outcome = null;
  byId("message").textContent = "";
  byId("outcome").hidden = true;
  setBusy(true);
  try {
    if (!data) throw new Error("Upload a file, pick an example or paste a table first.");
    const config = { ...settings(form.querySelectorAll("[name]")), models: chosenModels() };
    for await (const event of post(`api/${command}`, config, signal)) {
      if (event.progress) byId("progress").value = event.progress;
      outcome = event.outcome;
    }
    if (!outcome) throw new Error("srgm stopped before the analysis was done.");
  } catch (error) {
    byId("message").textContent = signal.aborted ? "Cancelled." : error.message;
  }
  setBusy(false);
  if (outcome) show(outcome);
}

async function start() {
  const catalogue = await (await fetch("api/catalogue")).json();
  byId("example").append(...catalogue.examples.map((name) => element("option", { value: name }, name)));
  const plugins = Object.groupBy(catalogue.models, (model) => model.name.split("/")[0]);
  byId("models").append(
    ...Object.entries(plugins).map(([name, models]) => element("fieldset", {}, element("legend", {}, `${name} ${models[0].plugin_version}`), ...models.map(modelField))));
  byId("message").textContent = catalogue.problems.join(" ");
}

byId("file").addEventListener("change", ({ target }) => use(target.files[0] ?? null, "file"));
byId("paste").addEventListener("change", ({ target }) => use(target.value.trim() ? new File([target.value], "pasted table") : null, "paste"));
byId("example").addEventListener("change", useExample);
byId("try").addEventListener("click", async () => {
  form.reset();
  byId("example").value = "crow.csv";
  field("release.target_mtbf").value = "250";
  await useExample();
  run("analyze");
});
byId("demonstrate").addEventListener("click", () => run("demonstrate"));
for (const id of ["bugs-only", "reading-options", "effort-options"]) byId(id).addEventListener("change", read);
byId("choose-default").addEventListener("click", () => modelBoxes().forEach((box) => (box.checked = box.defaultChecked)));
byId("choose-none").addEventListener("click", () => modelBoxes().forEach((box) => (box.checked = false)));
byId("cancel").addEventListener("click", () => running.abort());
form.addEventListener("submit", (event) => {
  event.preventDefault();
  run("analyze");
});
start();

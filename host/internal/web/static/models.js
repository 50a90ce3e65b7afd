import { control } from "./controls.js";
import { button, byId, element, options, redraw } from "./dom.js";
import { append, change, list, removeAt, state } from "./state.js";

const defaultSet = { name: "default", summary: "the default set", options: [] };

const described = (name) => [defaultSet, ...state.catalogue.models].find((model) => model.name === name);

// The host names no model, so the one that takes a formula is known by its option.
const formulaModel = () => state.catalogue.models.find((model) => model.options.some(({ name, type }) => name === "mean" && type === "text"));

function optionControl(option, at) {
  const choices = option.type === "flag" ? ["true", "false"] : option.choices;
  const usual = option.default ?? "unset";
  return control({
    key: `${at}.options.${option.name}`,
    label: option.name,
    placeholder: usual,
    choices: choices && [["", usual], ...choices.filter((choice) => choice !== option.default).map((choice) => [choice, choice])],
    note: choices ? option.summary : `${option.summary} (${option.allowed})`,
  });
}

function entry({ name }, i) {
  const mostInView = 2;
  const model = described(name) ?? { summary: "", options: [] };
  const controls = model.options.map((option) => optionControl(option, `models.${i}`));
  if (model.options.length > 0) controls.splice(mostInView, 0, control({ key: `models.${i}.label`, label: "Call it", placeholder: name }));
  const further = controls.splice(mostInView + 1);
  return element("fieldset", { className: "model" },
    element("legend", {}, name),
    element("div", { className: "chips" },
      element("span", { className: "note" }, model.summary),
      button("Remove", () => change(() => removeAt("models", i)), { className: "last", ariaLabel: `Remove ${name}` })),
    element("div", { className: "fields" }, ...controls),
    further.length > 0 && element("details", {}, element("summary", {}, "More options"), element("div", { className: "fields" }, ...further)));
}

// A model that is there already is added under a label, so that two priors can be compared.
function add(name) {
  const isTaken = (id) => list("models").some((model) => (model.label ?? model.name) === id);
  let label = name;
  for (let n = 2; isTaken(label); n++) label = `${name.replace("/", "-")}-${n}`;
  if (label !== name && name === defaultSet.name) return;
  change(() => append("models", label === name ? { name } : { name, label }));
  byId("models").lastChild.querySelector("input, select")?.focus();
}

export function drawModels() {
  redraw(byId("model-list"), state.catalogue.models.length, () =>
    options([defaultSet, ...state.catalogue.models].map(({ name, summary }) => [name, `${name}: ${summary}`])));
  redraw(byId("models"), list("models").map(({ name }) => name), () => list("models").map(entry));
  byId("add-formula").hidden = !formulaModel();
}

byId("add-model").addEventListener("click", () => add(byId("model-list").value));
byId("add-formula").addEventListener("click", () => add(formulaModel().name));

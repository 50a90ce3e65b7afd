import { control } from "./controls.js";
import { button, byId, element, options, redraw } from "./dom.js";
import { limits } from "./fields.js";
import { filterChips, filtersAt } from "./filters.js";
import { post } from "./server.js";
import { append, change, get, inputsOf, list, removeAt, say, set, state } from "./state.js";
import { headed } from "./table.js";
import { inPageWords, limitOf } from "./words.js";

function changeLimit(criterion, key) {
  for (const old of [limitOf(criterion).key, "within", "mission"]) delete criterion[old];
  criterion[key] = limitOf({ [key]: "" }).kind === "tick" ? true : "";
}

function limitControls(criterion, at) {
  const limit = limitOf(criterion);
  const onchange = ({ target }) => change(() => changeLimit(get(at), target.value));
  const picker = element("select", { className: "metric", onchange }, ...options(limits.map(({ key, label }) => [key, label])));
  picker.value = limit.key;
  const controls = [element("label", {}, "What", picker)];
  if (limit.kind !== "tick") {
    controls.push(control({ ...limit, key: `${at}.${limit.key}`, label: "Limit" }));
    controls[1].querySelector("input").dataset.isLimit = "yes";
  }
  if (limit.span) controls.push(control({ key: `${at}.${limit.span[0]}`, label: limit.span[1] }));
  return controls;
}

function clockControl(at) {
  const tick = control({ key: `${at}.clock`, label: "By the calendar, not by use", kind: "tick" });
  tick.querySelector("input").dataset.whenTicked = "calendar";
  return tick;
}

function row(criterion, i) {
  const at = `criteria.${i}`;
  return element("fieldset", { className: "criterion" },
    element("legend", {}, `Criterion ${i + 1}`),
    element("div", { className: "fields" }, ...limitControls(criterion, at), control({ key: `${at}.name`, label: "Name", placeholder: "optional" })),
    element("div", { className: "chips" },
      ...filterChips(`${at}.where`, "Only some rows"),
      control({ key: `${at}.advisory`, label: "Advisory: holds nothing back", kind: "tick" }),
      get("input.per") && clockControl(at),
      button("Remove", () => change(() => removeAt("criteria", i)), { className: "last", ariaLabel: `Remove criterion ${i + 1}` })));
}

export function drawCriteria() {
  const shapes = list("criteria").map((criterion, i) => [limitOf(criterion).key, filtersAt(`criteria.${i}.where`)]);
  redraw(byId("criteria"), [shapes, get("input.per"), headed().length], () => list("criteria").map(row));
  byId("suggest").hidden = list("criteria").length > 0;
  byId("suggest").disabled = !state.file;
}

async function suggest() {
  const asked = inputsOf(state.settings);
  try {
    const { settings } = await post("starter", { input: get("input") ?? {}, accept: list("accept") });
    if (asked !== inputsOf(state.settings)) return;
    change(() => {
      set("criteria", settings.criteria);
      set("input.bugs_only", settings.input?.bugs_only);
    });
    byId("criteria").querySelector("select").focus();
  } catch (error) {
    say(inPageWords(error.message));
  }
}

byId("suggest").addEventListener("click", suggest);
byId("add-criterion").addEventListener("click", () => {
  change(() => append("criteria", { max_open: "" }));
  byId("criteria").lastChild.querySelector("select").focus();
});

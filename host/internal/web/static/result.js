// Runs a command, and shows its result for as long as the inputs are those that it came from.

import { checkNumbers } from "./controls.js";
import { button, byId, element } from "./dom.js";
import { arrived } from "./files.js";
import { sortStatus } from "./reading.js";
import { post } from "./server.js";
import { append, change, get, inputsOf, redrawAll, say, state } from "./state.js";
import { inPageWords, labelOf, quoted } from "./words.js";

let running = null; // {inputs, controller}
let shownFor = null; // the inputs of the result that was last drawn

function command() {
  const hasTarget = Object.keys(get("release") ?? {}).some((key) => key.startsWith("target_"));
  const hasRules = get("criteria") || get("gate") || hasTarget;
  return state.job === "check" && !hasRules ? "analyze" : state.job;
}

const inputs = () => inputsOf(command(), state.settings);

async function request(signal) {
  if (!state.file && command() !== "demonstrate") throw new Error("Give a file, pick an example or paste a table first.");
  checkNumbers();
  byId("progress").removeAttribute("value");
  const onProgress = (done) => (byId("progress").value = done);
  return (await post(command(), state.settings, { signal, onProgress })).outcome;
}

export async function run() {
  await arrived;
  if (running) return; // it has these inputs, or it would have been cancelled
  const own = { inputs: inputs(), controller: new AbortController() };
  running = own;
  shownFor = null;
  say("");
  const reply = await request(own.controller.signal).catch((error) => error);
  if (running !== own) return;
  running = null;
  if (reply instanceof Error) return say(inPageWords(reply.message));
  fill(reply);
  shownFor = own.inputs;
  redrawAll();
  drawCharts();
  byId("outcome-title").focus({ preventScroll: true });
  byId("outcome-title").scrollIntoView();
}

function cancel() {
  running.controller.abort();
  running = null;
}

function settle(edit) {
  change(edit);
  run();
}

function doubtBox({ name, text, statuses }) {
  const sorter = (status) => element("p", { className: "actions" },
    ...["open", "closed"].map((standing) => button(`${quoted(status)} is ${standing}`, () => settle(() => sortStatus(status, standing)))));
  const accepter = element("p", { className: "actions" }, button("I have checked: all is as it should be", () => settle(() => append("accept", name))));
  return element("div", { className: "doubt", dataset: { doubt: name } },
    element("p", {}, element("strong", {}, "To settle: "), `${inPageWords(text)}.`), ...(statuses?.map(sorter) ?? [accepter]));
}

function fill(outcome) {
  for (const [id, type] of [["report", "text/html"], ["json", "application/json"], ["yaml", "application/yaml"]]) {
    const link = byId(`save-${id}`);
    URL.revokeObjectURL(link.href);
    link.href = URL.createObjectURL(new Blob([outcome[id]], { type }));
  }
  byId("report").innerHTML = outcome.body; // escaped by the server's template
  for (const sentence of byId("report").querySelectorAll("p, dd, .checklist td:nth-child(2), figure h3")) {
    const text = sentence.lastChild;
    if (text) text.textContent = inPageWords(text.textContent);
  }
  byId("doubts").replaceChildren(...(outcome.doubts ?? []).map(doubtBox));
  byId("command").textContent = outcome.command;
  const unused = outcome.unused ? [`Not used for this question: ${outcome.unused.map((key) => quoted(labelOf(key))).join(", ")}.`] : [];
  byId("unheeded").textContent = [...unused, ...(outcome.notes ?? []).map((note) => `Note: ${inPageWords(note)}.`)].join(" ");
  byId("unheeded").hidden = byId("unheeded").textContent === "";
}

export function drawResult() {
  const wasOvertaken = running && running.inputs !== inputs();
  if (wasOvertaken) {
    shownFor = "";
    cancel();
  }
  const isCurrent = shownFor === inputs();
  byId("outcome").hidden = !isCurrent;
  byId("stale").hidden = isCurrent || shownFor === null || state.message !== "";
  byId("message").textContent = state.message;
  byId("cancel").hidden = byId("progress").hidden = !running;
}

byId("form").addEventListener("submit", (event) => {
  event.preventDefault();
  run();
});
byId("cancel").addEventListener("click", () => {
  cancel();
  say("Cancelled.");
  byId("analyze").focus();
});

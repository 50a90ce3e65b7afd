import { drawControls } from "./controls.js";
import { drawCriteria } from "./criteria.js";
import { byId } from "./dom.js";
import { drawSource, takeExample } from "./files.js";
import { drawFilters } from "./filters.js";
import { drawInForce } from "./inforce.js";
import { drawModels } from "./models.js";
import { drawReading } from "./reading.js";
import { drawResult, run } from "./result.js";
import { change, onChange, say, state, useSettings } from "./state.js";

function drawJob() {
  byId("form").elements.job.value = state.job;
  for (const part of document.querySelectorAll("[data-jobs]")) part.hidden = !part.dataset.jobs.split(" ").includes(state.job);
}

async function showExample() {
  const own = state.beforeExample ?? structuredClone(state.settings);
  await takeExample("release.csv");
  change(() => {
    useSettings({
      input: { bugs_only: true },
      criteria: [
        { name: "No open blockers", where: ["Priority=Blocker"], max_open: 0 },
        { name: "Few open bugs", max_open: 10 },
        { name: "New bugs are rare", min_mtbf: "1d" },
      ],
    });
    state.beforeExample = own;
    state.job = "check";
  });
  run();
}

state.catalogue = await (await fetch("api/catalogue")).json();
// The result comes first, so that no fault in drawing the rest can leave a stale one in view.
[drawResult, drawJob, drawSource, drawReading, drawFilters, drawCriteria, drawModels, drawInForce, drawControls].forEach(onChange);
say(state.catalogue.problems.join(" "));

byId("try").addEventListener("click", showExample);
byId("jobs").addEventListener("change", ({ target }) => change(() => (state.job = target.value)));

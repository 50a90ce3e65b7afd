import { inputsOf, redrawAll, state } from "./state.js";

async function send(route, body, signal) {
  // A run that was just cancelled may still hold its place.
  for (let tries = 5; ; tries--) {
    const response = await fetch(`api/${route}`, { method: "POST", body, signal }).catch((error) => {
      throw signal?.aborted ? error : new Error("srgm could not be reached. Check that srgm serve is still running.");
    });
    if (response.ok) return response;
    if (response.status !== 429 || tries === 0) throw new Error(await response.text());
  }
}

// Each criterion gets a line, so that a message which names a line names a criterion.
function asYAML({ criteria = [], ...rest }) {
  const members = Object.entries(rest).map(([key, value]) => `, ${JSON.stringify(key)}: ${JSON.stringify(value)}`);
  return `{"criteria": [${criteria.map((each) => JSON.stringify(each)).join(",\n")}]\n${members.join("")}}`;
}

// Returns the last of the reply's events, which come a line each. The settings may be a file's text.
export async function post(route, settings, { file = state.file, signal, onProgress } = {}) {
  const body = new FormData();
  body.append("settings", typeof settings === "string" ? settings : asYAML(settings));
  if (file) body.append("data", file.content, file.name);
  const reader = (await send(route, body, signal)).body.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop();
    for (const event of lines.map((line) => JSON.parse(line))) {
      if (event.error) throw new Error(event.error);
      if (!event.progress) return event;
      onProgress?.(event.progress);
    }
  }
  throw new Error("srgm stopped before it was done.");
}

// Questions about the file wait for each other, which leaves the server a place for a run.
let queue = Promise.resolve();

// Returns a function that gives a route's last reply about this file, and whether that is for the
// present settings. If it is not, the route is asked again, and the page is redrawn when it answers.
export function following(route, settings) {
  let last = {};
  let isWaiting = false;
  const ask = async () => {
    const asked = { inputs: inputsOf(settings()), file: inputsOf() };
    const reply = state.file ? await post(route, settings()).catch((error) => ({ error: error.message })) : {};
    last = { ...asked, reply };
    isWaiting = false;
    redrawAll();
  };
  return () => {
    const isCurrent = last.inputs === inputsOf(settings());
    if (!isCurrent && !isWaiting) {
      isWaiting = true;
      const typingPause = new Promise((resolve) => setTimeout(resolve, last.file === inputsOf() ? 250 : 0));
      queue = Promise.allSettled([queue, typingPause]).then(ask);
    }
    return { ...(last.file === inputsOf() && last.reply), isCurrent };
  };
}

export const byId = (id) => document.getElementById(id);

// Text from files and plugins is only ever set as text.
export function element(tag, { dataset, ...properties }, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.dataset, dataset);
  node.append(...children.filter(Boolean));
  return node;
}

export const button = (text, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, text);

export const options = (pairs) => pairs.map(([value, text]) => element("option", { value }, text));

const drawnFrom = new WeakMap();

// Fills a container anew, but only if what it is drawn from has changed: a control that is
// replaced loses a click or a keystroke that is under way. The focus keeps its place.
export function redraw(container, from, build) {
  const signature = JSON.stringify(from);
  if (drawnFrom.get(container) === signature) return;
  drawnFrom.set(container, signature);
  const controls = () => [...container.querySelectorAll("button, input, select, summary")];
  const focused = controls().indexOf(document.activeElement);
  container.replaceChildren(...build().filter(Boolean));
  if (focused >= 0) (controls()[focused] ?? controls().at(-1) ?? container).focus({ preventScroll: true });
}

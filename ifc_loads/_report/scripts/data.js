// The embedded data, and helpers. Text reaches the page through text nodes alone, so it never becomes markup.
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const { texts } = data;
const elements = data.elements.map(([id, globalId, name, storey, role, ifcClass, status, blocks, findings]) => ({
  id, globalId, blocks, findings,
  name: texts[name], storey: texts[storey], role: texts[role], ifcClass: texts[ifcClass], status: texts[status],
}));

function make(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// There may be more children than a call can take as arguments.
function refill(parent, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

const filled = (text, ...values) => text.replace(/\{(\d)\}/g, (_, number) => values[number - 1]);

// One element's calculation, built when it is opened or printed.
const calculationTemplate = byId("calculation");
const ticked = new Set();
let opened = null;

function wideRow(tag, className, text) {
  const cell = make(tag, className, text);
  cell.colSpan = 4;
  return make("tr", tag === "th" ? "title" : "", cell);
}

function stepRow(number) {
  const [form, value, ...inputs] = data.steps[number];
  const [symbol, unit, clause, formula, names, verified] = data.forms[form];
  const flag = verified ? [] : [" ", make("mark", "", calculationTemplate.dataset.unverified)];
  return make("tr", "",
    make("td", "", `${symbol} = `, make("b", "", value), ` ${unit}`),
    make("td", "", formula),
    make("td", "", names.map((name, n) => `${name}\u00a0=\u00a0${inputs[n]}`).join(", ")),
    make("td", "", clause, ...flag));
}

function calculationOf(index) {
  const element = elements[index];
  const article = calculationTemplate.content.firstElementChild.cloneNode(true);
  const identity = [element.role, element.storey, `${element.ifcClass} #${element.id}`, element.globalId];
  // In the table's head, so that every printed page says whose calculation it is.
  const heading = wideRow("th", "", make("h3", "", element.name));
  heading.firstChild.append(make("span", "quiet", identity.filter(Boolean).join(" · ")));
  article.querySelector("thead").prepend(heading);
  const body = article.querySelector("table").createTBody();
  for (const [title, status, steps, notes] of element.blocks.map((number) => data.blocks[number])) {
    body.append(wideRow("th", texts[status], texts[title]), ...steps.map(stepRow));
    body.append(...notes.map((note) => wideRow("td", "quiet", texts[note])));
  }
  if (element.findings.length) {
    body.append(wideRow("th", "", calculationTemplate.dataset.findings));
    body.append(...element.findings.map((n) => wideRow("td", "quiet", `[${n}] ${data.findings[n - 1]}`)));
  }
  return article;
}

function openCalculation(index) {
  opened = index;
  byId("opened").replaceChildren(calculationOf(index));
  byId("tick").checked = ticked.has(index);
  if (!byId("dialog").open) byId("dialog").showModal();
  byId("dialog").scrollTop = 0;
}

document.addEventListener("click", (event) => {
  const source = event.target.closest("[data-element]");
  // Selecting a GlobalId to copy it is no request to open it.
  if (source && (event.target.closest("button") || getSelection().isCollapsed)) openCalculation(+source.dataset.element);
});
byId("close").addEventListener("click", () => byId("dialog").close());
byId("tick").addEventListener("change", (event) => ticked[event.target.checked ? "add" : "delete"](opened));

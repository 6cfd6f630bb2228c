// Printing. A schedule is printed whole, whatever is paged or searched on screen, or else the page says it is left out.
const indicesWhere = (test) => [...elements.keys()].filter((index) => test(elements[index]));
const PRINT_CHOICES = {
  worst: () => [
    ...[...document.querySelectorAll("#worst [data-element]")].map((row) => +row.dataset.element),
    ...indicesWhere((element) => element.status === "fail"),
  ],
  found: () => schedule.found.map((row) => row[0]),
  members: () => indicesWhere((element) => element.status),
  all: () => [...elements.keys()],
  ticked: () => [],
};

function chooseCalculations() {
  const select = byId("print-choice"), statement = byId("printed-count");
  const own = new Set(PRINT_CHOICES[select.value]()), chosen = new Set([...own, ...ticked]);
  const names = [select.selectedOptions[0].text];
  if (select.value !== "ticked" && chosen.size > own.size) names.push(statement.dataset.ticked);
  statement.textContent = filled(statement.dataset.text, chosen.size, elements.length, names.join(" "));
  byId("print-count").textContent = statement.textContent;
  return [...chosen];
}

addEventListener("beforeprint", () => {
  takeSnapshot();
  for (const table of data.tables) {
    const isWanted = document.querySelector(`[data-print="${table.key}"]`).checked;
    tableNode(table).classList.toggle("skipped", !isWanted);
    if (isWanted) showRows(table, table.rows);
  }
  refill(byId("printed"), chooseCalculations().map(calculationOf));
});

addEventListener("afterprint", () => {
  byId("printed").replaceChildren();
  for (const table of data.tables) showRows(table, []);
  if (schedule.table) showPage();
});

for (const type of ["change", "input", "click"]) document.addEventListener(type, chooseCalculations);
byId("print").addEventListener("click", () => byId("calculations").scrollIntoView());
byId("print-now").addEventListener("click", () => print());
chooseCalculations();

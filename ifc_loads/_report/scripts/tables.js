// The schedules: one is open at a time, searched and sorted over all of its rows, and shown a page at a time.
const ROWS_PER_PAGE = 50;
const schedule = { table: null, found: [], page: 0, column: null, descending: false };
const tableNode = (table) => byId(`table-${table.key}`);

function cellsOf([index, ...cells]) {
  const { name, storey, role } = elements[index];
  return [name, storey, role, ...cells.map((cell) => texts[cell])];
}

function rowNode(table, row) {
  const element = elements[row[0]];
  const [name, storey, role, ...cells] = cellsOf(row);
  const who = make("td", "who", make("button", "link", name), make("code", "", `#${element.id} ${element.globalId}`));
  const classOf = (text, n) =>
    table.numeric[n] ? "n" : n === table.status ? `word ${element.status}` : text.length > 24 ? "quiet" : "short";
  const node = make("tr", "", who, make("td", "storey", storey), make("td", "word", role),
    ...cells.map((text, n) => make("td", classOf(text, n), text)));
  node.dataset.element = row[0];
  return node;
}

function showRows(table, rows) {
  refill(tableNode(table).querySelector("tbody"), rows.map((row) => rowNode(table, row)));
}

function showPage() {
  const { table, found, page } = schedule;
  const first = page * ROWS_PER_PAGE, last = Math.min(first + ROWS_PER_PAGE, found.length);
  showRows(table, found.slice(first, last));
  const range = byId("range");
  range.textContent = found.length ? filled(range.dataset.text, first + 1, last, found.length) : range.dataset.none;
  byId("previous").disabled = page === 0;
  byId("next").disabled = last >= found.length;
}

function sorted(table, rows, column, descending) {
  const sign = descending ? -1 : 1;
  const isNumber = table.numeric[column - 3];
  const keyOf = (text) => (isNumber ? parseFloat(text.replace("−", "-")) : text);
  const { compare } = new Intl.Collator(document.documentElement.lang, { numeric: true });
  // A missing number goes last either way.
  const order = isNumber ? (a, b) => isNaN(a) - isNaN(b) || sign * (a - b) || 0 : (a, b) => sign * compare(a, b);
  return rows.map((row) => [keyOf(cellsOf(row)[column]), row]).sort((a, b) => order(a[0], b[0])).map((pair) => pair[1]);
}

function findRows() {
  const { table, column, descending } = schedule;
  const words = byId("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  let found = table.rows;
  if (words.length) {
    table.lines ??= table.rows.map((row) =>
      [`#${elements[row[0]].id}`, elements[row[0]].globalId, ...cellsOf(row)].join("\n").toLowerCase());
    found = found.filter((_, n) => words.every((word) => table.lines[n].includes(word)));
  }
  Object.assign(schedule, { found: column === null ? found : sorted(table, found, column, descending), page: 0 });
  for (const heading of tableNode(table).querySelectorAll("th")) {
    heading.ariaSort = heading.cellIndex !== column ? null : descending ? "descending" : "ascending";
  }
  showPage();
}

function openTable(key) {
  for (const table of data.tables) tableNode(table).classList.toggle("open", table.key === key);
  for (const tab of byId("tabs").children) tab.ariaPressed = tab.dataset.table === key;
  Object.assign(schedule, { table: data.tables.find((table) => table.key === key), column: null });
  findRows();
}

if (data.tables.length) {
  document.addEventListener("click", ({ target }) => {
    const tab = target.closest("[data-table]"), finding = target.closest("[data-finding]");
    const heading = target.closest(".schedule th");
    if (tab) openTable(tab.dataset.table);
    if (finding) {
      byId("search").value = `[${finding.dataset.finding}]`;
      openTable("elements");
      byId("schedules").scrollIntoView();
    }
    if (heading) {
      schedule.descending = heading.cellIndex === schedule.column ? !schedule.descending : heading.matches(".n");
      schedule.column = heading.cellIndex;
      findRows();
    }
  });
  byId("search").addEventListener("input", findRows);
  byId("previous").addEventListener("click", () => { schedule.page -= 1; showPage(); });
  byId("next").addEventListener("click", () => { schedule.page += 1; showPage(); });
  openTable(data.tables[0].key);
}

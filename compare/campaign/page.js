// Sorts and filters the table of runs. The page reads as well without it.
const table = document.getElementById("runs");
const rows = [...table.tBodies[0].rows];
const search = document.getElementById("search");
const kind = document.getElementById("kind");

function filter() {
  const wanted = search.value.toLowerCase();
  for (const row of rows) {
    const named = row.cells[0].textContent.toLowerCase().includes(wanted);
    row.hidden = !named || (kind.value !== "" && !row.classList.contains(kind.value));
  }
  document.getElementById("shown").textContent = rows.filter((row) => !row.hidden).length;
}

function sortBy(header) {
  const direction = header.ariaSort === "ascending" ? -1 : 1;
  for (const other of header.parentElement.cells) {
    other.ariaSort = null;
  }
  header.ariaSort = direction > 0 ? "ascending" : "descending";
  const names = new Intl.Collator(undefined, { numeric: true });
  const column = header.cellIndex;
  const compare = column === 0
    ? (a, b) => names.compare(a.textContent, b.textContent)
    : (a, b) => a.dataset.score - b.dataset.score;
  rows.sort((a, b) => direction * compare(a.cells[column], b.cells[column]));
  table.tBodies[0].append(...rows);
}

search.addEventListener("input", filter);
kind.addEventListener("change", filter);
for (const header of table.tHead.rows[0].cells) {
  header.addEventListener("click", () => sortBy(header));
}

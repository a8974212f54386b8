// @ts-check
// Sorts a long table by the column whose heading is chosen: up, down, and then as it was.
for (const table of document.querySelectorAll("table")) {
  if (!table.classList.contains("sortable")) continue;
  const body = table.tBodies[0];
  const rows = [...body.rows];
  const headings = [...table.querySelectorAll("th")];
  headings.forEach((heading, column) => {
    /** @type {(row: HTMLTableRowElement) => string} */
    const text = (row) => row.cells[column]?.textContent ?? "";
    /** @type {(row: HTMLTableRowElement) => number} */
    const number = (row) => parseFloat(text(row).replaceAll("−", "-").replace(/^[<>] /, ""));
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    button.addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : heading.ariaSort ? 0 : 1;
      for (const other of headings) other.ariaSort = null;
      if (sign) heading.ariaSort = sign > 0 ? "ascending" : "descending";
      const sorted = [...rows].sort((a, b) => {
        const wordsLast = Number(isNaN(number(a))) - Number(isNaN(number(b)));
        const order = number(a) - number(b) || text(a).localeCompare(text(b), "en", { numeric: true });
        return sign && (wordsLast || sign * order);
      });
      body.append(...sorted);
    });
  });
}

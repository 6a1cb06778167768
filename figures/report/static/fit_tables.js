// A table that is too wide for the screen becomes a list of its rows, with each cell after the name of its column.
function fitTables() {
  for (const box of document.querySelectorAll(".scroll")) {
    box.classList.remove("stacked");
    box.classList.toggle("stacked", box.scrollWidth > box.clientWidth);
  }
}

for (const table of document.querySelectorAll(".scroll table")) {
  const [head, ...rows] = table.rows;
  head.classList.add("head");
  for (const cell of rows.flatMap(row => [...row.cells])) {
    cell.classList.toggle("blank", !cell.textContent);
    const label = Object.assign(document.createElement("span"), { className: "label" });
    label.append(...head.cells[cell.cellIndex].cloneNode(true).childNodes);
    cell.prepend(label);
  }
}
fitTables();
document.fonts.addEventListener("loadingdone", fitTables);
addEventListener("resize", fitTables);

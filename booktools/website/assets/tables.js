// A table that is too wide for the screen is shown in pieces, each with the table's first column.
// Otherwise its last columns, which hold the results, would be the ones out of sight.

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;

  function showColumns(table, first, end) {
    for (const { cells } of table.rows) {
      [...cells].forEach((cell, n) => (cell.hidden = n > 0 && (n < first || n >= end)));
    }
  }

  function split(table, count) {
    const box = table.parentElement;
    for (const piece of box.querySelectorAll(".continued")) piece.remove();
    const edge = (n) => 1 + Math.round((n * (table.rows[0].cells.length - 1)) / count);
    showColumns(table, edge(0), edge(1));
    for (let n = 1; n < count; n++) {
      const piece = box.appendChild(table.cloneNode(true));
      piece.classList.add("continued");
      piece.deleteCaption();
      showColumns(piece, edge(n), edge(n + 1));
    }
  }

  function fit(table) {
    const box = table.parentElement;
    for (let count = 1; count < table.rows[0].cells.length; count++) {
      split(table, count);
      if (box.scrollWidth <= box.clientWidth) return;
    }
    split(table, 1); // no pieces fit either, so it scrolls
  }

  const tables = ".cell_output table.results, .pst-scrollable-table-container > table";
  for (const table of document.querySelectorAll(tables)) {
    fit(table);
    // A phone may be turned, or a fold opened. A change of height alone is our own doing.
    let width = table.parentElement.clientWidth;
    new ResizeObserver(([{ target }]) => {
      if (target.clientWidth !== width) requestAnimationFrame(() => fit(table));
      width = target.clientWidth;
    }).observe(table.parentElement);
  }
});

// Pins as much of the results as fits at the top of the screen, while the fields scroll.
// The lot size to use always stays. With more room, so do the warning, the table and one chart.

const keepResultsInView = (() => {
  const FIELD_ROOM = 220; // pixels to leave for the field in use
  const [results, summary, chart] = ["explorer-results", "explorer-summary", "chart-total"].map(byId);

  function keepResultsInView() {
    const isOneColumn = getComputedStyle(results).display === "contents";
    const header = document.querySelector(".bd-header-article")?.offsetHeight ?? 0;
    // A phone's keyboard shrinks and shifts the visible area. So does zooming, which is not followed.
    const { offsetTop, height } = visualViewport.scale > 1.01 ? { offsetTop: 0, height: innerHeight } : visualViewport;
    const top = Math.max(header, offsetTop);
    const room = offsetTop + height - top - (isOneColumn ? FIELD_ROOM : 0);

    const { bottom, height: whole } = summary.getBoundingClientRect();
    const heights = [...summary.children].map((piece) => bottom - piece.getBoundingClientRect().top);
    const shown = heights.find((fromThere) => fromThere <= room) ?? heights.at(-1);
    const chartShown = isOneColumn && whole + chart.offsetHeight <= room ? chart.offsetHeight : 0;

    chart.classList.toggle("pinned", chartShown > 0);
    chart.style.top = `${top}px`;
    results.style.top = summary.style.top = `${top + chartShown + shown - whole}px`;
    byId("explorer-app").style.setProperty("--pinned-height", `${chartShown + shown}px`);
  }

  for (const change of ["resize", "scroll"]) visualViewport.addEventListener(change, keepResultsInView);
  return keepResultsInView;
})();

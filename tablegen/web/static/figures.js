// A table is one tab stop, and the arrow keys move among its figures.
const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
addEventListener("keydown", (event) => {
  const link = event.target.closest?.(".figures a");
  if (!link || !(event.key in STEPS) || event.altKey || event.metaKey) return;
  event.preventDefault();
  const rows = [...link.closest("section").querySelectorAll(".figures tbody tr")];
  const row = link.closest("tr");
  const column = [...row.querySelectorAll("a")].indexOf(link);
  const [down, across] = STEPS[event.key];
  const next = rows[rows.indexOf(row) + down]?.querySelectorAll("a")[column + across];
  if (!next) return;
  [link.tabIndex, next.tabIndex] = [-1, 0];
  next.focus();
});

// Without this script every figure stays a tab stop, since nothing else could reach it.
function makeOneTabStop() {
  const figures = document.querySelectorAll("#result .figures a");
  figures.forEach((link, index) => (link.tabIndex = index ? -1 : 0));
  if (figures.length) for (const scroller of document.querySelectorAll("#result .scroller")) scroller.tabIndex = -1;
}
addEventListener("drawn", makeOneTabStop);

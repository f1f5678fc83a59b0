// What the theme leaves undone for readers who use a keyboard or a screen reader.

document.addEventListener("DOMContentLoaded", () => {
  // The book's title and the search button stand outside the sidebar's own landmark.
  const sidebar = document.getElementById("pst-primary-sidebar");
  sidebar.setAttribute("role", "complementary");
  sidebar.setAttribute("aria-label", "Book");

  // Its label leaves out the shortcut that it shows, and its own words name it well.
  sidebar.querySelector(".search-button-field")?.removeAttribute("aria-label");

  // A box that scrolls must take focus. The theme misses those that a fold hid at first.
  const watcher = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      target.tabIndex = target.scrollWidth > target.clientWidth ? 0 : -1;
    }
  });
  const boxes = "article :is(pre, .cell_output > .output, #explorer-summary)";
  for (const box of document.querySelectorAll(boxes)) watcher.observe(box);
});

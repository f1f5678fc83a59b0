// What the theme leaves undone on paper and on a phone.

// Paper is white, so a page is printed in its light colours.
(() => {
  const root = document.documentElement;
  addEventListener("beforeprint", () => {
    root.dataset.screenTheme ??= root.dataset.theme;
    root.dataset.theme = "light";
  });
  addEventListener("afterprint", () => {
    root.dataset.theme = root.dataset.screenTheme ?? root.dataset.theme;
    delete root.dataset.screenTheme;
  });
})();

// A drawer would stay open over the heading that was chosen in it.
document.addEventListener("click", ({ target }) => target.closest("dialog a")?.closest("dialog").close());

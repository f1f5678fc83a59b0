// The search page.

document.addEventListener("DOMContentLoaded", () => {
  const { performSearch } = Search;
  Search.performSearch = (typed) => {
    // However an equation's number is typed, look for it as the index spells it: "Eq. (19)".
    const [, number] = typed.match(/^\s*(?:(?:eqn?|equation)[\s.(]*|\()(\d+)[\s.)]*$/i) ?? [];
    const query = number ? `Eq. (${number})` : typed;

    // Each hit carries the query to its page, for search-hit.js. Hits are listed one by one.
    const results = document.getElementById("search-results");
    new MutationObserver(() => {
      for (const link of results.querySelectorAll("li > a")) {
        link.search ||= new URLSearchParams({ highlight: query });
      }
    }).observe(results, { childList: true, subtree: true });
    performSearch(query);
  };
});

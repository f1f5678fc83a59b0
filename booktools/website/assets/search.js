// The search page.

document.addEventListener("DOMContentLoaded", () => {
  // "Work-centers" is "work center", and "fig.6.1" is "Figure 6.1".
  const plain = (name) =>
    name.toLowerCase().replace(/^\s*(ex|fig|tab)[a-z]*\.?(?=\s*\d)/, "$1").replace(/[\s'’-]|s\s*$/g, "");

  // A term of the glossary, or a numbered thing, comes first. Sphinx lists its hits from the end.
  const { _performSearch, performSearch } = Search;
  Search._performSearch = (query, ...terms) => {
    const exact = EXACT_HITS.filter(({ name }) => plain(name) === plain(query));
    const first = new Map(exact.map(({ page, title, anchor }) => [title, [page, title, `#${anchor}`]]));
    const others = _performSearch(query, ...terms).filter(([, title]) => !first.has(title.replace("&#39;", "'")));
    return [...others, ...first.values()];
  };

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

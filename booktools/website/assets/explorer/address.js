// Keeps the explorer's inputs in the page's address, and reads them from it.

const Address = (() => {
  // A link that is cut anywhere must lose an input, so that the cut is seen. So the keys that may
  // be absent come first, and the last value is usually one digit.
  const LAST = "rework_passes";
  const KEYS = ["lot", "counted_once", ...Object.keys(FIELDS).filter((name) => name !== LAST), LAST];
  const RETRY_MS = 500;
  const unwritten = []; // steps of the history that the browser has yet to accept
  let known; // the query that the page last read or wrote
  let retry;

  function query() {
    const inputs = new URLSearchParams(KEYS.map((name) => [name, byId(name).value]));
    inputs.set("counted_once", "1");
    if (!byId("counted_once").checked) inputs.delete("counted_once");
    if (!byId("lot").value) inputs.delete("lot");
    return `?${inputs}`;
  }

  function read() {
    known = location.search;
    unwritten.length = 0;
    return Object.fromEntries([...new URLSearchParams(known)].filter(([name]) => KEYS.includes(name)));
  }

  // Browsers limit how often the address may change, and a long drag reaches the limit.
  function flush() {
    clearTimeout(retry);
    while (unwritten.length) {
      const { method, search } = unwritten[0];
      try {
        history[method](null, "", search + location.hash);
      } catch {
        // Some refuse with an error, and others in silence.
      }
      if (location.search !== search) {
        retry = setTimeout(flush, RETRY_MS);
        return;
      }
      known = search;
      unwritten.shift();
    }
  }

  function write({ asNewStep = false } = {}) {
    if (asNewStep || !unwritten.length) unwritten.push({ method: asNewStep ? "pushState" : "replaceState" });
    unwritten.at(-1).search = query();
    flush();
  }

  return { query, read, write, hasChanged: () => location.search !== known };
})();

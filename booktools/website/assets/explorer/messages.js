// Messages that name fields and lead to them. Each is a list of text and links, for say().

const Messages = (() => {
  function link(name, words = nameInWords(name)) {
    const anchor = Object.assign(document.createElement("a"), { href: `#${name}`, textContent: words });
    anchor.addEventListener("click", (event) => {
      event.preventDefault(); // so that Back has no extra step
      Fields.goTo(name);
    });
    return anchor;
  }

  function links(names) {
    const before = (n) => (n === 0 ? "" : n < names.length - 1 ? ", " : " and ");
    return names.flatMap((name, n) => [before(n), link(name)]);
  }

  function noPart() {
    const [wrong, empty] = [Fields.wrong(), Fields.empty()];
    return [
      ...(wrong.length ? ["No results until you correct the ", ...links(wrong), ". "] : []),
      ...(empty.length ? ["Still to fill in: ", ...links(empty), ". "] : []),
    ];
  }

  // The inputs whose 0 makes the setup cost or the holding cost 0.
  function zerosToRaise(part) {
    const zeros = (...names) => names.filter((name) => part[name] === 0);
    const found = zeros("carrying_rate");
    if (MODEL.unit_time(part) === 0 || part.cell_rate === 0) found.push(...zeros("material_cost"));
    found.push(...(Fields.textOf("setup_cost") ? zeros("setup_cost") : zeros("setup_time", "cell_rate")));
    return found;
  }

  function extremeInput() {
    const oddness = (name) => Math.abs(Math.log(Fields.numberIn(name) || 1));
    const [oddest] = Object.keys(FIELDS).sort((a, b) => oddness(b) - oddness(a));
    return ["the ", link(oddest), " is too large or too small to calculate with. "];
  }

  function noOptimum(part) {
    const zeros = zerosToRaise(part);
    if (zeros.length) {
      return ["There is no optimal lot size without both a setup cost and a holding cost. Raise the ",
        ...links(zeros), " above 0. "];
    }
    return ["There is no optimal lot size: ", ...extremeInput()];
  }

  function units(part) {
    const warnings = unitWarnings(part).flatMap(([words, name], n) =>
      [n ? ", and " : "", name ? link(name, words) : words]);
    return warnings.length ? ["Check the units: ", ...warnings, ". If that is true in your shop, continue. "] : [];
  }

  // The lot sizes that are missing from a table that has others.
  function blankRows(part, lots) {
    const blank = ["eoq", "gtoq"].filter((name) => !lots[name]).map((name) => name.toUpperCase());
    if (!blank.length) return [];
    const start = `There is no ${blank.join(" or ")} lot size, because `;
    if (part.material_cost === 0 && part.machining_time === 0) {
      return [start, "the ", ...links(["material_cost", "machining_time"]), " are both 0. "];
    }
    if (part.setup_cost === 0) return [start, "the ", link("setup_cost"), " is 0. "];
    return [start, ...extremeInput()];
  }

  const ambiguous = () => Fields.ambiguous().flatMap((name) =>
    ["The ", link(name), ` is read as ${Fields.inWords(name, Fields.numberIn(name))}. `]);
  const staleSetupCost = (part) =>
    (leftOver(part).setup_cost ? ["The ", link("setup_cost"), " does not match the setup time. "] : []);
  const badLot = () => ["Enter a valid ", link("lot"), " to see its cost. "];

  function shortLink(borrowed, defaultCase, last) {
    return [
      ...(borrowed.length ? [`Not in the link, and so taken from ${defaultCase}: `, ...links(borrowed), ". "] : []),
      ...(last ? ["If the link was cut short, its ", link(last), " may have lost digits."] : []),
    ];
  }

  return { noPart, noOptimum, units, blankRows, ambiguous, staleSetupCost, badLot, shortLink };
})();

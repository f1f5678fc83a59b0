// Joins the explorer's fields, cases, results and address. MODEL and PRESETS come from the helper.

(() => {
  const preset = byId("explorer-preset");
  let shownCase; // empty for a part of the reader's own

  function address() {
    const query = new URLSearchParams(Object.keys(FIELDS).map((name) => [name, byId(name).value]));
    if (byId("lot").value) query.set("lot", byId("lot").value);
    if (byId("counted_once").checked) query.set("counted_once", "1");
    return `?${query}`;
  }

  function update() {
    const soFar = Fields.readPart();
    const part = Fields.empty().length || Fields.wrong().length ? null : soFar;
    Fields.markProblems();
    Fields.sayBack(soFar);
    Fields.nameOptionalInputs(part);
    Fields.moveSliders();
    const typed = (name) => Fields.textOf(name) && Fields.numberIn(name);
    const isShown = (key) => Object.keys(FIELDS).every((name) => PRESETS[key][name] === typed(name));
    shownCase = Object.keys(PRESETS).find(isShown) ?? "";
    preset.value = shownCase;
    showResults(part, Fields.numberIn("lot"), byId("counted_once").checked);
    const query = address();
    byId("explorer-link").href = query;
    try {
      history.replaceState(null, "", query + location.hash);
    } catch {
      // Some browsers ration address changes during a drag; the link above stays right.
    }
  }

  function load(values) {
    for (const name in FIELDS) byId(name).value = values[name];
    update();
  }

  Fields.build(update);
  for (const key in PRESETS) preset.add(new Option(key, key));
  preset.addEventListener("change", () => {
    const isNew = preset.value === NEW_PART;
    // A lot belongs to its part, but one lot may be tried on several of the book's cases.
    if (isNew || !shownCase || shownCase === NEW_PART) byId("lot").value = "";
    if (isNew) byId("counted_once").checked = false;
    load(PRESETS[preset.value]);
    // On a phone the empty charts would stand between a new part and its fields.
    const isOutOfSight = byId("demand").getBoundingClientRect().bottom > innerHeight;
    if (isNew && isOutOfSight) byId("demand").closest(".field").scrollIntoView({ block: "start" });
  });

  const linked = Object.fromEntries(new URLSearchParams(location.search));
  byId("lot").value = linked.lot ?? "";
  byId("counted_once").checked = linked.counted_once === "1";
  // A link may give only some inputs. The rest have always been those of case 1.
  const isLink = [...Object.keys(FIELDS), "lot", "counted_once"].some((name) => name in linked);
  load(isLink ? { ...PRESETS["Table 1, case 1"], ...linked } : Object.values(PRESETS)[0]);
})();

// The explorer's inputs, table and address. MODEL, the ranges and PRESETS come from the helper.

(() => {
  // Label, and the ends of the slider. A slider that starts above 0 is logarithmic.
  const FIELDS = {
    demand: ["Demand (good units a year)", 10, 1e5],
    reject_fraction: ["Reject fraction (0.2 is 20%)", 0, 0.8],
    rework_fraction: ["Rework fraction", 0, 1],
    material_cost: ["Material cost (dollars a unit)", 0.1, 1000],
    setup_time: ["Setup time (minutes a lot)", 1, 10000],
    setup_cost: ["Setup cost (dollars; empty follows setup time)", 0.1, 1000],
    machining_time: ["Machining time (minutes a unit)", 0.01, 1000],
    inspection_time: ["Inspection time (minutes)", 0, 100],
    rework_time: ["Rework time (minutes; empty follows machining)", 0, 200],
    cell_rate: ["Cell rate (dollars a year)", 100, 1e6],
    carrying_rate: ["Carrying rate (fraction a year)", 0, 1],
    inspection_cost: ["Inspection cost (dollars each)", 0, 10],
    rework_passes: ["Rework passes", 0, 5],
    minutes_per_year: ["Working year (minutes)", 10000, 1e6],
  };
  const DERIVED = { rework_time: (part) => part.machining_time, setup_cost: MODEL.setup_cost };
  const STEPS = 200;
  const SMALLEST_TYPE = 0.7; // of the table's usual size
  const ROUNDING = 1e-10; // so that a lot that fills the year exactly still fits
  const byId = (id) => document.getElementById(id);
  const preset = byId("explorer-preset");
  const digits = (value, places) =>
    value.toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places });
  // Large numbers lose their decimals, so that the table fits a phone.
  const brief = (value, places) => digits(value, value * 10 ** places < 1e6 ? places : 0);

  function sliderValue(name, step) {
    const [, low, high] = FIELDS[name];
    const value = low ? low * (high / low) ** (step / STEPS) : (high * step) / STEPS;
    return Number(value.toPrecision(3));
  }

  function sliderStep(name, value) {
    const [, low, high] = FIELDS[name];
    return STEPS * (low ? Math.log(Math.max(value, low) / low) / Math.log(high / low) : value / high);
  }

  function problemWith(text, { low, high, words }) {
    if (text.includes(",")) return "Use a point for decimals, and no commas.";
    const isNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text);
    return isNumber && low <= Number(text) && Number(text) <= high ? "" : `Type ${words}.`;
  }

  function mark(name, problem) {
    byId(`${name}-problem`).textContent = problem;
    byId(name).setAttribute("aria-invalid", Boolean(problem));
  }

  function readPart() {
    const part = {};
    let valid = true;
    for (const name in FIELDS) {
      const text = byId(name).value.trim();
      const problem = text === "" && name in DERIVED ? "" : problemWith(text, RANGES[name]);
      mark(name, problem);
      valid &&= !problem;
      if (text && !problem) part[name] = Number(text);
    }
    for (const name in DERIVED) {
      const value = DERIVED[name](part);
      byId(name).placeholder = Number.isFinite(value) ? Number(value.toPrecision(5)) : "";
      part[name] ??= value;
    }
    return valid ? part : null;
  }

  function sayBack(part) {
    const [said, notes] = part ? [saidBack(part), leftOver(part)] : [{}, {}];
    for (const name in FIELDS) byId(`${name}-said`).textContent = said[name] ?? "";
    for (const name in DERIVED) {
      byId(`${name}-note`).hidden = !notes[name];
      byId(`${name}-why`).textContent = notes[name] || "";
    }
  }

  // Their fields may be out of sight, and hold values from another part.
  function nameOptionalInputs(part) {
    const inEffect = Object.keys(OPTIONAL)
      .filter((name) => byId(name).value.trim() && part?.[name] !== OPTIONAL[name])
      .map((name) => `${FIELDS[name][0].split(" (")[0].toLowerCase()} ${byId(name).value.trim()}`);
    byId("explorer-optional").textContent = part ? `Optional inputs in effect: ${inEffect.join(", ") || "none"}.` : "";
  }

  function readOwnLot() {
    const text = byId("lot").value.trim();
    const problem = text && problemWith(text, LOT_RANGE);
    mark("lot", problem);
    return text && !problem ? Number(text) : undefined;
  }

  function overloadWarning(part, lot, whose) {
    const use = MODEL.utilisation(part, lot);
    if (!(use > 1 + ROUNDING)) return "";
    const smallest = Math.ceil(MODEL.smallest_fitting_lot(part) * (1 - ROUNDING));
    const mend = MODEL.running_load(part) < 1
      ? `Lots of ${digits(smallest, 0)} or more would fit.`
      : "No lot size fits on one station.";
    return `The station is overloaded: ${whose} needs ${digits(use, 2)} times its hours. ${mend}`;
  }

  function rowTexts(part, lot, best, cost) {
    const total = cost(part, lot);
    const penalty = Math.max(0, total / cost(part, best) - 1);
    return [
      brief(lot, 1),
      brief(total, 2),
      best ? `${brief(100 * penalty, 3)}%` : "–",
      `${brief(100 * MODEL.utilisation(part, lot), 1)}%`,
    ];
  }

  // Smaller type, rather than a hidden column.
  function fitTable() {
    const table = document.querySelector("#explorer-summary table");
    table.style.removeProperty("--fit");
    const room = byId("explorer-summary").clientWidth / table.scrollWidth;
    if (room < 1) table.style.setProperty("--fit", Math.max(0.98 * room, SMALLEST_TYPE));
  }

  function showResults(part, ownLot, once) {
    const cost = once ? MODEL.total_counted_once : MODEL.total;
    const usable = (lot) => (lot > 0 && Number.isFinite(cost(part, lot)) ? lot : undefined);
    const best = part && usable(once ? MODEL.optimum_counted_once(part) : MODEL.gtoqirr(part));
    const lots = {};
    for (const name of ["eoq", "gtoq", "gtoqirr"]) lots[name] = best && usable(MODEL[name](part));
    lots.recount = once ? best : undefined;
    lots.own = part && usable(ownLot);

    for (const [name, lot] of Object.entries(lots)) {
      const cells = byId(`row-${name}`).querySelectorAll("td");
      const texts = lot ? rowTexts(part, lot, best, cost) : [];
      cells.forEach((cell, n) => (cell.textContent = texts[n] ?? "–"));
    }
    byId("row-recount").hidden = !once;
    byId("row-own").hidden = !byId("lot").value.trim();

    let warning = "No results until each marked entry is filled in or mended.";
    if (best) {
      const overload = overloadWarning(part, best, once ? "the best lot" : "the GTOQIRR lot")
        || overloadWarning(part, lots.own, "your lot");
      const stale = leftOver(part).setup_cost && "The setup cost does not follow the setup time; see its field.";
      warning = [unitsWarning(part), stale, overload].filter(Boolean).join(" ");
    } else if (part) {
      warning = "There is no best lot: a setup and holding stock must each cost something.";
    }
    byId("explorer-warning").textContent = warning;
    fitTable();
    drawCharts(part, lots, once);
  }

  function address() {
    const query = new URLSearchParams(Object.keys(FIELDS).map((name) => [name, byId(name).value]));
    if (byId("lot").value) query.set("lot", byId("lot").value);
    if (byId("counted_once").checked) query.set("counted_once", "1");
    return `?${query}`;
  }

  function update() {
    const part = readPart();
    sayBack(part);
    nameOptionalInputs(part);
    for (const name in FIELDS) {
      const value = Number(byId(name).value || byId(name).placeholder);
      const slider = byId(`${name}-slider`);
      // A slider in use is left alone, or rounding could undo a key press.
      if (Number.isFinite(value) && slider !== document.activeElement) slider.value = sliderStep(name, value);
      slider.setAttribute("aria-valuetext", value);
    }
    const typed = (name) => byId(name).value.trim() && Number(byId(name).value);
    const isShown = (key) => Object.keys(FIELDS).every((name) => PRESETS[key][name] === typed(name));
    preset.value = Object.keys(PRESETS).find(isShown) ?? "";
    showResults(part, readOwnLot(), byId("counted_once").checked);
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

  for (const [name, [label]] of Object.entries(FIELDS)) {
    byId("explorer-fields").insertAdjacentHTML("beforeend", `<div class="field">
      <label for="${name}">${label}</label>
      <input id="${name}-slider" type="range" max="${STEPS}" aria-label="${label}, slider">
      <input id="${name}" type="text" inputmode="decimal" aria-describedby="${name}-problem ${name}-said">
      <span id="${name}-said" class="said"></span>
      <span id="${name}-problem" class="problem" aria-live="polite"></span></div>`);
    byId(name).addEventListener("input", update);
    byId(`${name}-slider`).addEventListener("input", (event) => {
      byId(name).value = sliderValue(name, event.target.valueAsNumber);
      update();
    });
  }
  for (const [name, leader] of [["setup_cost", "setup"], ["rework_time", "machining"]]) {
    byId(`${name}-problem`).insertAdjacentHTML("afterend", `<div id="${name}-note" class="left-over" hidden>
      <span id="${name}-why" role="status"></span>
      <button id="${name}-follow" type="button">Follow the ${leader} time</button></div>`);
    byId(`${name}-follow`).addEventListener("click", () => {
      byId(name).value = "";
      update();
      byId(`${name}-slider`).focus(); // the button has gone
    });
  }
  for (const key in PRESETS) preset.add(new Option(key, key));
  preset.addEventListener("change", () => {
    load(PRESETS[preset.value]);
    // On a phone the empty charts would stand between a new part and its fields.
    if (!byId("demand").value) byId("demand").scrollIntoView({ block: "nearest" });
  });
  for (const name of ["lot", "counted_once"]) byId(name).addEventListener("input", update);

  addEventListener("resize", fitTable);

  const linked = Object.fromEntries(new URLSearchParams(location.search));
  byId("lot").value = linked.lot ?? "";
  byId("counted_once").checked = linked.counted_once === "1";
  // A link may give only some inputs. The rest have always been those of case 1.
  const isLink = [...Object.keys(FIELDS), "lot", "counted_once"].some((name) => name in linked);
  load(isLink ? { ...PRESETS["Table 1, case 1"], ...linked } : Object.values(PRESETS)[0]);
})();

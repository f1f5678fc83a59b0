// The explorer's fields: their boxes and sliders, and what is said beside them.

const byId = (id) => document.getElementById(id);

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

const Fields = (() => {
  const DERIVED = { rework_time: (part) => part.machining_time, setup_cost: MODEL.setup_cost };
  const STEPS = 200;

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

  function moveSliders() {
    for (const name in FIELDS) {
      const value = Number(byId(name).value || byId(name).placeholder);
      const slider = byId(`${name}-slider`);
      // A slider in use is left alone, or rounding could undo a key press.
      if (Number.isFinite(value) && slider !== document.activeElement) slider.value = sliderStep(name, value);
      slider.setAttribute("aria-valuetext", value);
    }
  }

  function build(update) {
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
    for (const name of ["lot", "counted_once"]) byId(name).addEventListener("input", update);
  }

  return { build, readPart, readOwnLot, sayBack, nameOptionalInputs, moveSliders };
})();

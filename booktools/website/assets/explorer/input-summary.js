// The input summary, which makes a wrong unit easy to see. The lessons' note_part does the same.

const plain = (value) =>
  value.toLocaleString("en-US", value < 1000 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 0 });

// A sentence with its numbers made plain, or nothing while one of them is unknown.
const ifKnown = (words, ...values) =>
  (values.every(Number.isFinite) ? String.raw(words, ...values.map(plain)) : "");

// What to show under each field. The part may be half typed.
function inputSummary(part) {
  const hours = part.minutes_per_year / 60;
  const unitMinutes = MODEL.unit_time(part) * part.minutes_per_year;
  return {
    demand: ifKnown`That is ${part.demand / 12} a month.`,
    reject_fraction: ifKnown`Of the units started, ${100 * part.reject_fraction}% are scrapped.`,
    rework_fraction: ifKnown`Of the units started, ${100 * part.rework_fraction}% are reworked.`,
    setup_time: ifKnown`A setup takes ${part.setup_time} minutes and costs ${part.setup_cost} dollars.`
      || ifKnown`A setup takes ${part.setup_time} minutes.`,
    machining_time: ifKnown`With inspection and rework, a unit takes ${unitMinutes} minutes.`,
    cell_rate: ifKnown`That is ${part.cell_rate / hours} dollars an hour.`,
    carrying_rate: ifKnown`That is ${100 * part.carrying_rate}% of the inventory's value a year.`,
    inspection_cost:
      ifKnown`Inspections cost ${part.inspection_cost} dollars each, or ${MODEL.inspection(part)} a year.`,
    minutes_per_year: ifKnown`That is ${hours} hours.`,
  };
}

// A setup cost or rework time that no longer matches the field from which it can be derived.
function leftOver(part) {
  const timed = MODEL.setup_cost(part);
  return {
    setup_cost: Math.abs(part.setup_cost - timed) > SETUP_COST_MARGIN * timed
      && `The setup time at this cell rate costs ${timed < 0.1 ? plain(timed) : timed.toFixed(2)}, `
        + "but the results use the setup cost above.",
    rework_time: part.rework_time > part.machining_time
      && "Rework takes longer than machining. Is this time left over from another part?",
  };
}

// Each warning, with its field if it has one. A high reject fraction gets none, since the page asks
// readers to raise it.
function unitWarnings(part) {
  const hours = part.minutes_per_year / 60;
  const lot = MODEL.gtoqirr(part);
  return [
    lot < 1 && ["the optimal lot size is less than one unit"],
    MODEL.cycle_time(part, lot) > 10 && ["an optimal lot lasts more than ten years"],
    0 < part.cell_rate && part.cell_rate < hours && ["the cell costs less than a dollar an hour", "cell_rate"],
    MODEL.running_load(part) > 10 && ["the work would fill more than ten stations"],
    hours < 100 && ["the year is shorter than 100 hours", "minutes_per_year"],
    0 < part.setup_time && part.setup_time < 10 && ["a setup takes less than ten minutes", "setup_time"],
  ].filter(Boolean);
}

// Builds an answer box in each exercise from the values that its solution computed.

function readNumber(text) {
  const typed = text.trim().replace("−", "-").replace(/^\$\s*/, "");
  const plain = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(typed)
    ? typed.replaceAll(",", "")
    : typed.replace(",", ".");
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

function judge(check, text) {
  const wantsPercent = check.label.includes("%");
  const value = readNumber(wantsPercent ? text.replace(/%\s*$/, "") : text);
  const near = (target, share) => Math.abs(value - target) <= share * Math.abs(target);
  if (Number.isNaN(value)) return [false, "Type a number alone, such as 12.5."];
  if (near(check.answer, check.tolerance)) return [true, "Right."];
  for (const [hint, slip] of Object.entries(check.slips)) {
    if (near(slip, check.tolerance ? 0.01 : 0)) return [false, `Not yet. ${hint}`];
  }
  if (near(check.answer / 100, 0.01) || near(check.answer * 100, 0.01)) {
    return [false, "Not yet. You are out by a factor of 100: check percent against fraction."];
  }
  if (near(check.answer, 0.03)) {
    const advice = check.tolerance ? "Keep more digits as you work." : "Which whole number is it?";
    return [false, `Close. ${advice}`];
  }
  return [false, "Not yet. Check each step, or open the solution."];
}

document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll("[data-check]").forEach((source, number) => {
    const check = JSON.parse(source.dataset.check);
    const form = document.createElement("form");
    form.className = "answer";
    form.innerHTML = `<label for="answer-${number}"></label>
      <input id="answer-${number}" type="text" autocomplete="off"><button>Check</button>
      <output aria-live="polite"></output>`;
    const [label, input, , output] = form.children;
    label.textContent = check.label;
    input.addEventListener("input", () => (output.textContent = ""));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const [right, message] = judge(check, input.value);
      output.className = right ? "right" : "wrong";
      output.textContent = message;
    });
    let exercise = source.closest(".solution");
    while (!exercise.matches(".exercise")) exercise = exercise.previousElementSibling;
    exercise.append(form);
  });
});

// After Back, Forward or a reload, restores the typed answers and reopens what the reader unfolded.

document.addEventListener("DOMContentLoaded", () => {
  const key = `resume:${location.pathname}`;
  const forms = [...document.querySelectorAll("form.answer")];
  const folds = [...document.querySelectorAll("article :is(.admonition.dropdown, details)")];
  const isOpen = (fold) => fold.open ?? !fold.classList.contains("toggle-hidden");

  function save() {
    const answers = forms.map((form) => ({
      text: form.querySelector("input").value,
      checked: form.querySelector("output").textContent !== "",
    }));
    sessionStorage.setItem(key, JSON.stringify({ answers, open: folds.map(isOpen) }));
  }

  function restore() {
    const { answers = [], open = [] } = JSON.parse(sessionStorage.getItem(key)) ?? {};
    forms.forEach((form, number) => {
      form.querySelector("input").value = answers[number]?.text ?? "";
      if (answers[number]?.checked) form.requestSubmit();
    });
    folds.forEach((fold, number) => {
      if (!open[number] || isOpen(fold)) return;
      fold.querySelector(":scope > summary, :scope > * > .toggle-button").click();
    });
  }

  // A browser that blocks storage throws. The page then starts empty, as on a first visit.
  function ifStorageAllowed(action) {
    try {
      action();
    } catch (error) {
      if (!(error instanceof DOMException)) throw error;
    }
  }

  const arrival = performance.getEntriesByType("navigation")[0]?.type;
  if (["back_forward", "reload"].includes(arrival)) ifStorageAllowed(restore);
  addEventListener("pagehide", () => ifStorageAllowed(save));
});

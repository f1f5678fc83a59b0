// Copies a link and says so, or else shows it, ready to be copied by hand.

async function copyLink(link) {
  const status = byId("explorer-status");
  const reach = link.startsWith("file:") ? " It opens only on this computer." : "";
  status.textContent = "";
  try {
    await navigator.clipboard.writeText(link);
  } catch {
    // A plain http site has no navigator.clipboard, and a course platform's frame may forbid it.
    const box = Object.assign(document.createElement("input"), { value: link, readOnly: true, ariaLabel: "The link" });
    status.replaceChildren("Copy this link: ", box, reach);
    box.focus();
    box.select();
    if (!document.execCommand("copy")) return;
    byId("explorer-link").focus();
  }
  status.textContent = `Link copied.${reach}`;
}

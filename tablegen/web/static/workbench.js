// The workbench works without this script. With it, one key settles a finding, and a menu takes effect at once.

addEventListener("keydown", (event) => {
  if (event.key === "Escape") document.activeElement.blur();
  const isInAField = event.target.matches("input, select, textarea") || (event.key.startsWith("Arrow") && event.target.matches("[tabindex]"));
  if (isInAField || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  const control = document.querySelector(`[data-key~="${CSS.escape(event.key.length > 1 ? event.key : event.key.toLowerCase())}"]`);
  if (!control) return;
  event.preventDefault();
  control.focus({ preventScroll: true });
  if (control.matches("input")) control.select();
  else control.click();
});

addEventListener("change", ({ target }) => target.matches("[data-at-once]") && target.form.requestSubmit());

// The table scrolls within its frame, so that the chosen cell is in view beside its finding.
for (const part of document.querySelectorAll(".as-read [aria-current]")) {
  const frame = part.closest(".as-read");
  const [inner, outer] = [part, frame].map((element) => element.getBoundingClientRect());
  frame.scrollBy(Math.max(inner.right + inner.width - outer.right, 0), inner.y - outer.y - outer.height / 2);
}

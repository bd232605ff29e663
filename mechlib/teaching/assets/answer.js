// Answer boxes. Each box carries this script, so it works on the site and in a notebook alike.
(() => {
  if (window.mechlibAnswers) return;
  window.mechlibAnswers = true;

  function verdict(typed, { answer, rtol, slips }) {
    const text = typed.trim().replace("−", "-");
    if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) {
      return "That comma could mark thousands or decimals. Leave it out, or use a point.";
    }
    const parts = text.replaceAll(",", ".").replace(/(?<=\d)\s(?=\d{3})/g, "").split("/");
    const value = Number(parts[0]) / Number(parts[1] ?? 1);
    if (!parts[0] || parts.length > 2 || !Number.isFinite(value)) {
      return "Type a number, such as 12.5 or 3e-4, without its unit.";
    }
    const near = (target) => Math.abs(value - target) <= rtol * Math.abs(target);
    if (near(answer)) return "✓ Right.";
    const hint = Object.keys(slips).find((words) => near(slips[words]));
    return `✗ Not yet. ${hint ?? "Check your working and your units."}`;
  }

  function mark(target) {
    const box = target.closest(".mech-answer");
    box.querySelector("[role=status]").textContent = verdict(
      box.querySelector("input").value,
      JSON.parse(box.dataset.key),
    );
  }

  document.addEventListener("click", ({ target }) => {
    if (target.matches?.(".mech-answer button")) mark(target);
  });
  document.addEventListener("keydown", ({ key, target }) => {
    if (key === "Enter" && target.matches?.(".mech-answer input")) mark(target);
  }, true);
})();

// A link's target stays in its place while the mathematics and pictures round it take their size.
(() => {
  let held = null;

  function hold(element, block) {
    held = element && { element, block };
    reveal();
  }

  const reveal = () => held?.element.scrollIntoView({ block: held.block, behavior: "instant" });
  const holdTarget = () => hold(document.querySelector(":target"), "start");

  addEventListener("hashchange", holdTarget);
  addEventListener("mech-linked", ({ target }) => hold(target, "center"));
  addEventListener("DOMContentLoaded", () => {
    const [{ type }] = performance.getEntriesByType("navigation");
    if (type === "navigate" && location.hash) hold(document.getElementById(location.hash.slice(1)), "start");
    const article = document.querySelector("article");
    if (article) new ResizeObserver(reveal).observe(article);
  });

  // It is let go once the reader does anything, or has scrolled it out of sight in any other way.
  for (const event of ["wheel", "touchstart", "pointerdown", "keydown"]) {
    addEventListener(event, () => (held = null), { capture: true, passive: true });
  }
  addEventListener("scroll", () => {
    const box = held?.element.getBoundingClientRect();
    if (box && (box.top > innerHeight || box.bottom < 0 || (held.block === "start" && box.top < -50))) held = null;
  }, { passive: true });
})();

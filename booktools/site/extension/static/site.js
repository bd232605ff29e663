// The site's own behaviour: the switch that hides the code, ticks that open, and moved anchors.
(() => {
  const KEY = "mech-code";
  const root = document.documentElement;

  // A browser may refuse storage. The switch then works, and is only forgotten.
  function recall() {
    try {
      root.dataset.code = localStorage.getItem(KEY) === "hidden" ? "hidden" : "shown";
    } catch {
      root.dataset.code ??= "shown";
    }
    document.querySelector(".mech-code-switch")?.setAttribute("aria-checked", root.dataset.code === "shown");
  }

  /** Show or hide the code, and keep the passage that is being read where it is. */
  function toggle() {
    const passages = [...document.querySelectorAll("article :is(section > p, h1, h2, h3, .cell_output)")];
    const passage = passages.find((node) => node.getBoundingClientRect().bottom > 100);
    const before = passage?.getBoundingClientRect().top;
    root.dataset.code = root.dataset.code === "shown" ? "hidden" : "shown";
    try {
      localStorage.setItem(KEY, root.dataset.code);
    } catch {}
    recall();
    if (passage) scrollBy({ top: passage.getBoundingClientRect().top - before, behavior: "instant" });
  }

  function addSwitch() {
    const button = document.createElement("button");
    Object.assign(button, { type: "button", className: "mech-code-switch", textContent: "Code", onclick: toggle });
    button.setAttribute("role", "switch");
    button.title = "Show or hide the code, on every page";
    document.querySelector(".article-header-buttons")?.prepend(button);
    recall();
  }

  function followMove() {
    const moved = [...document.querySelectorAll("a.mech-moved")].find(({ id }) => `#${id}` === location.hash);
    if (moved) location.replace(moved.href);
  }

  function closeTicks({ target, key }) {
    if (key && key !== "Escape") return;
    for (const tick of document.querySelectorAll("details.mech-check[open]")) {
      if (key || !tick.contains(target)) tick.open = false;
    }
  }

  recall();
  for (const event of ["pageshow", "storage"]) addEventListener(event, recall);
  for (const event of ["click", "keydown"]) document.addEventListener(event, closeTicks);
  for (const event of ["DOMContentLoaded", "hashchange"]) addEventListener(event, followMove);
  addEventListener("DOMContentLoaded", addSwitch);
})();

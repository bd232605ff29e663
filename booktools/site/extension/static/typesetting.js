// Typeset mathematics as it comes near the screen, a little at a time, and all of it for printing.
(() => {
  const BATCH = 8; // formulas in one task
  const near = new Set();
  let busy = false;

  const waiting = (block) =>
    [block, ...block.querySelectorAll(".math")].filter((node) => node.matches(".math:not(:has(mjx-container))"));

  function distance(block) {
    const { top, bottom } = block.getBoundingClientRect();
    return Math.max(top - innerHeight, -bottom, 0);
  }

  async function work() {
    if (busy) return;
    busy = true;
    try {
      while (near.size) {
        const batch = [];
        for (const block of [...near].sort((a, b) => distance(a) - distance(b))) {
          const formulas = waiting(block).filter((formula) => !formula.tried);
          if (batch.length + formulas.length <= BATCH) near.delete(block);
          batch.push(...formulas.slice(0, BATCH - batch.length));
          if (batch.length === BATCH) break;
        }
        for (const formula of batch) formula.tried = true;
        await MathJax.typesetPromise(batch);
        await new Promise((next) => setTimeout(next));
      }
    } finally {
      busy = false;
    }
  }

  const observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) {
      if (isIntersecting && !waiting(target).length) observer.unobserve(target);
      else near[isIntersecting ? "add" : "delete"](target);
    }
    work();
  }, { rootMargin: "100% 0px" });

  addEventListener("DOMContentLoaded", async () => {
    if (!window.MathJax?.startup?.promise) return;
    await MathJax.startup.promise;
    // A block has a place on the page even when its formulas are folded away.
    for (const formula of document.querySelectorAll(".math")) {
      observer.observe(formula.closest("section > *") ?? formula);
    }
  });
  // The printer will not wait for a promise.
  addEventListener("beforeprint", () => {
    const rest = waiting(document.body);
    if (rest.length) window.MathJax?.typeset?.(rest);
  });
})();

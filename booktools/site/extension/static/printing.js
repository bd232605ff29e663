// Paper is white. The theme and its code colours all hang on one attribute, so switch that.
(() => {
  const page = document.documentElement.dataset;
  let onScreen = null;

  function printing(now) {
    if (now) {
      onScreen ??= page.theme;
      page.theme = "light";
      // Some colours fade to their new value, and the printer will not wait.
      for (const fade of document.getAnimations()) if (fade instanceof CSSTransition) fade.finish();
    } else if (onScreen) {
      page.theme = onScreen;
      onScreen = null;
    }
  }

  addEventListener("beforeprint", () => printing(true));
  addEventListener("afterprint", () => printing(false));
  matchMedia("print").addEventListener("change", (medium) => printing(medium.matches));
})();

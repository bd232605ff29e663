// The static site: native inputs drive the view.

const WAKER = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    WAKER.unobserve(target);
    setTimeout(() => target.explorer.view.wake()); // each in a task of its own
  }
}, { rootMargin: "100% 0px" });

/** Give a picture its controls at once, so that the keyboard finds them. It is drawn when near. */
function bringToLife(element) {
  const spec = JSON.parse(element.querySelector("script[type='application/json']").textContent);
  const set = (index, value, fromSlider = false) => {
    displays[index](value, fromSlider, index === view.clock && view.playing);
    view.set(index, value);
    if (link) link.hidden = true;
  };
  const reset = () => spec.controls.forEach((control, index) => set(index, control.value));
  const view = new View(spec, element, { set, reset });
  element.prepend(view.element);
  const link = spec.controls.length && addLinkButton(view);
  const controls = html("div", view.element, { class: "mech-controls" });
  const displays = spec.controls.map((control, index) => {
    const row = html("div", controls, { class: "mech-control" });
    html("span", row, { "aria-hidden": "true" }, control.label);
    const add = control.kind === "choice" ? addChoice : addSlider;
    const display = add(control, row, (value, fromSlider) => {
      if (index === view.clock) view.pause();
      set(index, value, fromSlider);
    });
    display(control.value);
    return display;
  });
  element.classList.add("mech-alive");
  element.explorer = { view, set };
  WAKER.observe(element);
  // On coming back to a page, a browser may put its own memory of the inputs in place of ours.
  addEventListener("pageshow", () => setTimeout(() => displays.forEach((show, i) => show(view.settings[i]))));
  if (link && followLink(view)) {
    element.scrollIntoView({ block: "center", behavior: "instant" });
    element.dispatchEvent(new Event("mech-linked", { bubbles: true })); // the site keeps it there
  }
}

function start() {
  document.querySelectorAll(":is(.explorer, .mech-turnable):not(.mech-alive)").forEach(bringToLife);
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
else start();

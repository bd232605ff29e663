// The static site: native inputs drive the view.

const LOG_POSITIONS = 200;

/** Each builder adds an input to `row`, and returns a function that shows a value on it. */
function addChoice(control, row, changed) {
  const select = html("select", row, { "aria-label": control.label });
  control.options.forEach((option) => html("option", select, {}, option));
  select.addEventListener("input", () => changed(select.selectedIndex));
  select.addEventListener("change", () => changed(select.selectedIndex));
  return (value) => (select.selectedIndex = value);
}

function addSlider(control, row, changed) {
  const { low, high, step, unit, label } = control;
  const log = control.kind === "log";
  const range = log ? { min: 0, max: LOG_POSITIONS, step: 1 } : { min: low, max: high, step };
  const input = html("input", row, { type: "range", "aria-label": label, ...range });
  const shown = html("span", row, { class: "mech-value", "aria-hidden": "true" });
  input.addEventListener("input", () => {
    const position = input.valueAsNumber;
    if (!log) return changed(position);
    const value = Number((low * (high / low) ** (position / LOG_POSITIONS)).toPrecision(3));
    changed(Math.min(Math.max(value, low), high));
  });
  return (value, moveThumb) => {
    if (moveThumb) {
      input.value = log ? (LOG_POSITIONS * Math.log(value / low)) / Math.log(high / low) : value;
    }
    const text = withUnit(figures(log ? value : input.valueAsNumber, 6, true), unit);
    setText(shown, text);
    input.setAttribute("aria-valuetext", text);
  };
}

function bringToLife(element) {
  const spec = JSON.parse(element.querySelector("script[type='application/json']").textContent);
  const set = (index, value, moveThumb = true) => {
    displays[index](value, moveThumb);
    view.set(index, value);
  };
  const reset = () => spec.controls.forEach((control, index) => set(index, control.value));
  const view = new View(spec, element, { play: set, reset });
  element.prepend(view.element);
  const controls = html("div", view.element, { class: "mech-controls" });
  const displays = spec.controls.map((control, index) => {
    const row = html("label", controls);
    html("span", row, {}, control.label);
    const add = control.kind === "choice" ? addChoice : addSlider;
    const display = add(control, row, (value) => {
      if (index === view.clock) view.pause();
      set(index, value, false);
    });
    display(control.value, true);
    return display;
  });
  element.classList.add("mech-alive");
  element.explorer = { view, set };
}

function start() {
  document.querySelectorAll(".explorer:not(.mech-alive)").forEach(bringToLife);
}

if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
else start();

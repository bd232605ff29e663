// A live notebook: ipywidgets controls drive the view through linked traits.

function render({ model, el }) {
  const spec = model.get("spec");
  const view = new View(spec, el, {
    set(index, value) {
      model.set(`asked${index}`, value);
      model.save_changes();
    },
    reset: () => model.send({ reset: true }),
  });
  view.wake();
  spec.controls.forEach((_, index) => {
    const follow = () => view.set(index, model.get(`setting${index}`));
    model.on(`change:setting${index}`, follow);
    if (model.get(`setting${index}`) !== undefined) follow();
  });
  // Its still stands just before it, in case the widget never starts.
  const hide = html("style", el, {}, `figure.mech-for-${model.get("name")} { display: none !important }`);
  return () => {
    hide.remove();
    view.close();
  };
}

export default { render };

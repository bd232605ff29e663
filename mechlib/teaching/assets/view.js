// Everything of an explorer but its sliders: title, buttons, panels, readouts and messages.

class View {
  /** `host.set(index, value)` must move one control, and `host.reset()` every one. Nothing is drawn before `wake`. */
  constructor(spec, parent, host) {
    this.spec = spec;
    this.host = host;
    this.settings = spec.controls.map((control) => control.value);
    const bare = !spec.controls.length; // a figure that can only be turned
    this.element = html("div", parent, { class: `mech-live${bare ? " mech-bare" : ""}` });
    if (!bare) this.addHeader();
    const stage = html("div", this.element, {
      class: "mech-panels",
      role: spec.panels.some((panel) => panel.solid) ? "group" : "img",
      "aria-label": spec.description,
    });
    this.panels = spec.panels.map((panel) => new (panel.solid ? SolidPanel : Panel)(panel, this, stage));
    for (const panel of this.panels) panel.element.style.minHeight = `${panel.spec.height}px`;
    if (bare && spec.title) html("p", this.element, { class: "mech-caption" }, spec.title);
    const readouts = html("dl", this.element, { class: "mech-readouts" });
    this.readouts = spec.readouts.map(({ label }) => {
      const pair = html("div", readouts);
      html("dt", pair, {}, label);
      return html("dd", pair);
    });
    // All messages share one cell, so that showing one never moves the sliders.
    const board = html("div", this.element, { class: "mech-messages", role: "status" });
    this.messages = spec.messages.map(({ text, fault }) =>
      html("p", board, { class: fault ? "mech-fault" : "mech-remark" }, text),
    );
    this.stage = stage;
  }

  /** Compile the formulas, and draw for the first time. */
  wake() {
    if (this.model) return;
    this.model = new Model(this.spec);
    for (const panel of this.panels) panel.element.style.minHeight = "";
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.resize()));
    this.observer.observe(this.stage);
    this.resize();
  }

  addHeader() {
    this.element.setAttribute("role", "group");
    this.element.setAttribute("aria-label", this.spec.title);
    const header = (this.header = html("div", this.element, { class: "mech-header" }));
    html("strong", header, {}, this.spec.title);
    this.clock = this.spec.controls.findIndex((control) => control.seconds);
    if (this.clock >= 0) {
      this.playButton = html("button", header, { type: "button", class: "mech-play" }, "Play");
      this.playButton.onclick = () => (this.playing ? this.pause() : this.play());
    }
    html("button", header, { type: "button" }, "Reset").onclick = () => {
      this.pause();
      this.host.reset();
      for (const panel of this.panels) panel.reset?.();
    };
  }

  resize() {
    for (const panel of this.panels) panel.width = panel.element.clientWidth || panel.width;
    this.draw();
  }

  set(index, value) {
    this.settings[index] = value;
    if (this.model) this.draw();
    else this.wake();
  }

  draw() {
    this.frame = this.model.frame(this.settings);
    this.panels.forEach((panel, i) => panel.draw(this.frame.panels[i]));
    this.spec.readouts.forEach(({ unit, digits }, i) => {
      const value = this.frame.readouts[i];
      setText(this.readouts[i], Number.isFinite(value) ? withUnit(figures(value, digits), unit) : "—");
    });
    this.messages.forEach((node, i) => node.classList.toggle("mech-shown", i === this.frame.message));
  }

  play() {
    const { low, high, seconds } = this.spec.controls[this.clock];
    let before = null;
    const tick = (now) => {
      this.playing = requestAnimationFrame(tick);
      const elapsed = Math.min((now - (before ?? now)) / 1000, 0.1);
      before = now;
      const ahead = this.settings[this.clock] - low + ((high - low) * elapsed) / seconds;
      this.host.set(this.clock, low + (ahead % (high - low)));
    };
    this.playing = requestAnimationFrame(tick);
    this.playButton.textContent = "Pause";
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    if (this.playButton) this.playButton.textContent = "Play";
  }

  close() {
    this.pause();
    this.observer?.disconnect();
    for (const panel of this.panels) panel.close?.();
  }
}

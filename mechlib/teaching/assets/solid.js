// A panel of solid parts, which the reader turns by dragging or by the arrow keys.

const LAYERS = [new Layer(), new Layer()]; // for solids and for ghosts; all panels draw in turn
const QUICK = 9; // milliseconds that a frame may take and still be drawn sharper
const SCALES = [0.75, 1, 1.5, 2]; // pixels drawn to one of the page's, while it moves
const SETTLE = 220; // milliseconds of stillness before the sharpest frame is drawn
const ARROWS = { ArrowLeft: [10, 0], ArrowRight: [-10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };

class SolidPanel {
  constructor(spec, view, parent) {
    this.spec = spec;
    this.view = view;
    this.element = html("div", parent, { class: `mech-panel mech-solid${spec.wide ? " mech-wide" : ""}` });
    if (spec.title) html("div", this.element, { class: "mech-panel-title" }, spec.title);
    const stage = html("div", this.element, { class: "mech-stage" });
    this.canvas = html("canvas", stage, {
      tabindex: 0,
      role: "img",
      "aria-label": `${spec.title || "The machine"}, in three dimensions. The arrow keys turn the view.`,
    });
    const overlay = svg("svg", stage, { class: "mech-overlay", "aria-hidden": "true" });
    [this.overlay, this.leaders, this.words] = [overlay, svg("g", overlay), svg("g", overlay)];
    this.grips = new Map();
    spec.solid.pieces.forEach((piece, i) => {
      const place = (scope) => this.anchors(assemble(view.model, piece, scope))[0];
      if (piece.kind === "handle") this.grips.set(i, new Grip(overlay, view, piece.moves, place));
    });
    const tools = html("div", this.element, { class: "mech-tools" });
    const drag = this.grips.size ? "Drag to look round, or drag the blue ring." : "Drag to look round.";
    html("span", tools, {}, drag);
    if (spec.solid.pieces.some((piece) => piece.cut)) {
      const label = html("label", tools);
      this.cutBox = html("input", label, { type: "checkbox", autocomplete: "off" });
      label.append(" Cut away");
      this.cutBox.oninput = () => this.request();
    }
    this.width = 350;
    this.scale = 1;
    this.listen();
    this.reset();
  }

  listen() {
    const { canvas } = this;
    let last = null;
    canvas.onpointerdown = (event) => {
      last = event;
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointerup = canvas.onpointercancel = () => (last = null);
    canvas.onpointermove = (event) => {
      if (!last) return;
      this.turn(-0.4 * (event.clientX - last.clientX), 0.4 * (event.clientY - last.clientY));
      last = event;
    };
    canvas.onkeydown = (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      event.stopPropagation();
      this.turn(...ARROWS[event.key]);
    };
    this.observer = new IntersectionObserver((entries) => {
      this.near = entries.at(-1).isIntersecting;
      this.request();
    }, { rootMargin: "300px" });
    this.observer.observe(canvas);
  }

  reset() {
    this.angles = [...this.spec.solid.view];
    if (this.cutBox) this.cutBox.checked = true;
    this.request();
  }

  turn(round, up) {
    this.angles = [(this.angles[0] + round) % 360, Math.min(Math.max(this.angles[1] + up, -90), 90)];
    this.request();
  }

  draw(frame) {
    this.frame = frame;
    this.height = panelHeight(this.spec, frame.limits, this.width);
    this.canvas.style.height = `${this.height}px`;
    this.request();
  }

  /** Draw once the present changes are all in, and again more sharply when they stop. */
  request() {
    if (this.waiting || !this.near || !this.frame) return;
    this.waiting = true;
    queueMicrotask(() => {
      this.waiting = false;
      const began = performance.now();
      this.paint(this.scale);
      const spent = performance.now() - began;
      const place = SCALES.indexOf(this.scale), finer = SCALES[place + 1];
      if (spent > 1.25 * QUICK) this.scale = SCALES[Math.max(place - 1, 0)];
      else if (spent * (finer / this.scale) ** 2 < QUICK) this.scale = finer;
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.paint(Math.max(2, Math.min(devicePixelRatio, 3))), SETTLE);
    });
  }

  paint(scale) {
    const { solid } = this.spec;
    const { light } = this.view.spec;
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * scale));
    const seen = surfaces(solid, this.frame.parts);
    this.matrix = projection(solid, this.angles, seen, this.frame.limits, this.width, this.height);
    const view = this.matrix.map((value) => value * scale);
    const ghosts = seen.some(({ piece }) => piece.ghost);
    for (const layer of LAYERS.slice(0, 1 + ghosts)) layer.clear(width, height);
    seen.forEach((copy, i) => LAYERS[Number(copy.piece.ghost)].draw(copy, view, i + 1, this.cutBox?.checked));

    if (this.image?.width !== width || this.image.height !== height) {
      Object.assign(this.canvas, { width, height });
      this.image = new ImageData(width, height);
    }
    const pixels = new Int32Array(this.image.data.buffer);
    const tables = [null, ...seen.map(({ piece }) => lit(solid.materials[piece.material], light))];
    shadeSolids(pixels, LAYERS[0], tables, scale, light);
    if (ghosts) shadeGhosts(pixels, ...LAYERS, tables, light);
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
    this.canvas.dataset.sharpness = scale;
    this.annotate(scale);
  }

  /** Where the copies of a label or a handle are, in pixels. */
  anchors(copies) {
    return copies.map(({ matrix, form }) => carried(this.matrix, carried(matrix, form.stations)));
  }

  annotate(scale) {
    const { width, height, frame } = this;
    const shown = ([x, y]) => x >= 0 && x <= width && y >= 0 && y <= height;
    this.overlay.setAttribute("viewBox", `0 0 ${width} ${height}`);
    for (const [i, grip] of this.grips) grip.show(this.anchors(frame.parts[i]).find(shown));
    // Seen from another side, a label changes sides too, and goes when its point is well out of sight.
    const [round, up] = this.angles.map((angle, i) => ((angle - this.spec.solid.view[i]) * Math.PI) / 180);
    const [{ depth, width: row }] = LAYERS;
    const buried = ([x, y, z]) =>
      Math.cos(round) * Math.cos(up) < 0.9 &&
      depth[Math.floor(y * scale) * row + Math.floor(x * scale)] / scale - z > 0.15 * Math.min(width, height);
    const labels = this.spec.solid.pieces.flatMap((piece, i) => {
      const points = piece.kind === "label" ? this.anchors(frame.parts[i]).filter((p) => shown(p) && !buried(p)) : [];
      return points.map((point) => ({ piece, point, flip: Math.cos(round) < 0 ? -1 : 1 }));
    });
    this.leaders.replaceChildren();
    this.words.replaceChildren();
    layOutLabels(labels, width, height, this.view.spec.metrics.font).forEach(([x, y, half], i) => {
      const { piece, point: [cx, cy] } = labels[i];
      const end = [Math.min(Math.max(cx, x - half), x + half), Math.min(Math.max(cy, y - 9), y + 9)];
      for (const kind of ["halo", "leader"]) svg("path", this.leaders, { class: `mech-${kind}`, d: polyline([[cx, cy], end]) });
      svg("circle", this.leaders, { class: "mech-pin", cx, cy, r: 2.5 });
      svg("text", this.words, { class: "mech-label", x, y, dy: "0.35em" }, piece.text);
    });
  }

  close() {
    clearTimeout(this.timer);
    this.observer.disconnect();
  }
}

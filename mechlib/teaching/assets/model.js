// Works out a picture's numbers. picture/model.py does the same in Python.

class Model {
  constructor(spec) {
    this.spec = spec;
    const routines = [];
    this.functions = new Function("routines", spec.code)(routines);
    routines.push(...spec.routines.map((entry) => routine(entry, this.functions)));
    this.drawn = new Map();
  }

  /** Every number that the picture shows at these settings, in the units shown. */
  frame(settings) {
    const { controls, messages, readouts, panels } = this.spec;
    const scope = controls.flatMap((control, i) =>
      control.kind === "choice" ? control.values[settings[i]] : [settings[i] * control.scale],
    );
    const message = messages.findIndex(({ formula }) => this.run(formula, scope)[0]);
    return {
      message: message < 0 ? null : message,
      readouts: readouts.map(({ formula }) => {
        const [shown, value] = this.run(formula, scope);
        return shown ? value : null;
      }),
      panels: panels.map((panel) => ({
        limits: this.run(panel.limits, scope),
        shapes: panel.shapes.map((shape) => this.remembered(shape, scope)),
      })),
    };
  }

  run(formula, scope) {
    return this.functions[formula.function](...formula.reads.map((place) => scope[place]));
  }

  /** A shape's paths: the very same array as last time, if nothing that it reads has moved. */
  remembered(shape, scope) {
    const formulas = [shape.formula, shape.span, ...shape.repeats];
    const key = formulas.flatMap((f) => f?.reads.map((place) => scope[place])).join();
    if (this.drawn.get(shape)?.key !== key) {
      this.drawn.set(shape, { key, paths: this.copies(shape, shape.repeats, scope) });
    }
    return this.drawn.get(shape).paths;
  }

  copies(shape, [repeat, ...others], scope) {
    if (!repeat) return this.paths(shape, scope);
    const count = Math.round(this.run(repeat, scope)[0]);
    const indices = Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, i) => i);
    return indices.flatMap((index) => this.copies(shape, others, [...scope, index]));
  }

  /** Flat lists x, y, x, y, ...: one for each unbroken run. */
  paths(shape, scope) {
    const [low, high] = shape.span ? this.run(shape.span, scope) : [0, 0];
    const inner = [...scope, 0];
    const paths = [];
    let path = null;
    for (let i = 0; i <= shape.steps; i++) {
      inner[scope.length] = even(low, high, shape.steps, i);
      const values = this.run(shape.formula, inner);
      if (!values[0]) path = null;
      else if (!path) paths.push((path = []));
      for (let j = 1; path && j < values.length; j++) path.push(values[j]);
    }
    return paths;
  }
}

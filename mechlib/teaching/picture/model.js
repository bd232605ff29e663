// Works out a picture's numbers. model.py does the same in Python.

class Model {
  constructor(spec) {
    this.spec = spec;
    const routines = [];
    this.functions = new Function("routines", spec.code)(routines);
    routines.push(...spec.routines.map((entry) => routine(entry, this.functions)));
    this.drawn = new Map();
    this.forms = new Map();
  }

  /** The SI values of the controls' symbols, in order. */
  scope(settings) {
    return this.spec.controls.flatMap((control, i) =>
      control.kind === "choice" ? control.values[settings[i]] : [settings[i] * control.scale],
    );
  }

  /** Every number that the picture shows at these settings, in the units shown. */
  frame(settings) {
    const { messages, readouts, panels } = this.spec;
    const scope = this.scope(settings);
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
        parts: (panel.solid?.pieces ?? []).map((piece) => assemble(this, piece, scope)),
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
      this.drawn.set(shape, { key, paths: this.paths(shape, scope) });
    }
    return this.drawn.get(shape).paths;
  }

  /** The scope of each copy, with its indices. */
  scopes([repeat, ...others], scope) {
    if (!repeat) return [scope];
    const count = Math.round(this.run(repeat, scope)[0]);
    const indices = Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, i) => i);
    return indices.flatMap((index) => this.scopes(others, [...scope, index]));
  }

  /** A shape as flat lists x, y, x, y, ...: one for each copy and each unbroken run. */
  paths(shape, outer) {
    const paths = [];
    for (const scope of this.scopes(shape.repeats, outer)) {
      const [low, high, wanted] = shape.span ? this.run(shape.span, scope) : [0, 0];
      const steps = wanted === undefined ? shape.steps : wholeSteps(wanted);
      const inner = [...scope, 0];
      let path = null;
      for (let i = 0; i <= steps; i++) {
        inner[scope.length] = even(low, high, steps, i);
        const values = this.run(shape.formula, inner);
        if (!values[0]) path = null;
        else if (!path) paths.push((path = []));
        for (let j = 1; path && j < values.length; j++) path.push(values[j]);
      }
    }
    return paths;
  }
}

/** A count of steps. It rounds at an odd fraction, where no formula is likely to land. */
function wholeSteps(steps) {
  return Number.isFinite(steps) ? Math.floor(Math.min(Math.max(steps + 0.5731, 1), 4000)) : 1;
}

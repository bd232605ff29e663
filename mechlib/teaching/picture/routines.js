// The numerical routines. routines.py takes the same steps in Python.
// Each runs once for given parameters, and returns a function that reads its result.

const BISECTIONS = 52;
const TIE = 1e-9;

function even(low, high, steps, index) {
  return index === steps ? high : low + ((high - low) * index) / steps;
}

function between(values, low, high, at) {
  const last = values.length - 1;
  const place = Math.min(Math.max(high === low ? 0 : ((at - low) / (high - low)) * last, 0), last);
  const below = Math.floor(place);
  if (below === place) return values[below];
  return values[below] + (values[below + 1] - values[below]) * (place - below);
}

/** The interval of a rising grid that holds `x`, and how far along it `x` lies. */
function locate(grid, x) {
  let [low, high] = [0, grid.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (grid[middle] <= x) low = middle;
    else high = middle;
  }
  return [low, Math.min(Math.max((x - grid[low]) / (grid[high] - grid[low]), 0), 1)];
}

const ROUTINES = {
  integral({ steps }, body, low, high) {
    const width = (high - low) / steps;
    const offset = width / Math.sqrt(12);
    const sums = new Float64Array(steps + 1);
    for (let i = 0; i < steps; i++) {
      const middle = even(low, high, steps, i) + width / 2;
      sums[i + 1] = sums[i] + ((body(middle - offset)[0] + body(middle + offset)[0]) * width) / 2;
    }
    return (at) => between(sums, low, high, at);
  },

  peak({ steps }, body, low, high) {
    const values = new Float64Array(steps + 1);
    let [top, size] = [-Infinity, 0];
    for (let i = 0; i <= steps; i++) {
      values[i] = body(even(low, high, steps, i))[0];
      top = Math.max(top, values[i]);
      size = Math.max(size, Math.abs(values[i]));
    }
    const first = values.findIndex((value) => value >= top - TIE * size);
    const place = first < 0 ? NaN : even(low, high, steps, first);
    return (part) => (part ? place : top);
  },

  root({ steps }, body, low, high) {
    let sign = Math.sign(body(low)[0]);
    for (let i = 0; i < steps; i++) {
      let [near, far] = [even(low, high, steps, i), even(low, high, steps, i + 1)];
      const next = Math.sign(body(far)[0]);
      if (sign * next <= 0) {
        for (let n = 0; n < BISECTIONS; n++) {
          const middle = (near + far) / 2;
          if (body(middle)[0] * sign > 0) near = middle;
          else far = middle;
        }
        return () => (near + far) / 2;
      }
      sign = next;
    }
    return () => NaN;
  },

  // The body returns the rates, then the states as they should stand after a step.
  ode({ steps }, body, low, high, ...start) {
    const step = (high - low) / steps;
    const history = start.map((value) => new Float64Array(steps + 1).fill(value));
    let state = start;
    const ahead = (time, by, rates) => body(time + by, ...state.map((y, j) => y + by * rates[j]));
    for (let i = 0; i < steps; i++) {
      const time = even(low, high, steps, i);
      const k1 = body(time, ...state);
      const k2 = ahead(time, step / 2, k1);
      const k3 = ahead(time, step / 2, k2);
      const k4 = ahead(time, step, k3);
      const moved = state.map((y, j) => y + (step / 6) * (k1[j] + 2 * k2[j] + 2 * k3[j] + k4[j]));
      state = body(time + step, ...moved).slice(start.length);
      for (let j = 0; j < state.length; j++) history[j][i + 1] = state[j];
    }
    return (time, index) => between(history[index], low, high, time);
  },

  table({ grids, values }) {
    const blend = (at, axis, offset) => {
      if (axis === grids.length) return values[offset];
      const [index, share] = locate(grids[axis], at[axis]);
      const row = offset * grids[axis].length + index;
      return (1 - share) * blend(at, axis + 1, row) + share * blend(at, axis + 1, row + 1);
    };
    return (...at) => blend(at, 0, 0);
  },

  roundUp() {
    return (value) => {
      const decade = 10 ** Math.floor(Math.log10(value));
      return decade * ([1, 2, 5].find((lead) => value / decade - TIE <= lead) ?? 10);
    };
  },
};

/** What compiled code calls. The routine runs again only when its parameters change. */
function routine(entry, functions) {
  let [known, read] = [null, null];
  return (parameters, at) => {
    if (!known || parameters.some((value, i) => !Object.is(value, known[i]))) {
      const body = functions[entry.body].bind(null, ...parameters);
      read = ROUTINES[entry.kind](entry, body, ...functions[entry.setup](...parameters));
      known = parameters;
    }
    return read(...at);
  };
}

// Works out where each copy of a piece is, and its outline and stations.
// Twin: assembly.py. A matrix is three rows of four, in one list.

const IDENTITY = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const norm = (a) => Math.sqrt(dot(a, a));
const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
const plus = (a, b, factor = 1) => [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
const unit = (a) => times(a, 1 / Math.max(norm(a), 1e-300));

/** A point carried by a matrix; or, with `weight` 0, a direction. */
function carried(m, [x, y, z], weight = 1) {
  return [0, 4, 8].map((i) => m[i] * x + m[i + 1] * y + m[i + 2] * z + m[i + 3] * weight);
}

function compose(a, b) {
  const m = new Array(12);
  for (let i = 0; i < 12; i += 4) {
    for (let j = 0; j < 4; j++) m[i + j] = a[i] * b[j] + a[i + 1] * b[4 + j] + a[i + 2] * b[8 + j];
    m[i + 3] += a[i + 3];
  }
  return m;
}

/** A body's matrix. With no `across`, z is swung to the axis the shortest way. */
function placing(at, axis, across, turn) {
  const z = times(axis, 1 / norm(axis));
  let x = plus(across, z, -dot(across, z));
  if (!(norm(x) > 1e-9 * norm(across))) {
    const back = 1 + z[2];
    x = back > 1e-9 ? [back - z[0] ** 2, -z[0] * z[1], -z[0] * back] : [-1, 0, 0];
  }
  x = unit(x);
  const [y, cos, sin] = [cross(z, x), Math.cos(turn), Math.sin(turn)];
  return [0, 1, 2].flatMap((i) => [cos * x[i] + sin * y[i], cos * y[i] - sin * x[i], z[i], at[i]]);
}

/** The matrix of each body round a piece, from the scene's inwards; null if one is not shown. */
function bodies(model, piece, scope) {
  const matrices = [IDENTITY];
  for (const place of piece.places) {
    const v = model.run(place, scope);
    if (!v[0]) return null;
    matrices.push(compose(matrices.at(-1), placing(v.slice(1, 4), v.slice(4, 7), v.slice(7, 10), v[10])));
  }
  return matrices;
}

/** Each copy of a piece. Its form is the very same object as last time, unless that has changed. */
function assemble(model, piece, scope) {
  const [before, forms] = [model.forms.get(piece), new Map()];
  model.forms.set(piece, forms);
  return model.scopes(piece.repeats, scope).flatMap((inner) => {
    const matrices = bodies(model, piece, inner);
    if (!matrices) return [];
    const joined = (shapes) => [].concat(...shapes.flatMap((shape) => model.paths(shape, inner)));
    const key = piece.reads.map((place) => inner[place]).join();
    const form = forms.get(key) ?? before?.get(key) ?? {
      stations: joined(piece.stations),
      outline: piece.outline.map(joined),
    };
    forms.set(key, form);
    const values = piece.cut ? model.run(piece.cut[1], inner) : [];
    const cut = rowsOf(values, 3).flatMap((row, i) => carried(matrices[piece.cut[0]], row, i ? 0 : 1));
    return [{ matrix: matrices.at(-1), cut, form }];
  });
}

function rowsOf(values, size) {
  return Array.from({ length: values.length / size }, (_, i) => values.slice(i * size, (i + 1) * size));
}

// Turns a piece's outline and stations into a closed surface. Twin: mesh.py.

/** Drop each row whose point is the one before it again, or, in a loop, the first again. */
function distinct(rows, columns, closed) {
  let size = 0;
  const apart = (a, b) => {
    let most = 0;
    for (let j = 0; j < columns; j++) most = Math.max(most, Math.abs(a[j] - b[j]));
    return most;
  };
  for (const row of rows) size = Math.max(size, apart(row, rows[0]));
  const kept = rows.filter((row, i) => !i || apart(row, rows[i - 1]) > 1e-7 * size);
  if (closed && kept.length > 1 && apart(kept.at(-1), kept[0]) <= 1e-7 * size) kept.pop();
  return kept;
}

/** An outline's axes along a path: towards a given side, or carried along with no twist. */
function framesAlong(rows) {
  const chords = rows.slice(1).map((row, i) => unit(plus(row, rows[i], -1)));
  const sizes = chords[0].map(Math.abs);
  let side = [0, 1, 2].map((j) => Number(j === sizes.indexOf(Math.min(...sizes))));
  return rows.map((row, i) => {
    const tangent = unit(plus(chords[i - 1] ?? chords[0], chords[i] ?? chords[i - 1]));
    if (row.length > 3) side = row.slice(3);
    side = unit(plus(side, tangent, -dot(side, tangent)));
    const other = cross(tangent, side);
    return [row[0], row[1], row[2], side[0], side[1], side[2], other[0], other[1], other[2]];
  });
}

/** The points at all stations, and how many at each belong to each loop. */
function rings(piece, form) {
  if (piece.kind === "ring") return [Float64Array.from(form.stations), [piece.extra]];
  const loops = form.outline.filter((loop) => loop.length).map((values, i) => {
    const loop = distinct(rowsOf(values, 2), 2, true);
    const area = loop.reduce((sum, [x, y], j) => sum + loop.at(j - 1)[0] * y - loop.at(j - 1)[1] * x, 0);
    return area > 0 === (i === 0) ? loop : loop.reverse(); // holes run the other way
  });
  let frames = rowsOf(form.stations, { point: 3, side: 6, frame: 9 }[piece.kind]);
  if (piece.kind !== "frame") frames = distinct(frames, 3, false);
  if (frames.length < 2 || !loops.length) return [[], [1]];
  if (piece.kind !== "frame") frames = framesAlong(frames);
  const section = loops.flat();
  const points = new Float64Array(3 * frames.length * section.length);
  let at = 0;
  for (const f of frames) {
    for (const p of section) for (let j = 0; j < 3; j++) points[at++] = f[j] + p[0] * f[3 + j] + p[1] * f[6 + j];
  }
  return [points, loops.map((loop) => loop.length)];
}

function skin(piece, points, counts) {
  const size = counts.reduce((a, b) => a + b);
  const rows = points.length / 3 / size - 1;
  if (rows < 1) return null;
  const stations = piece.closed ? rows : rows + 1;
  let next = 0;
  const loops = counts.map((count) => Array.from({ length: count }, () => next++));
  const quads = new Int32Array(4 * rows * size);
  for (let row = 0, at = 0; row < rows; row++) {
    const [low, high] = [row * size, ((row + 1) % stations) * size];
    for (const loop of loops) {
      for (let i = 0; i < loop.length; i++) {
        const beside = loop[(i + 1) % loop.length];
        quads[at++] = low + loop[i];
        quads[at++] = low + beside;
        quads[at++] = high + beside;
        quads[at++] = high + loop[i];
      }
    }
  }
  const ends = [
    loops.map((loop) => [...loop].reverse()),
    loops.map((loop) => loop.map((i) => i + rows * size)),
  ];
  return { points, quads, caps: piece.closed ? [] : ends };
}

/** Each face's area, as a vector along its normal. */
function faceAreas({ points: p, quads }) {
  const areas = new Float64Array((3 * quads.length) / 4);
  for (let q = 0, at = 0; q < quads.length; q += 4) {
    const a = 3 * quads[q], b = 3 * quads[q + 1], c = 3 * quads[q + 2], d = 3 * quads[q + 3];
    const ux = p[c] - p[a], uy = p[c + 1] - p[a + 1], uz = p[c + 2] - p[a + 2];
    const vx = p[d] - p[b], vy = p[d + 1] - p[b + 1], vz = p[d + 2] - p[b + 2];
    areas[at++] = (uy * vz - uz * vy) / 2;
    areas[at++] = (uz * vx - ux * vz) / 2;
    areas[at++] = (ux * vy - uy * vx) / 2;
  }
  return areas;
}

function capArea({ points }, cap) {
  const corner = (i) => [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
  let area = [0, 0, 0];
  for (const loop of cap) loop.forEach((i, j) => (area = plus(area, cross(corner(loop.at(j - 1)), corner(i)), 0.5)));
  return area;
}

function volumeOf(mesh, areas) {
  const { points, quads, caps } = mesh;
  let sum = 0;
  for (let i = 0; i < quads.length; i++) {
    const f = 3 * (i >> 2), p = 3 * quads[i];
    sum += (areas[f] * points[p] + areas[f + 1] * points[p + 1] + areas[f + 2] * points[p + 2]) / 4;
  }
  for (const cap of caps) sum += dot(capArea(mesh, cap), points.subarray(3 * cap[0][0]));
  return sum / 3;
}

/** At each corner of each face: the mean of the faces there that are nearly in its plane. */
function cornerNormals({ points, quads }, areas, smooth) {
  const sizes = new Float64Array(quads.length / 4);
  for (let f = 0; f < sizes.length; f++) {
    sizes[f] = Math.sqrt(areas[3 * f] ** 2 + areas[3 * f + 1] ** 2 + areas[3 * f + 2] ** 2);
  }
  // The corners at each point, as a chain.
  const first = new Int32Array(points.length / 3).fill(-1);
  const next = new Int32Array(quads.length);
  for (let i = 0; i < quads.length; i++) {
    next[i] = first[quads[i]];
    first[quads[i]] = i;
  }
  const least = Math.cos((smooth * Math.PI) / 180);
  const normals = new Float32Array(3 * quads.length);
  for (let i = 0; i < quads.length; i++) {
    const f = i >> 2, a = areas[3 * f], b = areas[3 * f + 1], c = areas[3 * f + 2];
    let x = 0, y = 0, z = 0;
    for (let j = first[quads[i]]; j >= 0; j = next[j]) {
      const g = j >> 2, u = areas[3 * g], v = areas[3 * g + 1], w = areas[3 * g + 2];
      if (a * u + b * v + c * w > least * sizes[f] * sizes[g]) {
        x += u;
        y += v;
        z += w;
      }
    }
    const size = Math.sqrt(x * x + y * y + z * z) || 1;
    normals[3 * i] = x / size;
    normals[3 * i + 1] = y / size;
    normals[3 * i + 2] = z / size;
  }
  return normals;
}

function buildMesh(piece, form) {
  if (![form.stations, ...form.outline].every((values) => values.every(Number.isFinite))) return null;
  const mesh = piece.kind !== "mesh" ? skin(piece, ...rings(piece, form)) : {
    points: Float64Array.from(piece.extra.points),
    quads: Int32Array.from(rowsOf(piece.extra.faces, 3).flatMap(([a, b, c]) => [a, b, c, c])),
    caps: [],
  };
  if (!mesh) return null;
  const { quads, caps } = mesh;
  const areas = faceAreas(mesh);
  if (volumeOf(mesh, areas) < 0) {
    for (let q = 0; q < quads.length; q += 4) {
      const second = quads[q + 1];
      quads[q + 1] = quads[q + 3];
      quads[q + 3] = second;
    }
    for (let i = 0; i < areas.length; i++) areas[i] = -areas[i];
    for (const loop of caps.flat()) loop.reverse();
  }
  mesh.normals = cornerNormals(mesh, areas, piece.smooth);
  mesh.capNormals = caps.map((cap) => unit(capArea(mesh, cap)));
  return mesh;
}

const MESHES = new WeakMap();

/** The surface of one copy of a piece, or null. A rigid part's is built once. */
function meshOf(piece, form) {
  if (!MESHES.has(form)) MESHES.set(form, buildMesh(piece, form));
  return MESHES.get(form);
}

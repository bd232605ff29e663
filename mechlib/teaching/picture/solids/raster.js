// Finds the nearest surface at each pixel, with a depth buffer. Twin: raster.py.
// It needs no GPU, and so no limited supply of WebGL contexts.

const SET_BACK = 0.002; // pixels for each piece, so that flush faces do not speckle
const TABLE = 128; // rows and columns of a material's colours, one for each way a surface can face
const TABLE_RADIUS = 62;
const NOWHERE = 1e9;
const FINE = 65536; // places in the table are stepped in whole numbers of this fraction

/** The first pixel whose middle is at or past `edge`, from 0 to `most`. */
function pixelAfter(edge, most) {
  if (!(edge > 0.5)) return 0;
  if (edge >= most) return most;
  const before = (edge - 0.5) | 0;
  return before < edge - 0.5 ? before + 1 : before;
}

/** At each pixel: the depth, the place in the table of colours, and the piece, negated in a cut. */
class Layer {
  constructor() {
    this.depth = new Float32Array(0);
    this.screen = new Float64Array(0);
    this.corner = new Float64Array(20); // x, y, depth, u, v at each corner of a face
    this.plane = new Float64Array(9); // depth, u and v: each at (0, 0), and its slopes across and down
    this.cut = null;
    this.front = true;
    this.current = 0;
  }

  clear(width, height) {
    const size = width * height;
    if (this.depth.length < size) {
      this.depth = new Float32Array(size);
      this.facing = new Uint16Array(size);
      this.owner = new Int16Array(size);
      this.inside = new Int8Array(size);
    }
    this.width = width;
    this.height = height;
    this.depth.fill(-NOWHERE, 0, size);
    this.owner.fill(0, 0, size);
  }

  /**
   * Fill a row from one pixel to before another, with the surface in `plane`. Only whole numbers
   * are passed, since a browser would make an object of each fraction.
   */
  span(row, first, stop) {
    const { depth, facing, owner, current, plane: p } = this;
    const x = first + 0.5, y = row + 0.5, end = row * this.width + stop;
    const dz = p[1], du = p[4] | 0, dv = p[7] | 0;
    let z = p[0] + dz * x + p[2] * y;
    let u = (p[3] + p[4] * x + p[5] * y) | 0, v = (p[6] + p[7] * x + p[8] * y) | 0;
    for (let i = end - stop + first; i < end; i++) {
      if (z > depth[i]) {
        depth[i] = z;
        facing[i] = ((v >> 9) & 0x3f80) | ((u >> 16) & 127);
        owner[i] = current;
      }
      z += dz;
      u = (u + du) | 0;
      v = (v + dv) | 0;
    }
  }

  /** The same for a piece that is cut away: count the faces behind the cut, and skip those in it. */
  cutSpan(row, first, stop) {
    const { depth, facing, owner, current, plane: p, cut: c, inside, front } = this;
    const x = first + 0.5, y = row + 0.5, end = row * this.width + stop;
    const dz = p[1], du = p[4] | 0, dv = p[7] | 0;
    let z = p[0] + dz * x + p[2] * y;
    let u = (p[3] + p[4] * x + p[5] * y) | 0, v = (p[6] + p[7] * x + p[8] * y) | 0;
    let far0 = c[0] * x + c[1] * y + c[2], far1 = c[3] * x + c[4] * y + c[5];
    let near0 = c[6] * x + c[7] * y + c[8], near1 = c[9] * x + c[10] * y + c[11];
    const s0 = c[0], s1 = c[3], s2 = c[6], s3 = c[9], count = front ? -1 : 1;
    for (let i = end - stop + first; i < end; i++) {
      const far = far0 > far1 ? far0 : far1, near = near0 < near1 ? near0 : near1;
      if (z <= far && far < near) inside[i] += count;
      if (front && (z <= far || z >= near) && z > depth[i]) {
        depth[i] = z;
        facing[i] = ((v >> 9) & 0x3f80) | ((u >> 16) & 127);
        owner[i] = current;
      }
      z += dz;
      u = (u + du) | 0;
      v = (v + dv) | 0;
      far0 += s0;
      far1 += s1;
      near0 += s2;
      near1 += s3;
    }
  }

  /** Fill the triangle whose corners start at these places in `corner`. */
  triangle(a, b, c) {
    const p = this.corner;
    let swap;
    if (p[a + 1] > p[b + 1]) { swap = a; a = b; b = swap; }
    if (p[b + 1] > p[c + 1]) { swap = b; b = c; c = swap; }
    if (p[a + 1] > p[b + 1]) { swap = a; a = b; b = swap; }
    const ax = p[a], ay = p[a + 1], bx = p[b], by = p[b + 1], cx = p[c], cy = p[c + 1];
    const first = pixelAfter(ay, this.height), stop = pixelAfter(cy, this.height);
    const x1 = bx - ax, y1 = by - ay, x2 = cx - ax, y2 = cy - ay, area = x1 * y2 - x2 * y1;
    if (first >= stop || area === 0) return;
    const { plane, width } = this, whole = this.cut === null, k = 1 / area;
    for (let n = 0; n < 3; n++) {
      const at = p[a + 2 + n], one = p[b + 2 + n] - at, two = p[c + 2 + n] - at;
      const across = (one * y2 - two * y1) * k, down = (two * x1 - one * x2) * k;
      plane[3 * n] = at - across * ax - down * ay;
      plane[3 * n + 1] = across;
      plane[3 * n + 2] = down;
    }
    const long = x2 / y2, upper = x1 / y1, lower = (cx - bx) / (cy - by), bulgesRight = area > 0;
    for (let row = first; row < stop; row++) {
      const y = row + 0.5, down = y - ay;
      const one = ax + down * long, other = y < by ? ax + down * upper : bx + (y - by) * lower;
      const left = pixelAfter(bulgesRight ? one : other, width), right = pixelAfter(bulgesRight ? other : one, width);
      if (left >= right) continue;
      if (whole) this.span(row, left, right);
      else this.cutSpan(row, left, right);
    }
  }

  /** Fill a flat face of one or more loops, between each odd crossing of a row and the next. */
  cap(loops, [nx, ny, nz]) {
    const s = this.screen, rows = new Array(this.height);
    for (const loop of loops) {
      for (let j = 0, before = loop[loop.length - 1]; j < loop.length; before = loop[j++]) {
        const down = s[3 * before + 1] <= s[3 * loop[j] + 1];
        const a = 3 * (down ? before : loop[j]), b = 3 * (down ? loop[j] : before);
        const slope = (s[b] - s[a]) / (s[b + 1] - s[a + 1]);
        const stop = pixelAfter(s[b + 1], this.height);
        for (let row = pixelAfter(s[a + 1], this.height); row < stop; row++) {
          (rows[row] ??= []).push(pixelAfter(s[a] + (row + 0.5 - s[a + 1]) * slope, this.width));
        }
      }
    }
    const o = 3 * loops[0][0], zx = -nx / nz, zy = -ny / nz;
    const u = TABLE / 2 + TABLE_RADIUS * nx, v = TABLE / 2 + TABLE_RADIUS * ny;
    this.plane.set([s[o + 2] - zx * s[o] - zy * s[o + 1], zx, zy, FINE * u, 0, 0, FINE * v, 0, 0]);
    rows.forEach((xs, row) => {
      if (xs.length > 2) xs.sort((a, b) => a - b);
      for (let j = 0; j < xs.length; j += 2) {
        const left = Math.min(xs[j], xs[j + 1]), right = Math.max(xs[j], xs[j + 1]);
        if (this.cut === null) this.span(row, left, right);
        else this.cutSpan(row, left, right);
      }
    });
  }

  faces({ quads, normals, caps, capNormals }, turn) {
    const { screen: s, corner: p } = this;
    const both = this.cut !== null, middle = (FINE * TABLE) / 2;
    const [a, b, c, , d, e, f] = turn.map((value) => value * FINE * TABLE_RADIUS);
    for (let q = 0; q < quads.length; q += 4) {
      const i = 3 * quads[q], j = 3 * quads[q + 1], k = 3 * quads[q + 2], l = 3 * quads[q + 3];
      const x = s[k] - s[i], y = s[k + 1] - s[i + 1];
      const one = (s[j] - s[i]) * y < (s[j + 1] - s[i + 1]) * x;
      const two = x * (s[l + 1] - s[i + 1]) < y * (s[l] - s[i]);
      if (!(one || two || both)) continue;
      for (let n = 0; n < 4; n++) {
        const point = 3 * quads[q + n], at = 3 * (q + n);
        p[5 * n] = s[point];
        p[5 * n + 1] = s[point + 1];
        p[5 * n + 2] = s[point + 2];
        p[5 * n + 3] = middle + a * normals[at] + b * normals[at + 1] + c * normals[at + 2];
        p[5 * n + 4] = middle + d * normals[at] + e * normals[at + 1] + f * normals[at + 2];
      }
      this.front = one;
      if (one || both) this.triangle(0, 5, 10);
      this.front = two;
      if (two || both) this.triangle(0, 10, 15);
    }
    caps.forEach((loops, n) => {
      const normal = carried(turn, capNormals[n], 0);
      this.front = normal[2] > 0;
      if ((this.front || both) && Math.abs(normal[2]) > 1e-9) this.cap(loops, normal);
    });
  }

  /** The depths of a cut's two far sides and two near sides, each as a x + b y + c. */
  cutPlanes(cut, view) {
    const point = carried(view, cut);
    const planes = Float64Array.of(0, 0, -NOWHERE, 0, 0, -NOWHERE, 0, 0, NOWHERE, 0, 0, NOWHERE);
    this.cutFacing = rowsOf(cut.slice(3), 3).map((way, n) => {
      const [x, y, towards] = unit(carried(view, way, 0));
      const z = Math.abs(towards) < 1e-6 ? 1e-6 : towards;
      const depth = point[2] - SET_BACK * this.current + (x * point[0] + y * point[1]) / z;
      planes.set([-x / z, -y / z, depth], 3 * n + (z > 0 ? 0 : 6));
      return ((TABLE / 2 + TABLE_RADIUS * y) << 7) | (TABLE / 2 + TABLE_RADIUS * x);
    });
    return planes;
  }

  /** Face the cut's far side wherever more back faces than front faces lie behind it. */
  faceCut([left, right, top, bottom]) {
    const { cut: c, inside, depth, width } = this;
    const first = Math.max(left - 1, 0) | 0, stop = Math.min(right + 2, width) | 0;
    for (let row = Math.max(top - 1, 0) | 0; row < Math.min(bottom + 1, this.height); row++) {
      for (let x = first, i = row * width + x; x < stop; x++, i++) {
        if (inside[i] === 0) continue;
        const far0 = c[0] * (x + 0.5) + c[1] * (row + 0.5) + c[2];
        const far1 = c[3] * (x + 0.5) + c[4] * (row + 0.5) + c[5];
        if (inside[i] > 0 && Math.max(far0, far1) > depth[i]) {
          depth[i] = Math.max(far0, far1);
          this.facing[i] = this.cutFacing[far0 > far1 ? 0 : 1];
          this.owner[i] = -this.current;
        }
        inside[i] = 0;
      }
    }
  }

  draw({ mesh, matrix, cut }, view, number, open) {
    const m = compose(view, matrix), { points } = mesh;
    m[11] -= SET_BACK * number;
    if (this.screen.length < points.length) this.screen = new Float64Array(2 * points.length);
    const s = this.screen;
    for (let i = 0; i < points.length; i += 3) {
      const x = points[i], y = points[i + 1], z = points[i + 2];
      s[i] = m[0] * x + m[1] * y + m[2] * z + m[3];
      s[i + 1] = m[4] * x + m[5] * y + m[6] * z + m[7];
      s[i + 2] = m[8] * x + m[9] * y + m[10] * z + m[11];
    }
    this.current = number;
    this.cut = open && cut.length ? this.cutPlanes(cut, view) : null;
    const size = norm(view);
    this.faces(mesh, m.map((value) => value / size));
    if (this.cut) this.faceCut(enclose(emptyBox(), points, m));
  }
}

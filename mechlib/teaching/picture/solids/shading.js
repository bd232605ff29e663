// Colours the pixels: light on each material, shade in the hollows, and outlines.
// Twin: shading.py. A colour is one number: alpha, blue, green, red.

const LIT = new Map();

/** The colour of a material for each normal. */
function lit([colour, shine], light) {
  if (LIT.has(colour)) return LIT.get(colour);
  const base = [1, 3, 5].map((i) => parseInt(colour.slice(i, i + 2), 16));
  const lamps = light.lamps.map((lamp) => [unit(lamp), unit(plus(unit(lamp), [0, 0, 1])), lamp[3]]);
  const table = new Int32Array(TABLE * TABLE);
  for (let i = 0; i < table.length; i++) {
    const x = ((i % TABLE) + 0.5 - TABLE / 2) / TABLE_RADIUS, y = ((i >> 7) + 0.5 - TABLE / 2) / TABLE_RADIUS;
    const normal = unit([x, -y, Math.sqrt(Math.max(1 - x * x - y * y, 0))]);
    let level = light.ambient + light.sky * normal[1], gleam = 0;
    for (const lamp of lamps) {
      level += lamp[2] * Math.max(dot(normal, lamp[0]), 0);
      gleam += lamp[2] * Math.max(dot(normal, lamp[1]), 0) ** light.polish;
    }
    for (let j = 0; j < 3; j++) {
      table[i] |= Math.min(base[j] * level + (shine * gleam * (base[j] + 255)) / 2, 255) << (8 * j);
    }
  }
  LIT.set(colour, table);
  return table;
}

/** Into `sums`, each value with its two neighbours on either side, `stride` places apart. */
function smear(values, sums, size, stride) {
  sums.fill(0, 0, 2 * stride).fill(0, size - 2 * stride, size);
  for (let i = 2 * stride; i < size - 2 * stride; i++) {
    sums[i] = values[i - 2 * stride] + values[i - stride] + values[i] + values[i + stride] + values[i + 2 * stride];
  }
}

const BORDER = 4; // cells round the coarse grid, so that smearing never wraps
let grids = [new Float32Array(0)]; // kept from frame to frame

/** The mean depth round each point of a coarse grid. */
function surroundings({ depth, owner, width, height }, cell) {
  const columns = Math.ceil(width / cell) + 2 * BORDER, size = columns * (Math.ceil(height / cell) + 2 * BORDER);
  if (grids[0].length < size) grids = [0, 1, 2].map(() => new Float32Array(size));
  const total = grids[0].fill(0, 0, size), weight = grids[1].fill(0, 0, size), spare = grids[2];
  for (let y = 0, row = BORDER; y < height; y += cell, row++) {
    for (let x = 0, at = row * columns + BORDER; x < width; x += cell, at++) {
      if (owner[y * width + x] === 0) continue;
      total[at] = depth[y * width + x];
      weight[at] = 1;
    }
  }
  for (const values of [total, weight, total, weight]) {
    smear(values, spare, size, 1);
    smear(spare, values, size, columns);
  }
  for (let i = 0; i < size; i++) total[i] = weight[i] ? total[i] / weight[i] : -1e4;
  return [total, columns];
}

/** A colour with each channel multiplied by `tone` / 256, which is at most 1. */
function toned(colour, tone) {
  return ((Math.imul(colour & 0xff00ff, tone) >>> 8) & 0xff00ff) | ((Math.imul(colour & 0xff00, tone) >>> 8) & 0xff00);
}

function shadeSolids(pixels, layer, tables, scale, light) {
  const { depth, facing, owner, width, height } = layer;
  const cell = Math.round(4 * scale), [around, columns] = surroundings(layer, cell);
  const line = new Float32Array(columns), hatch = Math.round(7 * scale), stroke = 1.3 * scale;
  const per = 1 / cell, step = 4 * scale, reach = 1 / (22 * scale), hollow = 256 * light.hollow;
  // An outline is two pixels wide, and so is made fainter when pixels are coarse.
  const edge = 1 - (1 - light.edge) * Math.min(scale / 2, 1) ** 0.7;
  pixels.fill(0);
  for (let y = 1; y < height - 1; y++) {
    const above = (Math.floor(y * per) + BORDER) * columns, down = (y * per) % 1, start = y * width;
    for (let j = 0; j < columns; j++) line[j] = around[above + j] * (1 - down) + around[above + columns + j] * down;
    // A run is the pixels of a row that show one piece.
    for (let i = start + 1, end = start + width - 1; i < end; ) {
      const o = owner[i];
      if (o === 0) {
        i++;
        continue;
      }
      const table = tables[o < 0 ? -o : o];
      let j = (((i - start) / cell) | 0) + BORDER, along = (i - start) % cell;
      let slope = (line[j + 1] - line[j]) * per, mean = line[j] + slope * along;
      let before = depth[i - 1], d = depth[i], rim = owner[i - 1] !== o, more = true;
      for (; more && i < end; i++) {
        const after = depth[i + 1], behind = (mean - d) * reach;
        let tone = behind <= 0 ? 256 : 256 - hollow * (behind < 1 ? behind : 1);
        more = owner[i + 1] === o;
        if (
          rim || !more || owner[i - width] !== o || owner[i + width] !== o ||
          Math.abs(before + after - 2 * d) > step || Math.abs(depth[i - width] + depth[i + width] - 2 * d) > step
        ) tone *= edge;
        if (o < 0 && (i - start + y) % hatch < stroke) tone *= 0.72;
        pixels[i] = 0xff000000 | toned(table[facing[i]], tone | 0);
        before = d;
        d = after;
        rim = false;
        mean += slope;
        if (++along === cell) {
          along = 0;
          mean = line[++j];
          slope = (line[j + 1] - mean) * per;
        }
      }
    }
  }
}

function shadeGhosts(pixels, solid, { depth, facing, owner, width, height }, tables, light) {
  const share = Math.round(256 * light.ghost), behind = solid.depth;
  for (let i = width; i < width * (height - 1); i++) {
    const o = owner[i];
    if (o === 0 || depth[i] <= behind[i]) continue;
    const rim = owner[i - 1] !== o || owner[i + 1] !== o || owner[i - width] !== o || owner[i + width] !== o;
    const tint = toned(tables[o < 0 ? -o : o][facing[i]], rim ? (256 * light.edge) | 0 : 256);
    pixels[i] = pixels[i] ? 0xff000000 | (toned(pixels[i], 256 - share) + toned(tint, share)) : (share << 24) | tint;
  }
}

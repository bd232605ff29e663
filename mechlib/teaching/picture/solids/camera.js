// Looks at the parts from one side, fits them to the panel, and lays out labels.
// Twin: camera.py, which needs only the starting view.

/** The copies in a frame that can be drawn. */
function surfaces(solid, parts) {
  return solid.pieces.flatMap((piece, i) => {
    if (!piece.material) return [];
    return parts[i]
      .filter(({ matrix, cut }) => matrix.every(Number.isFinite) && cut.every(Number.isFinite))
      .map((copy) => ({ ...copy, piece, mesh: meshOf(piece, copy.form) }))
      .filter(({ mesh }) => mesh);
  });
}

/** The matrix whose rows point to the picture's right, its top, and the reader. */
function eye(view) {
  const [[cos, level], [sin, rise]] = [Math.cos, Math.sin].map((f) => view.map((a) => f((a * Math.PI) / 180)));
  return [cos, 0, -sin, 0, -sin * rise, level, -cos * rise, 0, sin * level, rise, cos * level, 0];
}

const emptyBox = () => [1e9, -1e9, 1e9, -1e9, 1e9, -1e9];

/** Widen `box`, the least and greatest x, y and z, to hold some points carried by a matrix. */
function enclose(box, points, m) {
  for (let j = 0; j < 3; j++) {
    const a = m[4 * j], b = m[4 * j + 1], c = m[4 * j + 2], d = m[4 * j + 3];
    let low = box[2 * j], high = box[2 * j + 1];
    for (let i = 0; i < points.length; i += 3) {
      const value = a * points[i] + b * points[i + 1] + c * points[i + 2] + d;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    box[2 * j] = low;
    box[2 * j + 1] = high;
  }
  return box;
}

/** As tall as the machine needs at this width, and no taller than the author allows. */
function panelHeight({ solid, height }, closeUp, width) {
  const box = enclose(emptyBox(), Float64Array.from(solid.hull.flat()), eye(solid.view));
  const aspect = closeUp.length ? 1 : (box[3] - box[2]) / (box[1] - box[0]);
  return Math.min(height, Math.round(aspect * width + 2 * solid.margin[1] + 40));
}

/** The matrix from a point to pixels across, pixels down, and pixels towards the reader. */
function projection(solid, view, seen, closeUp, width, height) {
  const turned = eye(view);
  let centre, size;
  if (closeUp.length) {
    [centre, size] = [carried(turned, closeUp), Math.min(width, height) / closeUp[3]];
  } else {
    const hull = Float64Array.from(solid.hull.flat());
    const room = (m) => enclose(emptyBox(), hull, m);
    const margin = Math.min(solid.margin[0], 0.1 * width);
    const fit = (box) =>
      Math.min((width - 2 * margin) / (box[1] - box[0]), (height - 2 * solid.margin[1]) / (box[3] - box[2]));
    const box = room(turned);
    for (const { mesh, matrix } of seen) enclose(box, mesh.points, compose(turned, matrix));
    centre = [0, 2, 4].map((i) => (box[i] + box[i + 1]) / 2);
    size = Math.min(fit(box), fit(room(eye(solid.view))));
  }
  const [x, y, z] = times(centre, size);
  return compose([size, 0, 0, width / 2 - x, 0, -size, 0, height / 2 + y, 0, 0, size, -z], turned);
}

/** The middle and half-width of each label: off its point, in the panel, and clear of others. */
function layOutLabels(labels, width, height, font) {
  const line = font + 5;
  const boxes = [];
  for (const { piece, point, flip } of labels) {
    const [[right, up], half] = [piece.side, 0.28 * font * piece.text.replace(SUBSCRIPT, "$1").length + 4];
    const reach = piece.reach * (right && up ? 0.75 : 1) * Math.min(1, width / 330);
    const x = Math.min(Math.max(point[0] + flip * right * (reach + half), half), width - half);
    const wanted = point[1] - up * (reach + line / 2);
    const y = [0, -1, 1, -2, 2, -3, 3]
      .map((shift) => Math.min(Math.max(wanted + line * shift, line / 2), height - line / 2))
      .find((tried) => boxes.every(([a, b, c]) => Math.abs(x - a) >= half + c || Math.abs(tried - b) >= line - 0.01));
    boxes.push([x, y ?? wanted, half]);
  }
  return boxes;
}

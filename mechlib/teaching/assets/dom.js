// Small helpers for building elements and writing numbers. Text is always set as text.

const SUBSCRIPT = /_\{([^{}<>]+)\}/g; // M_{L}

function fill(node, parent, attributes, text) {
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, name === "aria-label" ? value.replace(SUBSCRIPT, " $1") : value);
  }
  parent.append(node);
  if (text !== undefined) write(node, String(text));
  return node;
}

/** Add text to an element. Only a subscript is special. */
function write(node, text) {
  text.split(SUBSCRIPT).forEach((part, i) => {
    if (i && node instanceof SVGElement) svg("tspan", node, i % 2 ? { dy: "0.3em", "font-size": "80%" } : { dy: "-0.24em" }, part);
    else if (i % 2) html("sub", node, {}, part);
    else node.append(part);
  });
}

function html(tag, parent, attributes = {}, text = undefined) {
  return fill(document.createElement(tag), parent, attributes, text);
}

function svg(tag, parent, attributes = {}, text = undefined) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(node, parent, attributes, text);
}

function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

function raised(exponent) {
  return [...String(exponent)].map((c) => (c === "-" ? "⁻" : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c])).join("");
}

/** A number to so many significant figures; with none, to a whole number. `trim` drops trailing zeros. */
function figures(value, digits, trim = false) {
  const size = Math.abs(value);
  let text;
  if (!digits) {
    text = String(Math.round(value) + 0);
  } else if (size < 1e-13) {
    text = "0";
  } else if (size < 1e-4 || size >= 1e6) {
    const [lead, exponent] = value.toExponential(digits - 1).split("e");
    const power = `10${raised(Number(exponent))}`;
    text = trim && Number(lead) === 1 ? power : `${trim ? Number(lead) : lead}×${power}`;
  } else {
    text = value.toPrecision(digits);
    if (trim || text.includes("e")) text = String(Number(text));
  }
  return text.replace("-", "−");
}

function withUnit(text, unit) {
  return unit === "°" ? `${text}°` : `${text} ${unit}`.trim();
}

// What a formula is made of. Each term has a value, a spelling for NumPy and one for the reader.

/** @typedef {(...values: number[]) => number} Operation */
/** @typedef {{text: string, binding: number}} Spelling */
/** @typedef {{at: (x: number) => number, python: Spelling, reading: Spelling}} Term */

// How tightly an operator binds.
export const COMPARISON = 1;
const SUM = 2;
export const PRODUCT = 3;
export const SIGN = 4;
export const POWER = 5;
const ATOM = 6;

/** The binding, the operation and the reader's sign. @type {Map<string, [number, Operation, string]>} */
export const OPERATORS = new Map([
  ["<", [COMPARISON, (a, b) => Number(a < b), " < "]],
  ["<=", [COMPARISON, (a, b) => Number(a <= b), " ≤ "]],
  [">", [COMPARISON, (a, b) => Number(a > b), " > "]],
  [">=", [COMPARISON, (a, b) => Number(a >= b), " ≥ "]],
  ["+", [SUM, (a, b) => a + b, " + "]],
  ["-", [SUM, (a, b) => a - b, " − "]],
  ["*", [PRODUCT, (a, b) => a * b, "·"]],
  ["/", [PRODUCT, (a, b) => a / b, "/"]],
  ["%", [PRODUCT, (a, b) => (a % b && a < 0 !== b < 0 ? (a % b) + b : a % b), " % "]],
  ["**", [POWER, (a, b) => a ** b, "^"]],
]);

/** Each takes as many arguments as its `length`. @type {Map<string, Operation>} */
export const FUNCTIONS = new Map(
  Object.entries({
    ...{ sin: Math.sin, cos: Math.cos, tan: Math.tan },
    ...{ arcsin: Math.asin, arccos: Math.acos, arctan: Math.atan },
    ...{ sinh: Math.sinh, cosh: Math.cosh, tanh: Math.tanh },
    ...{ arcsinh: Math.asinh, arccosh: Math.acosh, arctanh: Math.atanh },
    ...{ exp: Math.exp, log: Math.log, sqrt: Math.sqrt },
    ...{ abs: Math.abs, sign: Math.sign, floor: Math.floor },
    ...{ minimum: Math.min, maximum: Math.max },
    /** @type {Operation} */
    clip: (value, low, high) => Math.min(Math.max(value, low), high),
    /** @type {Operation} */
    where: (condition, a, b) => (condition === 0 ? b : a),
  }),
);
const SHORT_NAMES = new Map(Object.entries({ log: "ln", minimum: "min", maximum: "max" }));

/** @param {Term["at"]} at @param {string} python @param {string} reading @returns {Term} */
const atom = (at, python, reading) => ({
  at,
  python: { text: python, binding: ATOM },
  reading: { text: reading, binding: ATOM },
});

export const LETTERS = new Map([
  ["x", atom((x) => x, "x", "x")],
  ["pi", atom(() => Math.PI, "np.pi", "π")],
  ["e", atom(() => Math.E, "np.e", "e")],
]);

/** @param {number} value */
export const number = (value) => atom(() => value, `${value}`.replace(/^\d+$/, "$&.0"), `${value}`);

/** @param {Term} term */
export const variesWithX = (term) => /\bx\b/.test(term.reading.text);

/** @param {Spelling} spelling @param {number} needed the binding below which it takes brackets */
const bracketed = ({ text, binding }, needed) => (binding < needed ? `(${text})` : text);

/** @param {string} symbol */
const operator = (symbol) => /** @type {[number, Operation, string]} */ (OPERATORS.get(symbol));

/** @param {Term} term @returns {Term} */
export const negated = ({ at, python, reading }) => ({
  at: (x) => -at(x),
  python: { text: `-${bracketed(python, SIGN)}`, binding: SIGN },
  reading: { text: `−${bracketed(reading, POWER)}`, binding: SIGN },
});

/** @param {string} symbol @param {Term} left @param {Term} right @returns {Term} */
export function combined(symbol, left, right) {
  const [binding, operation, sign] = operator(symbol);
  const first = binding === POWER ? ATOM : binding;
  const python = [bracketed(left.python, first), symbol, bracketed(right.python, binding + 1)];
  const reading = [
    bracketed(left.reading, first),
    bracketed(right.reading, binding === POWER ? ATOM : binding + 1),
  ];
  // A quotient is bracketed in a product, where a reader could take 1/2·x either way.
  const shown = binding === PRODUCT && symbol !== "*" ? PRODUCT - 0.5 : binding;
  return {
    at: (x) => operation(left.at(x), right.at(x)),
    python: { text: python.join(" "), binding },
    reading: { text: reading.join(sign), binding: shown },
  };
}

/**
 * A chain such as a < x < b, which is 1 if every link holds and otherwise 0.
 * @param {Term[]} terms @param {string[]} symbols those between them @returns {Term}
 */
export function compared(terms, symbols) {
  const links = symbols.map(operator);
  const python = terms.map((term) => term.python.text);
  const reading = terms.map((term, i) => (links[i - 1]?.[2] ?? "") + term.reading.text);
  const factors = symbols.map((symbol, i) => `(${python[i]} ${symbol} ${python[i + 1]})`);
  return {
    at(x) {
      const values = terms.map((term) => term.at(x));
      return Number(links.every(([, holds], i) => holds(values[i], values[i + 1])));
    },
    // NumPy can neither subtract nor negate truth values.
    python: { text: `1.0 * ${factors.join(" * ")}`, binding: PRODUCT },
    reading: { text: `(${reading.join("")})`, binding: ATOM },
  };
}

/** @param {string} name @param {Term[]} terms @returns {Term} */
export function applied(name, terms) {
  const operation = /** @type {Operation} */ (FUNCTIONS.get(name));
  const [a, b, c] = terms.map((term) => term.at);
  let at = (/** @type {number} */ x) => operation(a(x));
  if (b) at = (x) => operation(a(x), b(x));
  if (c) at = (x) => operation(a(x), b(x), c(x));
  const list = (/** @type {"python" | "reading"} */ kind) =>
    terms.map((term) => term[kind].text).join(", ");
  const shown = SHORT_NAMES.get(name) ?? name;
  return atom(at, `np.${name}(${list("python")})`, `${shown}(${list("reading")})`);
}

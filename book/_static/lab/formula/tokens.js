// Cut a formula into tokens, and give each one spelling, whether it came from Python,
// LaTeX or a word processor.

import { FUNCTIONS, LETTERS } from "./terms.js";

/** @typedef {{text: string, start: number, end: number}} Token */

/** A mistake in a formula, from character `start` up to `end`. */
export class FormulaError extends Error {
  /** @param {string} message @param {{start: number, end: number}} place */
  constructor(message, { start, end }) {
    super(message);
    this.start = start;
    this.end = end;
  }
}

/** Each opening bracket with its closing one. The last pair is LaTeX's bars. */
export const BRACKETS = new Map(Object.entries({ "(": ")", "[": "]", "{": "}", "|(": "|)" }));
export const CLOSING = new Set(BRACKETS.values());

/** For each token, the other ways to write it. */
const OTHER_SPELLINGS = {
  ...{ "**": "^", "-": "− –", "*": "· ⋅ × ∗ \\cdot \\times", "/": "÷ \\div" },
  ...{ "<=": "≤ \\le \\leq", ">=": "≥ \\ge \\geq", "<": "\\lt", ">": "\\gt" },
  ...{ "|(": "\\left| \\lvert", "|)": "\\right| \\rvert", "{": "\\{", "}": "\\}" },
  ...{ pi: "π", sqrt: "√", log: "ln", sign: "sgn", minimum: "min", maximum: "max" },
  ...{ arcsin: "asin", arccos: "acos", arctan: "atan", "\\frac": "\\dfrac \\tfrac" },
};
const SPELLINGS = new Map(
  Object.entries(OTHER_SPELLINGS).flatMap(([text, others]) =>
    others.split(" ").map((other) => /** @type {[string, string]} */ ([other, text])),
  ),
);
/** The longest comes first, so that sinh is not taken for sin. */
const NAMES = [...LETTERS.keys(), ...FUNCTIONS.keys(), ...SPELLINGS.keys()]
  .filter((name) => /^[a-z]+$/.test(name))
  .sort((a, b) => b.length - a.length);

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LEFT_SIDE = /^[\s$]*(?:[ufy](?:_?0|_\{0\}|₀)?\s*(?:\(x\))?\s*=)?/i;
const IGNORED = /^(?:\\[,;:! ]|\\(?:left|right|[bB]igg?[lr]?)|(?:np|numpy|math)\.)$/i;
const TOKEN = new RegExp(
  [
    /(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?/,
    /(?:np|numpy|math)\.(?=[a-z])/,
    /\\(?:left|right)\||\\[a-z]+|\\[,;:! {}]/,
    /[a-z_]+|⁻?[⁰¹²³⁴-⁹]+|\*\*|[<>]=|\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "giu",
);

/** @param {string} text */
export const isNumber = (text) => /^\.?\d/.test(text);

/**
 * Split letters that run together, as in 2pix. An e among them must be raised to a power,
 * or a misspelling such as "sine" would pass for a product.
 * @param {Token} word @param {string} rest the formula after it @returns {Token[]}
 */
function names(word, rest) {
  const tokens = [];
  for (let done = 0; done < word.text.length;) {
    const name = NAMES.find((known) => word.text.startsWith(known, done));
    const isLast = done + 1 === word.text.length;
    const strayE = name === "e" && word.text !== "e" && !(isLast && /^(\^|\*\*)/.test(rest));
    if (!name || strayE) {
      const known = [...LETTERS.keys(), ...FUNCTIONS.keys()].join(", ");
      throw new FormulaError(`This name is unknown. The names are ${known}.`, word);
    }
    const start = word.end - word.text.length + done;
    done += name.length;
    tokens.push({ text: SPELLINGS.get(name) ?? name, start, end: start + name.length });
  }
  return tokens;
}

/** The tokens for one piece of the source. @param {Token} piece @param {string} rest @returns {Token[]} */
function spelt(piece, rest) {
  const { text } = piece;
  if (IGNORED.test(text)) return [];
  if (/[⁰¹²³⁴-⁹]/.test(text)) {
    const digits = text.replace("⁻", "").replace(/./g, (c) => `${SUPERSCRIPTS.indexOf(c)}`);
    const power = ["**", "(", ...(text[0] === "⁻" ? ["-"] : []), digits, ")"];
    return power.map((part) => ({ ...piece, text: part }));
  }
  if (text === "\\sqrt" && /^\s*\[/.test(rest)) {
    throw new FormulaError("Write other roots as powers, such as x^(1/3).", piece);
  }
  if (/log$|exp$/.test(text) && /^[\d_]/.test(rest)) {
    throw new FormulaError("log and exp have the base e. Put the argument in brackets.", piece);
  }
  if (SPELLINGS.has(text) || !/^\\?[a-z_]/.test(text) || text === "\\frac") {
    return [{ ...piece, text: SPELLINGS.get(text) ?? text }];
  }
  return names({ ...piece, text: text.replace("\\", "") }, rest);
}

/**
 * Join 0,5 into one number, except where a comma separates the arguments of a function.
 * @param {Token[]} tokens
 */
function withDecimalCommas(tokens) {
  /** @type {Token[]} */
  const joined = [];
  /** For each open bracket, whether it holds several arguments. @type {boolean[]} */
  const lists = [];
  for (const token of tokens) {
    const [whole, last] = [joined.at(-2), joined.at(-1)];
    if (BRACKETS.has(token.text)) lists.push((FUNCTIONS.get(last?.text ?? "")?.length ?? 0) > 1);
    if (CLOSING.has(token.text)) lists.pop();
    const text = `${whole?.text}${last?.text}${token.text}`;
    const isDecimal = last?.text === "," && !lists.at(-1) && /^\d+,\d+(e.*)?$/.test(text);
    if (whole && isDecimal && token.end - whole.start === text.length) {
      const number = { text: text.replace(",", "."), start: whole.start, end: token.end };
      if (/^[1-9]\d{0,2},\d{3}$/.test(text)) {
        const message = `This could mean ${number.text} or ${text.replace(",", "")}. Write one of them.`;
        throw new FormulaError(message, number);
      }
      joined.splice(-2, 2, number);
    } else joined.push(token);
  }
  return joined;
}

/** The last token is empty. @param {string} source @returns {Token[]} */
export function tokenise(source) {
  const blank = (/** @type {string} */ text) => " ".repeat(text.length);
  const formula = source.replace(LEFT_SIDE, blank).replace(/\$+\s*$/, blank);
  const tokens = [...formula.matchAll(TOKEN)].flatMap(({ 0: written, index: start }) => {
    const end = start + written.length;
    const text = written.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
    return spelt({ text, start, end }, formula.slice(end));
  });
  return [...withDecimalCommas(tokens), { text: "", start: source.length, end: source.length }];
}

// Read a formula in x as people write it. It is parsed into terms, and never run as code.
// Where custom allows two readings, the formula is refused, and both are offered.

import {
  applied,
  combined,
  compared,
  COMPARISON,
  FUNCTIONS,
  LETTERS,
  negated,
  number,
  OPERATORS,
  POWER,
  PRODUCT,
  SIGN,
  variesWithX,
} from "./terms.js";
import { BRACKETS, CLOSING, FormulaError, isNumber, tokenise } from "./tokens.js";

/** @import {Term} from "./terms.js" */
/** @import {Token} from "./tokens.js" */

const MAX_LENGTH = 500;
const MAX_DEPTH = 40;
const MAX_PYTHON = 20000; // a chain of comparisons spells its middle terms twice

/** @param {Token} place @param {Term} one @param {Term} other */
const ambiguity = (place, one, other) =>
  new FormulaError(
    `This could mean ${one.reading.text} or ${other.reading.text}. Add brackets to say which.`,
    place,
  );

/** Precedence climbing: `expression(b)` reads the operators that bind at least as b does. */
class Parser {
  /** @param {string} source @param {boolean} allowX */
  constructor(source, allowX) {
    this.tokens = tokenise(source);
    this.allowX = allowX;
    this.position = 0;
    this.depth = 0;
    /** The token that closes the innermost open bracket or bar. */
    this.closer = "";
    /** The positions of the plain bars that have closed. @type {number[]} */
    this.closedBars = [];
  }

  get next() {
    return this.tokens[this.position];
  }

  get previous() {
    return this.tokens[this.position - 1];
  }

  /** Step past the next token if it is this one. @param {string} text */
  accept(text) {
    return this.next.text === text && ++this.position > 0;
  }

  /** Whether a factor with no sign before it starts here. A number cannot, as in x2. */
  atFactor({ text } = this.next) {
    if (text === "|") return this.closer !== "|";
    return LETTERS.has(text) || FUNCTIONS.has(text) || BRACKETS.has(text) || text === "\\frac";
  }

  /** @param {number} weakest @returns {Term} */
  expression(weakest) {
    if (++this.depth > MAX_DEPTH) {
      throw new FormulaError(`A formula may be nested at most ${MAX_DEPTH} deep.`, this.next);
    }
    let left = this.operand();
    for (;;) {
      const isImplied = this.atFactor();
      const symbol = isImplied ? "*" : this.next.text;
      const binding = OPERATORS.get(symbol)?.[0] ?? 0;
      if (binding < weakest) break;
      if (binding === COMPARISON) left = this.comparison(left);
      else if (isImplied) left = combined(symbol, left, this.impliedFactor());
      else {
        this.position++;
        const right = this.expression(binding === POWER ? SIGN : binding + 1);
        if (this.atFactor()) this.checkReach(symbol, left, right);
        left = combined(symbol, left, right);
      }
    }
    this.depth--;
    return left;
  }

  /** @param {Term} first */
  comparison(first) {
    const [terms, symbols, start] = [[first], /** @type {string[]} */ ([]), this.next];
    while (OPERATORS.get(this.next.text)?.[0] === COMPARISON) {
      symbols.push(this.tokens[this.position++].text);
      terms.push(this.expression(COMPARISON + 1));
    }
    const chain = compared(terms, symbols);
    if (chain.python.text.length <= MAX_PYTHON) return chain;
    throw new FormulaError("Too many comparisons stand inside one another.", start);
  }

  impliedFactor() {
    const { next, previous, tokens, position } = this;
    const after = tokens[position + 1].text;
    if (next.text === "e" && isNumber(previous.text) && previous.end === next.start) {
      if (after !== "**") throw new FormulaError("Write 2e-3 for 0.002, or 2*e for twice e.", next);
    }
    // In |2|x|-1|, the second bar could open as well as close.
    const isOpen = (/** @type {number} */ bar) =>
      OPERATORS.has(after) || !/^[-+*/%<>|,)\]}]/.test(tokens[bar + 1].text);
    if (next.text === "|" && this.closedBars.some(isOpen)) {
      throw new FormulaError("These bars can pair up in two ways. Write abs(…) or a *.", next);
    }
    return this.expression(SIGN);
  }

  /**
   * Refuse 1/2x and e^2x, where the next factor may belong to the divisor or the exponent.
   * @param {string} symbol @param {Term} left @param {Term} right
   */
  checkReach(symbol, left, right) {
    const { next, previous } = this;
    if (symbol === "**") {
      const touches = previous.end === next.start;
      const isFixedPower = isNumber(previous.text) && !/^(e|[\d.]+)$/.test(left.reading.text);
      if (CLOSING.has(previous.text) || previous.text === "|") return;
      if (isFixedPower ? !(touches && next.text === "x") : !touches && !LETTERS.has(next.text)) {
        return;
      }
    } else if (symbol !== "/" && symbol !== "%") return;
    const factor = this.expression(SIGN);
    const outside = combined("*", combined(symbol, left, right), factor);
    throw ambiguity(next, outside, combined(symbol, left, combined("*", right, factor)));
  }

  /** @returns {Term} */
  operand() {
    const token = this.tokens[this.position++];
    const { text } = token;
    if (text === "+") return this.expression(SIGN);
    if (text === "-") return negated(this.expression(SIGN));
    if (text === "|" || BRACKETS.has(text)) return this.enclosed(token, false)[0];
    if (text === "\\frac") return combined("/", this.group(token), this.group(token));
    if (FUNCTIONS.has(text)) return this.call(token);
    if (isNumber(text)) {
      if (Number(text) === Infinity) throw new FormulaError("This number is too large.", token);
      return number(Number(text));
    }
    const letter = LETTERS.get(text);
    if (letter && (this.allowX || text !== "x")) return letter;
    const fault = text
      ? "A number, a name or a bracket belongs here."
      : "The formula ends too soon.";
    throw new FormulaError(fault, token);
  }

  /** What stands between this bracket and its partner. @param {Token} bracket @param {boolean} isList */
  enclosed(bracket, isList) {
    const outer = this.closer;
    this.closer = BRACKETS.get(bracket.text) ?? "|";
    const terms = [this.expression(COMPARISON)];
    while (isList && this.accept(",")) terms.push(this.expression(COMPARISON));
    if (!this.next.text) throw new FormulaError("This bracket is never closed.", bracket);
    if (!this.accept(this.closer)) throw this.unexpected();
    if (this.closer === "|") this.closedBars.push(this.position - 1);
    this.closer = outer;
    return bracket.text[0] === "|" ? terms.map((term) => applied("abs", [term])) : terms;
  }

  /** An argument of a LaTeX command: braces, a letter or one digit. @param {Token} command */
  group(command) {
    const { text, start, end } = this.next;
    if (/^\d\d+$/.test(text)) {
      this.tokens[this.position] = { text: text.slice(1), start: start + 1, end };
      return number(Number(text[0]));
    }
    if (text === "{" || LETTERS.has(text) || /^\d$/.test(text)) return this.operand();
    throw new FormulaError("Write \\frac{…}{…}, with braces.", command);
  }

  /** A function with its arguments, and perhaps with a power, as in sin²x. @param {Token} name */
  call(name) {
    const power = this.accept("**") ? this.powerOfFunction(name) : null;
    const count = FUNCTIONS.get(name.text)?.length ?? 1;
    const bracket = this.next;
    /** @type {Term[]} */
    let terms = [];
    if (bracket.text === "|" || BRACKETS.has(bracket.text)) {
      this.position++;
      terms = this.enclosed(bracket, true);
    } else if (count === 1 && (isNumber(bracket.text) || this.atFactor())) {
      terms = [this.bareArgument(name.text)];
    }
    if (terms.length !== count) {
      const words = ["one argument", "two arguments", "three arguments"][count - 1];
      throw new FormulaError(`${name.text} takes ${words}, in brackets.`, name);
    }
    const value = applied(name.text, terms);
    return power ? combined("**", value, power) : value;
  }

  /** @param {Token} name */
  powerOfFunction(name) {
    const power = isNumber(this.next.text) || BRACKETS.has(this.next.text) ? this.operand() : null;
    if (power && /^[1-9]\d*$/.test(power.reading.text)) return power;
    const message =
      "On a function's name, −1 could mean the inverse or the reciprocal. Only a positive " +
      "whole power may stand there: write arcsin(x), or sin(x)^-1.";
    throw new FormulaError(message, name);
  }

  /**
   * An argument without brackets, as in sin 2πx. It runs up to its x, and a root's is one
   * factor. What follows must plainly be no part of it.
   * @param {string} name
   */
  bareArgument(name) {
    const isRoot = name === "sqrt";
    let argument = this.expression(POWER);
    const atPlainFactor = () => LETTERS.has(this.next.text) || this.next.text === "\\frac";
    while (!isRoot && !variesWithX(argument) && atPlainFactor()) {
      argument = combined("*", argument, this.impliedFactor());
    }
    const place = this.next;
    const hasSign = OPERATORS.get(place.text)?.[0] === PRODUCT;
    if (!hasSign && !this.atFactor()) return argument;
    const beforeFunction = FUNCTIONS.has(this.tokens[this.position + Number(hasSign)].text);
    if (variesWithX(argument) ? beforeFunction : isRoot && (hasSign || beforeFunction)) {
      return argument;
    }
    this.position += Number(hasSign);
    const [symbol, factor] = [hasSign ? place.text : "*", this.expression(SIGN)];
    const outside = combined(symbol, applied(name, [argument]), factor);
    throw ambiguity(place, outside, applied(name, [combined(symbol, argument, factor)]));
  }

  unexpected() {
    const { text } = this.next;
    let message = "This character has no meaning here.";
    if (CLOSING.has(text)) message = "This bracket was never opened.";
    if (text === ",") message = "A comma only separates arguments, or the decimals in 0,5.";
    if (isNumber(text)) message = "An operator, such as * or ^, is missing before this.";
    return new FormulaError(message, this.next);
  }
}

/**
 * A formula's value, its spelling for NumPy, and how it was read, with nothing left implied.
 * @param {string} source
 */
export function parse(source, { allowX = true } = {}) {
  if (source.length > MAX_LENGTH) {
    const place = { start: MAX_LENGTH, end: source.length };
    throw new FormulaError(`A formula may have at most ${MAX_LENGTH} characters.`, place);
  }
  const parser = new Parser(source, allowX);
  const { at, python, reading } = parser.expression(COMPARISON);
  if (parser.next.text) throw parser.unexpected();
  return { at, python: python.text, reading: reading.text };
}

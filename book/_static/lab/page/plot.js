// Graphs over [0, 1] and rows of rods, as SVG. Their colours come from lab.css.

import { clip, extent, interpolate } from "../solver/arrays.js";
import { brief } from "../solver/errors.js";
import { pathThrough, Picture, rounded } from "./picture.js";

/** @import {Label, Line} from "./picture.js" */

const { PI } = Math;
const MARGIN = { left: 3.3, right: 0.8, top: 0.3, bottom: 1.5 }; // in em
const PADDING = 0.07; // of the height, above and below the range

/** @typedef {{x: Float64Array, y: Float64Array, style: string}} Curve */

/**
 * Write an axis's values as decimals, or all with exponents if that helps them to fit.
 * @param {number[]} values
 */
function labelsOf(values) {
  const decimals = values.map((value) => brief(value, 6));
  const powers = decimals.map((text) => (+text ? (+text).toExponential().replace("+", "") : "0"));
  const width = (/** @type {string[]} */ texts) => Math.max(...texts.map(({ length }) => length));
  const fitting = width(decimals) > Math.max(width(powers), 5) ? powers : decimals;
  return fitting.map((text) => text.replace(/^-/, "−"));
}

/** @param {number} low @param {number} high @param {number} step */
function multiples(low, high, step) {
  const first = Math.ceil(low / step - 0.02);
  return Array.from({ length: Math.floor(high / step + 0.02) - first + 1 }, (_, i) => first + i);
}

/**
 * Round values in a range, with their labels.
 * @param {number} low @param {number} high @param {boolean} angles @returns {[number, string][]}
 */
function ticks(low, high, angles) {
  if (angles && high - low > 3 && high - low < 10) {
    return multiples(low, high, PI / 2).map((k) => {
      const name = k % 2 ? `${k}π/2` : `${k / 2}π`;
      return [(k * PI) / 2, k ? name.replace(/\b1π/, "π").replace("-", "−") : "0"];
    });
  }
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * ([1, 2, 5].find((factor) => (high - low) / (factor * power) < 5.5) ?? 10);
  const values = multiples(low, high, step).map((k) => k * step);
  return labelsOf(values).map((text, i) => [values[i], text]);
}

/** A range that holds all the values, and is never a point. @param {Float64Array[]} arrays */
export function rangeOf(arrays) {
  const [low, high] = extent(Float64Array.from(arrays.flatMap(extent)));
  const least = Math.max(1e-3 * Math.max(-low, high), 1e-12);
  if (high - low >= least) return [low, high];
  return high - low > 1e-12 ? [low - least, high + least] : [low - 0.5, high + 0.5];
}

/** A picture whose width is the interval [0, 1], after a margin for labels. */
class Strip extends Picture {
  /** The pixel of a position. @param {number} x */
  across(x) {
    return this.em * MARGIN.left + x * (this.width - this.em * (MARGIN.left + MARGIN.right));
  }
}

export class Graph extends Strip {
  /** @param {"u" | "w"} field @param {string} description */
  constructor(field, description) {
    super(`lab-graph lab-graph-${field}`, description);
    this.angles = field === "u";
    this.range = [0, PI];
  }

  /** The pixel of a value. @param {number} y */
  down(y) {
    const [low, high] = this.range;
    const share = PADDING + ((1 - 2 * PADDING) * (high - y)) / (high - low);
    return this.em * MARGIN.top + share * (this.height - this.em * (MARGIN.top + MARGIN.bottom));
  }

  /** The point (x, y) under a pointer, kept within the range. @param {PointerEvent} event */
  pointAt({ clientX, clientY }) {
    const frame = this.element.getBoundingClientRect();
    const scale = this.width / frame.width; // a slide is scaled as a whole
    const [low, high] = this.range;
    const x = ((clientX - frame.left) * scale - this.across(0)) / (this.across(1) - this.across(0));
    const y = ((clientY - frame.top) * scale - this.down(low)) / (this.down(high) - this.down(low));
    return [clip(x, 0, 1), low + clip(y, 0, 1) * (high - low)];
  }

  /** @param {number[]} range @param {Curve[]} curves @param {number[][]} dots */
  show(range, curves, dots) {
    this.range = range;
    this.draw(() => {
      const { grid, labels } = this.axes();
      /** @type {Line[]} */
      const lines = [["lab-gridline", grid]];
      for (const { x, y, style } of curves) {
        const path = pathThrough(
          x.map((at) => this.across(at)),
          y.map((value) => this.down(value)),
        );
        lines.push([`lab-curve ${style}`, path]);
      }
      const marks = dots.map(([x, y]) => `M${rounded(this.across(x))},${rounded(this.down(y))}h0`);
      lines.push(["lab-dots", marks.join("")]);
      return { lines, labels };
    });
  }

  axes() {
    const [left, right] = [this.across(0), this.across(1)];
    const [top, bottom] = [this.em * MARGIN.top, this.height - this.em * MARGIN.bottom];
    let grid = "";
    /** @type {Label[]} */
    const labels = [];
    ["x = 0", "0.25", "0.5", "0.75", "1"].forEach((text, i) => {
      grid += `M${this.across(i / 4)},${top}V${bottom}`;
      labels.push([this.across(i / 4), this.height - 0.65 * this.em, "middle", text]);
    });
    for (const [value, text] of ticks(this.range[0], this.range[1], this.angles)) {
      grid += `M${left},${rounded(this.down(value))}H${right}`;
      labels.push([left - 0.4 * this.em, this.down(value), "end", text]);
    }
    return { grid, labels };
  }
}

export class Rods extends Strip {
  constructor() {
    super("lab-rods", "The director: a row of rods, each tilted by the angle u.");
  }

  /** @param {Float64Array} x @param {Float64Array} u @param {string} style */
  show(x, u, style) {
    this.draw(() => {
      const length = this.across(1) - this.across(0);
      const gaps = 4 * Math.max(2, Math.round(length / (6 * this.em)));
      const [half, y] = [Math.min((0.44 * length) / gaps, 0.45 * this.height), this.height / 2];
      const rods = Array.from({ length: gaps + 1 }, (_, i) => {
        const angle = interpolate(u, (i / gaps - x[0]) / (x[x.length - 1] - x[0]));
        const [dx, dy] = [half * Math.cos(angle), half * Math.sin(angle)];
        const ends = [this.across(i / gaps) - dx, y + dy, this.across(i / gaps) + dx, y - dy];
        return `M${ends.map(rounded)}`;
      });
      return { lines: [[`lab-curve ${style}`, rods.join("")]], labels: [[0, y, "start", "rods"]] };
    });
  }
}

/** The pixel of a share of the end time. @param {number} t @param {number} width */
const acrossTime = (t, width) => 4 + t * (width - 8);

/** A bounded quantity against time. The dashed line is its bound, which a cross marks it passing. */
export class History extends Picture {
  constructor() {
    super("lab-history", "The quantity against time, with its bound.");
  }

  /**
   * Times are shares of the end time, and values are relative to the bound.
   * @param {number[]} times @param {number[]} ratios @param {number} now @param {number} broken an index, or -1
   */
  show(times, ratios, now, broken) {
    this.draw(() => {
      const across = (/** @type {number} */ t) => acrossTime(t, this.width);
      const down = (/** @type {number} */ ratio) =>
        1 + (1 - Math.min(ratio, 1.4) / 1.4) * (this.height - 2);
      const cross = broken < 0 ? "" : `M${across(times[broken]) - 4},${down(1) - 4}l8,8m0,-8l-8,8`;
      return {
        lines: [
          ["lab-gridline", `M0,${down(0)}H${this.width}`],
          ["lab-curve initial", `M0,${down(1)}H${this.width}`],
          ["lab-cursor", `M${across(now)},0V${this.height}`],
          ["lab-curve run", pathThrough(times.map(across), ratios.map(down))],
          ["lab-curve broken", cross],
        ],
      };
    });
  }
}

const LEAST_DEFECT = 0.32; // the scale holds at least this, so that a small defect looks small

/** The entropy defect against time. The dashed line is zero. */
export class Trace extends Picture {
  constructor() {
    super("lab-trace", "The entropy defect against time.");
  }

  /** Times are shares of the end time. @param {Curve[]} curves @param {number} now */
  show(curves, now) {
    const [low, high] = rangeOf([...curves.map(({ y }) => y), Float64Array.of(0, LEAST_DEFECT)]);
    this.draw(() => {
      const across = (/** @type {number} */ t) => acrossTime(t, this.width);
      const down = (/** @type {number} */ y) => 3 + ((high - y) / (high - low)) * (this.height - 6);
      /** @type {Line[]} */
      const lines = [
        ["lab-curve initial", `M0,${down(0)}H${this.width}`],
        ["lab-cursor", `M${across(now)},0V${this.height}`],
      ];
      for (const { x, y, style } of curves) {
        lines.push([`lab-curve ${style}`, pathThrough(x.map(across), y.map(down))]);
      }
      return { lines };
    });
  }
}

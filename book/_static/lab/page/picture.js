// An SVG made of lines and labels, which is drawn in pixels.

import { setAttributes, setText, showEach, svg } from "./dom.js";

const TOLERANCE = 0.1; // the pixels by which a curve may miss a point

/** @typedef {[style: string, path: string]} Line */
/** @typedef {[x: number, y: number, anchor: string, text: string]} Label */

/** @param {number} pixels */
export const rounded = (pixels) => Math.round(10 * pixels) / 10;

/**
 * The path through points that go from left to right. A straight piece runs on as long as
 * it passes through all the points that it skips: a spike stays, and a smooth curve is cheap.
 * @param {ArrayLike<number>} x @param {ArrayLike<number>} y
 */
export function pathThrough(x, y) {
  const corners = [0];
  let [least, greatest] = [-Infinity, Infinity]; // the slopes that the piece may have
  for (let j = 1, from = 0; j < x.length; j++) {
    const slope = (y[j] - y[from]) / (x[j] - x[from]);
    if (!(least <= slope && slope <= greatest)) {
      corners.push((from = j - 1));
      [least, greatest] = [-Infinity, Infinity];
    }
    least = Math.max(least, (y[j] - TOLERANCE - y[from]) / (x[j] - x[from]));
    greatest = Math.min(greatest, (y[j] + TOLERANCE - y[from]) / (x[j] - x[from]));
  }
  corners.push(x.length - 1);
  return `M${corners.map((j) => `${rounded(x[j])},${rounded(y[j])}`).join(" ")}`;
}

/** It is drawn again whenever its size changes. */
export class Picture {
  /** @param {string} name @param {string} description */
  constructor(name, description) {
    this.lines = svg("g");
    this.labels = svg("g");
    const attributes = { class: name, role: "img", "aria-label": description };
    this.element = svg("svg", attributes, this.lines, this.labels);
    /** @type {() => {lines: Line[], labels?: Label[]}} */
    this.shapes = () => ({ lines: [] });
    this.width = this.height = this.em = 0;
    new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
      this.em = parseFloat(getComputedStyle(this.element).fontSize);
      this.paint();
    }).observe(this.element);
  }

  /** @param {Picture["shapes"]} shapes gives them for the size at the time of the call */
  draw(shapes) {
    this.shapes = shapes;
    this.paint();
  }

  paint() {
    if (!this.width) return;
    const { lines, labels = [] } = this.shapes();
    const newLine = () => svg("path");
    const newLabel = () => svg("text", { dy: "0.35em" });
    showEach(this.lines, lines, newLine, (line, [style, d]) => {
      setAttributes(line, { class: style, d });
    });
    showEach(this.labels, labels, newLabel, (label, [x, y, anchor, text]) => {
      setAttributes(label, { x: Math.round(x), y: Math.round(y), "text-anchor": anchor });
      setText(label, text);
    });
  }
}

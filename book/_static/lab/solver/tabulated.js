// The transforms for two positive constants, which are elliptic integrals, as tables.

const { PI } = Math;
const PANELS = 512; // in a quarter of a turn
const BUCKETS = 4096; // for finding a panel without a search
const [POINT, UNWANTED] = [new Float64Array(1), new Float64Array(1)]; // for single values

/**
 * A function known by its values and slopes on half a period, from 0, and joined by
 * cubics (Hermite interpolation). It is even and periodic, or else odd and rising by
 * the same amount in each period.
 */
class Table {
  /**
   * @param {Float64Array} points @param {Float64Array} values
   * @param {Float64Array} slopes @param {"even" | "odd"} symmetry
   */
  constructor(points, values, slopes, symmetry) {
    this.points = points;
    this.even = symmetry === "even";
    this.period = 2 * points[PANELS];
    this.rise = 2 * values[PANELS];
    this.firstPanel = new Int32Array(BUCKETS + 1);
    for (let bucket = 0, i = 0; bucket <= BUCKETS; bucket++) {
      while (i < PANELS - 1 && points[i + 1] < (points[PANELS] * bucket) / BUCKETS) i++;
      this.firstPanel[bucket] = i;
    }
    // Each panel's cubic, in powers of the distance from its first point.
    this.cubics = new Float64Array(4 * PANELS);
    for (let i = 0; i < PANELS; i++) {
      const width = points[i + 1] - points[i];
      const chord = (values[i + 1] - values[i]) / width;
      this.cubics[4 * i] = values[i];
      this.cubics[4 * i + 1] = slopes[i];
      this.cubics[4 * i + 2] = (3 * chord - 2 * slopes[i] - slopes[i + 1]) / width;
      this.cubics[4 * i + 3] = (slopes[i] + slopes[i + 1] - 2 * chord) / (width * width);
    }
  }

  /**
   * Fill two arrays with the function x ↦ f(x + shift) - drop, and with its slope.
   * @param {Float64Array} q @param {Float64Array} values @param {Float64Array} slopes
   */
  fill(q, values, slopes, shift = 0, drop = 0) {
    const { points, cubics, firstPanel, period, rise, even } = this;
    const frequency = 1 / period;
    for (let j = 0; j < q.length; j++) {
      const x = q[j] + shift;
      const turns = Math.floor(x * frequency + 0.5);
      const side = x < turns * period ? -1 : 1;
      const rest = side * (x - turns * period);
      let i = firstPanel[Math.min((2 * BUCKETS * frequency * rest) | 0, BUCKETS)];
      while (i < PANELS - 1 && points[i + 1] < rest) i++;

      const s = rest - points[i];
      const linear = cubics[4 * i + 1];
      const square = cubics[4 * i + 2];
      const cube = cubics[4 * i + 3];
      const value = cubics[4 * i] + s * (linear + s * (square + s * cube));
      const slope = linear + s * (2 * square + 3 * s * cube);
      values[j] = (even ? value : side * value + turns * rise) - drop;
      slopes[j] = even ? side * slope : slope;
    }
  }

  /** @param {number} x */
  at(x) {
    POINT[0] = x;
    this.fill(POINT, POINT, UNWANTED);
    return POINT[0];
  }

  /** @param {number} shift @returns {import("./transforms.js").WithSlope} */
  withSlope(shift, drop = 0) {
    return (q, values, slopes) => this.fill(q, values, slopes, shift, drop);
  }
}

/**
 * The integrals of f from 0 to each point, by Gauss's three-point rule.
 * @param {(s: number) => number} f @param {Float64Array} points
 */
function integrals(f, points) {
  const sums = new Float64Array(points.length);
  for (let i = 1; i < points.length; i++) {
    const half = (points[i] - points[i - 1]) / 2;
    const [middle, reach] = [points[i] - half, half * Math.sqrt(0.6)];
    const sum = 5 * f(middle - reach) + 8 * f(middle) + 5 * f(middle + reach);
    sums[i] = sums[i - 1] + (half * sum) / 9;
  }
  return sums;
}

/** @param {number} k1 @param {number} k2 @returns {import("./transforms.js").Transforms} */
export function tabulatedTransforms(k1, k2) {
  // s is the angle from the direction in which c is least. The points crowd there,
  // since 1/c has a peak of width `dip`.
  const softest = k1 < k2 ? 0 : PI / 2;
  const [least, gap] = [Math.min(k1, k2), Math.abs(k2 - k1)];
  const cOfS = (/** @type {number} */ s) => Math.sqrt(least + gap * Math.sin(s) ** 2);
  const dip = Math.sqrt(least / (least + gap));
  const stretch = Math.asinh(PI / 2 / dip) / PANELS;
  const s = new Float64Array(PANELS + 1).map((_, i) => dip * Math.sinh(i * stretch));
  s[PANELS] = PI / 2;

  const c = s.map(cOfS);
  const reciprocal = c.map((value) => 1 / value);
  const B = c.map((value) => value * value);
  const dBdw = s.map((angle, i) => (gap * Math.sin(2 * angle)) / c[i]);
  const dBdv = dBdw.map((value, i) => value * B[i]);
  const w = integrals(cOfS, s);
  const v = integrals((angle) => 1 / cOfS(angle), s);

  const wOfS = new Table(s, w, c, "odd");
  const vOfS = new Table(s, v, reciprocal, "odd");
  const sOfW = new Table(w, s, reciprocal, "odd");
  const sOfV = new Table(v, s, c, "odd");
  // The tables start at the softest angle, but w and v are zero at π/2.
  const [wShift, vShift] = [wOfS.at(PI / 2 - softest), vOfS.at(PI / 2 - softest)];
  const whole = {
    lower: -Infinity,
    upper: Infinity,
    vOfU: (/** @type {number} */ u) => vOfS.at(u - softest) - vShift,
    uOfV: (/** @type {number} */ value) => softest + sOfV.at(value + vShift),
    BOfV: new Table(v, B, dBdv, "even").withSlope(vShift),
    wOfV: new Table(v, w, B, "odd").withSlope(vShift, wShift),
  };
  return {
    wOfU: (u) => wOfS.at(u - softest) - wShift,
    uOfW: (value) => softest + sOfW.at(value + wShift),
    BOfW: new Table(w, B, dBdw, "even").withSlope(wShift),
    branch: () => whole, // c has no zero
  };
}

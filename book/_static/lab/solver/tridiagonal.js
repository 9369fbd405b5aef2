// Tridiagonal systems, plain or cyclic, in O(N) operations.

// Far below rounding, yet it keeps a decaying solution out of the slow subnormal range.
const NEGLIGIBLE = 1e-150;

/**
 * Solve lower[j] x[j-1] + diagonal[j] x[j] + upper[j] x[j+1] = y[j], leaving x in y.
 * Indices wrap round, so lower[0] and the last of upper are the corners of the matrix.
 * The matrix and z are work space. A singular matrix gives NaN or infinity.
 * @param {Record<"lower" | "diagonal" | "upper", Float64Array>} matrix
 * @param {Float64Array} y @param {Float64Array} z
 */
export function solveTridiagonal({ lower, diagonal, upper }, y, z) {
  // The matrix is T + p r^T, with T tridiagonal, p = (gamma, 0, ..., 0, upper[last])
  // and r = (1, 0, ..., 0, ratio).
  const last = y.length - 1;
  const gamma = -diagonal[0] || 1;
  const ratio = lower[0] / gamma;
  diagonal[0] -= gamma;
  diagonal[last] -= upper[last] * ratio;
  z.fill(NEGLIGIBLE);
  z[0] = gamma;
  z[last] = upper[last];

  // The Thomas algorithm, for T y = y and T z = p at once. Elimination leaves row j as
  // x[j] + upper[j] x[j+1] = y[j]. Each loop carries the row before in variables.
  let [upperJ, yJ, zJ] = [0, 0, 0];
  for (let j = 0; j <= last; j++) {
    const pivot = diagonal[j] - lower[j] * upperJ;
    upper[j] = upperJ = upper[j] / pivot;
    y[j] = yJ = (y[j] - lower[j] * yJ) / pivot;
    z[j] = zJ = (z[j] - lower[j] * zJ) / pivot;
  }
  for (let j = last - 1; j >= 0; j--) {
    y[j] = yJ = y[j] - upper[j] * yJ;
    z[j] = zJ = z[j] - upper[j] * zJ;
  }

  // Sherman-Morrison.
  const share = (y[0] + ratio * y[last]) / (1 + z[0] + ratio * z[last]);
  for (let j = 0; j <= last; j++) y[j] -= share * z[j];
}

"""Tridiagonal systems, plain or cyclic, in O(N) operations."""

import numpy as np
from scipy.linalg.blas import daxpy
from scipy.linalg.lapack import dgtsv, dgttrf, dgttrs, dpttrf, dpttrs

from ._arrays import Array, ArrayFunction, least

# Far below rounding, yet it keeps a decaying solution out of the slow subnormal range.
NEGLIGIBLE = 1e-150


def solve_tridiagonal(lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """Solve lower[j] x[j-1] + diagonal[j] x[j] + upper[j] x[j+1] = rhs[j].

    Indices wrap round, so lower[0] and upper[-1] are the corners of the matrix.
    All four arrays are used as work space.
    """
    top_right, bottom_left = lower[0], upper[-1]
    if top_right == 0 and bottom_left == 0:
        return eliminate(lower, diagonal, upper, rhs)

    # The matrix is T + a b^T, with T tridiagonal, a = (gamma, 0, ..., 0, bottom_left)
    # and b = (1, 0, ..., 0, ratio).
    gamma = -diagonal[0] or 1.0
    ratio = top_right / gamma
    diagonal[0] -= gamma
    diagonal[-1] -= bottom_left * ratio
    columns = np.empty((2, rhs.size))
    columns[0], columns[1] = rhs, NEGLIGIBLE
    columns[1, 0], columns[1, -1] = gamma, bottom_left

    # Sherman-Morrison, from T s = rhs and T c = a.
    s, c = eliminate(lower, diagonal, upper, columns.T).T
    c *= (s[0] + ratio * s[-1]) / (1 + c[0] + ratio * c[-1])
    s -= c
    return s


def eliminate(lower: Array, diagonal: Array, upper: Array, rhs: Array) -> Array:
    """Run LAPACK's tridiagonal Gaussian elimination, ignoring the corners."""
    overwrite = (True,) * 4
    *_, solution, info = dgtsv(lower[1:], diagonal, upper[:-1], rhs, *overwrite)
    if info:
        raise np.linalg.LinAlgError("the tridiagonal matrix is singular")
    return solution


def factorise(lower: Array, diagonal: Array, upper: Array) -> ArrayFunction:
    """Return `solve_tridiagonal` as a function of rhs, with the elimination done once.

    The matrix must be diagonally dominant, by rows or by columns.
    """
    if lower[0] == 0 and upper[-1] == 0:
        return factorise_plain(lower, diagonal, upper)
    a = np.full(diagonal.size, NEGLIGIBLE)
    a[0], a[-1] = -diagonal[0], upper[-1]
    ratio = float(lower[0] / a[0])
    diagonal[0] -= a[0]
    diagonal[-1] -= a[-1] * ratio
    solve_plain = factorise_plain(lower, diagonal, upper)
    c = solve_plain(a)
    c /= 1 + c[0] + ratio * c[-1]

    def solve(rhs: Array) -> Array:
        s = solve_plain(rhs)
        return daxpy(c, s, s.size, -s.item(0) - ratio * s.item(-1))  # s - (...) c

    return solve


def factorise_plain(lower: Array, diagonal: Array, upper: Array) -> ArrayFunction:
    """Like `factorise`, but ignoring the corners.

    Scaling the columns by z makes the matrix symmetric, unless a node is cut off from
    its neighbour. A positive definite system is solved in half the time. The caller
    must silence NumPy's warnings of division by zero.
    """
    z = np.empty(diagonal.size)
    z[0], z[1:] = 1, np.multiply.accumulate(lower[1:] / upper[:-1])
    if least(z) > 1e-100 and z[-1] < 1e100:
        d, e, info = dpttrf(diagonal * z, lower[1:] * z[:-1], True, True)
        if not info:
            return lambda rhs: np.multiply(dpttrs(d, e, rhs, True)[0], z, rhs)
    *factors, _ = dgttrf(lower[1:], diagonal, upper[:-1], True, True, True)
    return lambda rhs: dgttrs(*factors, rhs, "N", True)[0]

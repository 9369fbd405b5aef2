"""The schemes in space. Each turns the PDE into equations dq_j/dt = F_j(q).

A scheme's `linearise` takes q with a ghost node at each end. It returns F and the
three diagonals dF_j/dq_{j-1}, dF_j/dq_j, dF_j/dq_{j+1}, all multiplied by dx².
With `frozen`, the coefficient counts as a constant in those derivatives.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from ._arrays import Array, WithSlope

Linearisation = tuple[Array, Array, Array, Array]


class Scheme(ABC):
    """What a scheme must supply, and the defaults that it may overrule."""

    in_flux_form = False  # whether F is a difference of fluxes w_x; if not, q is w
    monotone = False  # whether each implicit step has exactly one root
    default_theta = 0.5
    default_tol: float | None = None  # if set, the step adapts unless dt is given

    @abstractmethod
    def linearise(self, q: Array, /, frozen: bool = False) -> Linearisation: ...


def second_difference(a: Array) -> Array:
    """Return a[j+1] - 2 a[j] + a[j-1] at the nodes between the ghosts."""
    jumps = a[1:] - a[:-1]
    return jumps[1:] - jumps[:-1]


@dataclass(frozen=True)
class WScheme(Scheme):
    """dw_j/dt = B(w_j) D²w_j."""

    B_of_w: WithSlope

    def linearise(self, w: Array, /, frozen: bool = False) -> Linearisation:
        B, B_prime = self.B_of_w(w[1:-1])
        d2w = second_difference(w)
        diagonal = -2 * B
        if not frozen:
            diagonal += B_prime * d2w
        return B * d2w, B, diagonal, B


@dataclass(frozen=True)
class VScheme(Scheme):
    """dv_j/dt = D₊(a_{j-1/2} D₋v_j), where a is the mean of c² at two nodes."""

    B_of_v: WithSlope
    in_flux_form = True

    def linearise(self, v: Array, /, frozen: bool = False) -> Linearisation:
        B, slope = self.B_of_v(v)
        mean, jump = (B[1:] + B[:-1]) / 2, v[1:] - v[:-1]
        flux = mean * jump
        by_left, by_right = -mean, mean  # derivatives of each flux by its two nodes
        if not frozen:
            by_left = by_left + slope[:-1] * jump / 2
            by_right = by_right + slope[1:] * jump / 2
        diagonal = by_left[1:] - by_right[:-1]
        return flux[1:] - flux[:-1], -by_left[:-1], diagonal, by_right[1:]


@dataclass(frozen=True)
class ConservativeScheme(Scheme):
    """dv_j/dt = D²w(v_j), for cell averages v_j."""

    w_of_v: WithSlope
    in_flux_form = True
    monotone = True
    default_theta = 1.0
    default_tol = 1e-6

    def linearise(self, v: Array, /, frozen: bool = False) -> Linearisation:
        w, B = self.w_of_v(v)
        return second_difference(w), B[:-2], -2 * B[1:-1], B[2:]

"""Checks for the chapter on the linear heat equation."""

from collections.abc import Callable

import numpy as np

from ._marking import close, numbers, require


def endpoint(nodes: Callable[..., object], d2_error: Callable[..., object]) -> None:
    n = 24
    x = numbers(nodes(n), "nodes(N)")
    require(
        x.size and x.max() < 1 - 1e-9,
        "your nodes include x = 1, which on the circle is x = 0 again.",
    )
    require(close(x, np.arange(n) / n), "nodes(N) should be the N points jΔx.")

    # A sine is an eigenvector of the second difference.
    curvature, discrete = 4 * np.pi**2, 4 * n**2 * np.sin(np.pi / n) ** 2
    error = numbers(d2_error(x, n), "d2_error", ())
    require(
        not close(error, curvature + discrete),
        "the error is twice the curvature: check the sign of the exact derivative.",
    )
    require(
        close(error, curvature - discrete, rtol=1e-2),
        "d2_error is wrong on the correct nodes. Did you divide by Δx², and "
        "differentiate sin(2πx) twice by the chain rule?",
    )
    error = numbers(d2_error(np.linspace(0, 1, n + 1), n), "d2_error", ())
    require(
        close(error, n**2 * np.sin(2 * np.pi / n), rtol=1e-2),
        "d2_error is wrong when x = 1 is repeated. Keep Δx = 1/N and all of x.",
    )


def lucky(ratio: object, final_error: Callable[..., object]) -> None:
    lam = float(numbers(ratio, "lucky", ()))
    require(0.01 < lam <= 0.5, "lucky should be a stable, positive ratio Δt/Δx².")

    def factor(xi: float) -> float:
        return float(1 - 4 * lam * np.sin(xi / 2) ** 2)

    xi = 0.02
    require(
        abs(factor(xi) - np.exp(-lam * xi**2)) < 1e-5 * xi**4,
        "with this λ the leading terms do not cancel. Keep both of Taylor's "
        "factors, 1/2 and 1/12, and give λ as a fraction.",
    )
    n = 20
    steps = round(0.02 * n**2 / lam)
    exact = np.exp(-4 * np.pi**2 * 0.02)
    truth, one_short = abs(
        factor(2 * np.pi / n) ** np.array([steps, steps - 1]) - exact
    )
    error = numbers(final_error(n), "final_error", ())
    require(
        not close(error, one_short, rtol=1e-2),
        "your run is one step short. Use round, since int rounds down.",
    )
    require(
        close(error, truth, rtol=1e-2),
        "final_error is off. The steps of length λΔx² must add up to 0.02, and the "
        "exact solution is the start times its factor of decay.",
    )

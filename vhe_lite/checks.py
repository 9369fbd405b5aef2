"""Turn what a user typed into floats, arrays and array functions, or say why not."""

import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from numbers import Integral, Real
from typing import Any

import numpy as np

from ._arrays import Array, ArrayFunction


def real_number(name: str, value: Any) -> float:
    """Return `value` as a finite float."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a real number, got {value!r}")
    if not np.isfinite(float(value)):
        raise ValueError(f"{name} must be finite, got {value}")
    return float(value)


def positive(name: str, value: Any) -> float:
    """Return `value` as a finite float above zero."""
    if real_number(name, value) <= 0:
        raise ValueError(f"{name} must be positive, got {value}")
    return float(value)


def nonnegative(name: str, value: Any) -> float:
    """Return `value` as a finite float that is zero or more."""
    if real_number(name, value) < 0:
        raise ValueError(f"{name} must not be negative, got {value}")
    return float(value)


def integer(name: str, value: Any) -> int:
    """Return `value` as an int."""
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, got {value!r}")
    return int(value)


def interval(name: str, value: Any) -> tuple[float, float]:
    """Return `value` as a pair of finite floats in increasing order."""
    ends = finite_array(name, value)
    if ends.shape != (2,) or ends[0] >= ends[1]:
        raise ValueError(f"{name} must be a pair (a, b) with a < b, got {value!r}")
    return float(ends[0]), float(ends[1])


def one_of(name: str, value: Any, choices: Collection[str]) -> str:
    """Return `value` if it is among the strings in `choices`."""
    if not isinstance(value, str) or value not in choices:
        listed = ", ".join(map(repr, choices))
        raise ValueError(f"{name} must be one of {listed}, got {value!r}")
    return value


def instance(name: str, value: Any, kind: type, example: str) -> None:
    """Require `value` to be a `kind`."""
    if not isinstance(value, kind):
        raise TypeError(
            f"{name} must be a {kind.__name__}, such as {example}; "
            f"got {type(value).__name__}"
        )


def real_array(name: str, values: Any) -> Array:
    """Return a float copy of `values`, which may hold NaN or infinities."""
    refuse_lookalike(name, values)
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(
            f"{name} has masked entries, which hold no value. Fill them first, for "
            "example with .filled(value) or np.interp"
        )
    try:
        array = np.asarray(values)
        if array.dtype.kind in "biufO" and values is not None:
            return array.astype(float)
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None
    kind = "complex values" if array.dtype.kind == "c" else type(values).__name__
    raise TypeError(f"{name} must hold real numbers, got {kind}")


def finite_array(name: str, values: Any) -> Array:
    """Return a float copy of `values`, all finite."""
    array = real_array(name, values)
    if not np.isfinite(array).all():
        bad = np.flatnonzero(~np.isfinite(array))
        raise ValueError(
            f"{name} must be finite, but entry {bad[0]} is {array.flat[bad[0]]}"
        )
    return array


def refuse_lookalike(name: str, value: Any) -> None:
    """Name the cure for an object that only resembles an array or a function."""
    if hasattr(value, "_unknown"):
        last = "[-1]" * hasattr(value, "grid")
        field = name[0] if name[0] in "wv" else "u"
        raise TypeError(
            f"{name} is a whole {type(value).__name__}. To go on from where it ended, "
            f"pass its .{field}{last}"
        )
    if (symbols := getattr(value, "free_symbols", ())) and not callable(value):
        arguments = "(x, t)" if name == "source" else min(map(str, symbols))
        raise TypeError(
            f"{name} is a SymPy expression. Make a function of it with "
            f"sympy.lambdify({arguments}, expression)"
        )


class OnArrays:
    """A user's function, called on a whole array or, failing that, on each number.

    It may return a constant, or use `math.sin`, `sympy.sin` or `if`. A domain error
    gives NaN, as it would in NumPy. So does any failure of a coefficient, which is also
    probed where the run may never go; whoever needs the value after all calls `blame`.
    """

    def __init__(self, name: str, function: Callable[..., Any]) -> None:
        refuse_lookalike(name, function)
        if not callable(function):
            raise TypeError(f"{name} must be a function, got {type(function).__name__}")
        self.name, self.given, self.calls = name, function, 0
        self.lenient, self.takes_arrays = name in ("Phi", "B", "c"), True
        self.function = function  # or a better equivalent, once one is found
        if isinstance(function, np.vectorize) and not function.signature:
            self.function = function.pyfunc

    def __reduce__(self) -> tuple[type, tuple[str, Callable[..., Any]]]:
        return OnArrays, (self.name, self.given)

    def __call__(self, x: Array, *args: Any) -> Array:
        x = np.asarray(x, float)
        with np.errstate(all="ignore"):
            return self.evaluate(x.ravel(), *args).reshape(x.shape)

    def evaluate(self, x: Array, *args: float) -> Array:
        result = self.attempt(x.copy(), *args) if self.takes_arrays else None
        self.calls += 1
        if type(result) is np.ndarray and result.shape == x.shape:
            is_due = self.calls < 3 or (result.dtype.kind == "i" and self.calls < 64)
            if is_due and self.is_cut(result, x, *args):
                self.takes_arrays, result = False, None
            elif result.dtype == float:
                return result.copy()
        if result is None and x.size and self.leave_sympy(x[0], *args):
            return self.evaluate(x, *args)
        if result is None or np.ndim(result) == 0:
            # A lone number is a constant only if x is never used, unlike in np.max(x).
            lone = None if result is None else self.attempt(object(), *args)
            if lone is not None and np.ndim(lone) == 0 and lone == result:
                result = np.full(x.shape, self.at_point(0.0, *args))
            else:
                result = [self.at_point(point, *args) for point in x]
        if isinstance(result, np.ma.MaskedArray):
            result = np.ma.filled(result.astype(float), np.nan)
        if self.lenient and np.iscomplexobj(result):
            result = np.where(np.imag(result), np.nan, np.real(result))
        values = real_array(f"the result of {self.name}", result)
        if values.shape not in (x.shape, (x.size, 1), (1, x.size)):
            raise ValueError(
                f"{self.name} must return one value for each point: "
                f"got shape {values.shape} for {x.shape}"
            )
        return values

    def attempt(self, *arguments: Any) -> Any:
        with suppress(Exception):
            return self.function(*arguments)

    def is_cut(self, values: Array, x: Array, *args: float) -> bool:
        """Tell whether np.vectorize, inside the function, has cut values to integers.

        It takes their type from the first, so a value changes if its point comes first.
        """
        probes = np.arange(x.size)[x.size // 32 :: x.size // 16 + 1]
        if np.unique(values[probes]).size == probes.size:
            return False
        for j in (*probes, values.argmax(), values.argmin()):
            alone = self.attempt(x[j], *args)
            if np.shape(alone) == () and alone is not None and alone != values[j]:
                first = self.attempt(np.roll(x, -j), *args)
                if np.shape(first) == x.shape and alone == first[0] != values[j]:
                    return bool(abs(alone - values[j]) > 1e-9 * abs(alone))
        return False

    def at_point(self, x: float, *args: float, strict: bool = False) -> Any:
        try:
            value = self.function(x, *args)
        except (ValueError, ArithmeticError):
            return np.nan
        except Exception as error:
            if self.lenient and not strict:
                return np.nan
            if isinstance(error, TypeError):
                call = self.name + "(t)" * (self.name in ("left", "right"))
                raise TypeError(f"calling {call} failed: {error}") from error
            raise
        if type(value) in (float, int, np.float64):
            return value
        if value is None and (strict or not self.lenient):
            raise TypeError(f"{self.name} returned None; is a `return` missing?")
        if getattr(value, "is_number", False):  # in SymPy, sqrt(-1) is no error
            return float(value) if value.is_extended_real else np.nan
        return np.nan if value is None else value

    def leave_sympy(self, *point: float) -> bool:
        """Turn a function written in SymPy into NumPy, a thousand times faster."""
        sympy = sys.modules.get("sympy")
        if not sympy or self.function is not self.given:
            return False
        try:
            if not isinstance(self.attempt(*point), sympy.Expr):
                return False
            symbols = sympy.symbols(f"x:{len(point)}", real=True)
            self.function = sympy.lambdify(symbols, self.given(*symbols))
        except (TypeError, ValueError, ArithmeticError, NotImplementedError):
            return False  # it branches with `if`, say
        return True


array_function = OnArrays


def blame(function: ArrayFunction, point: float) -> None:
    """Raise the error, if there is one, that a coefficient's NaN at a point hides."""
    if isinstance(function, OnArrays):
        with np.errstate(all="ignore"):
            function.at_point(point, strict=True)


def finite_samples(name: str, function: ArrayFunction, points: Array) -> Array:
    """Evaluate an array function, and require every value to be finite."""
    values = function(points)
    if np.count_nonzero(np.isfinite(values)) < values.size:
        bad = ~np.isfinite(values)
        blame(function, points[bad][0])
        raise ValueError(
            f"{name} must be finite, but {name}({points[bad][0]:.10g}) "
            f"is {values[bad][0]}"
        )
    return values

"""Derivatives that are exact to rounding, of any function that is analytic in its arguments.

f(x + ih) has the imaginary part h f′(x), with no difference to lose digits in. The function must
take a stack of points, and do without abs, comparisons and conjugates.
"""

import numpy as np

from tohora.arrays import Floats, Ints, Numbers

_STEP, _ALL = 1e-30, slice(None)


def stepped(point: Floats, among: Ints | slice = _ALL) -> Numbers:
    """A stack of points, each with an imaginary step in one of the parameters `among`."""
    return point + 1j * _STEP * np.eye(point.size)[among]


def derivatives(results: Numbers) -> Floats:
    """The derivatives of results at `stepped` points, with the parameter as the first axis."""
    return np.asarray(results.imag / _STEP)

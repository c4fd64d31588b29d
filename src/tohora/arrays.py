"""Names for the array types that the statistical code passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]
# Real, or complex where a derivative is taken by the complex step.
Numbers: TypeAlias = NDArray[Any]
Texts: TypeAlias = NDArray[np.object_]

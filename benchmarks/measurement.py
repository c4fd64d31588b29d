"""What a benchmark yields, and how it times things."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    """A `value` that should be at most `limit`. `detail` gives the times behind a ratio."""

    name: str
    value: float
    limit: float
    unit: str
    detail: str = ""


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest wall time of `repeats` calls, in seconds."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return min(times)


def ratio(name: str, ours: float, baseline: float, limit: float) -> Measurement:
    """One time as a multiple of another from the same run."""
    return Measurement(name, ours / baseline, limit, "×", f"{ours:.3g} s / {baseline:.3g} s")

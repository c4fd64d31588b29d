"""Work side by side on a job's cores."""

import multiprocessing
import sys
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

T = TypeVar("T")
# A closure cannot be sent to a worker, but one that was forked finds it here.
_tasks: list[Callable[[], Any]] = []


def _run(index: int) -> Any:
    return _tasks[index]()


def side_by_side(tasks: Sequence[Callable[[], T]], workers: int = 1) -> list[T]:
    """The tasks' results, in order. Where it is not safe to fork, they run one after another.

    Workers that start afresh would each spend over a second on imports.
    """
    if min(workers, len(tasks)) < 2 or sys.platform != "linux":
        return [task() for task in tasks]
    _tasks[:] = tasks
    with multiprocessing.get_context("fork").Pool(min(workers, len(tasks))) as pool:
        return pool.map(_run, range(len(tasks)), chunksize=len(tasks) // 20 + 1)

"""The two ways that work stops without being a bug."""

import errno


class UserError(ValueError):
    """A mistake in the user's files, config or arguments.

    The command prints it without a traceback, so it must name the cause and the remedy.
    """

    def __init__(self, problem: str, remedy: str = "") -> None:
        super().__init__(problem, remedy)
        self.problem = problem
        self.remedy = remedy

    def __str__(self) -> str:
        return f"{self.problem}\n{self.remedy}" if self.remedy else self.problem


class UnsupportedByData(ValueError):
    """The data are sound but cannot support an analysis.

    The workflow skips the analysis and shows the message, one or two whole sentences, as the
    reason.
    """


def unusable_file(error: OSError) -> UserError:
    """What the system said of a file, with the remedy."""
    remedy = "Check the path, that it is yours to change, and that no other program has it open."
    if isinstance(error, PermissionError) and "results" in str(error.filename):
        remedy = (
            "Close any program that has it open, check that it is yours to change, and run again."
        )
        return UserError(f"{error.filename} cannot be replaced.", remedy)
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        remedy = "The disk is full. Make room on it, and try again."
    elif error.errno == errno.EROFS:
        remedy = "The disk is read-only. Copy the study to a folder of your own, and work there."
    return UserError(f"{error.filename or 'A file'}: {error.strerror or error}.", remedy)

"""The two ways that work stops without being a bug."""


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

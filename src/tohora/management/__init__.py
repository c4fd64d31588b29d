"""A manager's questions: bearable deaths, recovery, what to measure, and how long to survey."""

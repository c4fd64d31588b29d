"""Messages that a failed job, or the Snakefile, leaves for `tohora run` to show."""

from pathlib import Path

from tohora.workflow.layout import STATE

FAILURES = f"{STATE}/failures"


def record_failure(study: Path, job: str, message: str) -> None:
    """Leave the message of one job."""
    (study / FAILURES).mkdir(parents=True, exist_ok=True)
    path = study / FAILURES / f"{job.replace('/', '.')}.txt"
    path.write_text(message, encoding="utf-8", errors="replace")


def recorded_failures(study: Path) -> list[str]:
    """Each distinct message of the last run."""
    paths = sorted((study / FAILURES).glob("*.txt"))
    return list(dict.fromkeys(path.read_text(encoding="utf-8") for path in paths))

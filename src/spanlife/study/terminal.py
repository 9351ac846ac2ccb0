"""What a run shows on the terminal: progress, the verdicts, and the reasons for a failure."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from snakemake.logging import logger
from snakemake_interface_logger_plugins.common import LogEvent

from spanlife.results.digest import terminal_lines

#: So many reasons fit on a screen. The report has them all.
MOST_SHOWN = 15
PROGRESS_LINES = 10
#: Snakemake's plain messages that stay on the terminal start with these words.
KEPT_MESSAGES = ("Nothing to be done", "Complete log")


@contextmanager
def brief(wanted: bool, failed: list[Path]) -> Iterator[None]:
    """Keep Snakemake's account of each job off the terminal; its log file still gets all of it.

    The logs of the jobs that fail are added to `failed`.
    """

    def is_shown(record: logging.LogRecord) -> bool:
        event, fields = getattr(record, "event", None), vars(record)
        if event == LogEvent.PROGRESS:
            done, total = fields["done"], fields["total"]
            return done * PROGRESS_LINES // total > (done - 1) * PROGRESS_LINES // total
        if event == LogEvent.JOB_ERROR and fields.get("log"):
            failed.append(Path(fields["log"][0]))
        return record.levelno > logging.INFO or str(record.msg).startswith(KEPT_MESSAGES)

    streams = [handler for handler in logger.handlers if wanted and handler.name == "DefaultStreamHandler"]
    for stream in streams:
        stream.addFilter(is_shown)
    try:
        yield
    finally:
        for stream in streams:
            stream.removeFilter(is_shown)


def verdicts(tables: Path, report: Path) -> str:
    table = tables / "verdicts.csv"
    lines = terminal_lines(table) if table.exists() else []  # --all-temp deletes it
    return "\n".join(["", *lines, f"The report is {report.resolve()}"])


def failures(reasons: Sequence[str]) -> str:
    more = (
        f" These are the first {MOST_SHOWN} of {len(reasons)} reasons." if len(reasons) > MOST_SHOWN else ""
    )
    lines = [f"spanlife: {_printable(reason)}" for reason in reasons[:MOST_SHOWN]]
    return "\n".join(["", f"Results are missing.{more} Mend this, and run snakemake again:", *lines])


def reason_in(log: Path) -> str:
    """The last line of a failed job's log."""
    with suppress(OSError, IndexError):
        return f"{log.read_text(errors='replace').splitlines()[-1].removeprefix('spanlife: ')} (see {log})"
    return f"the job of {log} has failed, and left no log."


def _printable(text: str) -> str:
    """A user's text must not steer the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)

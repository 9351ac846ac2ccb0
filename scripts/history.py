"""Add the results to results/history, and list how they differ from the previous ones.

Setting: folder, if the history is kept elsewhere.
"""

from pathlib import Path

from spanlife.results.history import record
from spanlife.results.layout import HISTORY
from spanlife.study.step import Step, run


def main(step: Step) -> None:
    step.write("changes", record(step.read("study"), Path(step.settings.get("folder", HISTORY))))


if __name__ == "__main__":
    run(main, __doc__, inputs=["study"], outputs=["changes"])

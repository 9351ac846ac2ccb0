"""Signs that tests, though read as the file gives them, are not what the laboratory meant."""

from pathlib import Path

import numpy as np

from spanlife.files.cells import listed
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.stresses import IMPOSSIBLE_STRESS

Tests = dict[str, np.ndarray]


def cautions_about(tests: Tests, options: ReadOptions) -> list[str]:
    return _repeated_files(tests) + _impossible_values(tests) + _unflagged_runouts(tests, options)


def _repeated_files(tests: Tests) -> list[str]:
    """A pattern easily catches a file and its copy, or a later version with the same tests and more."""
    first: dict[tuple[str, float, float], str] = {}
    shared: dict[tuple[str, str], int] = {}
    failed = ~tests["runout"]
    keys = zip(
        tests["series"][failed], tests["stress"][failed].round(3), tests["cycles"][failed], strict=True
    )
    for key, file in zip(keys, tests["file"][failed], strict=True):
        if first.setdefault(key, file) != file:
            shared[file, first[key]] = shared.get((file, first[key]), 0) + 1
    return [
        f"{Path(file).name} has {count} failures with the same stress and cycles as {Path(other).name}, and "
        "they count twice. If it is a copy, name only one of the two."
        for (file, other), count in shared.items()
        if count > 2
    ]


def _impossible_values(tests: Tests) -> list[str]:
    found = []
    shortest_failure = tests["cycles"][~tests["runout"]].min(initial=np.inf)
    for wrong, why in (
        (tests["stress"] > IMPOSSIBLE_STRESS, f"the stress range is above {IMPOSSIBLE_STRESS:,} MPa"),
        (
            tests["runout"] & np.isin(tests["cycles"], (106, 107, 108)) & (1000 < shortest_failure < np.inf),
            "a run-out has about 107 cycles, which may be 10^7 without its raised digit",
        ),
    ):
        for file in dict.fromkeys(tests["file"][wrong]):
            rows = tests["row"][wrong & (tests["file"] == file)].tolist()
            found.append(f"{Path(file).name}: in {listed(rows)} {why}. It is used as it is; check it.")
    return found


def _unflagged_runouts(tests: Tests, options: ReadOptions) -> list[str]:
    """Failures do not gather at a round number of cycles at the long end; stopped tests do."""
    lives = tests["cycles"][~tests["runout"]]
    if not len(lives) or options.runout_cycles is not None:
        return []
    step = 10 ** np.floor(np.log10(lives)) / 2
    nearest = np.round(lives / step) * step
    close = (lives >= nearest * (1 - 1e-9)) & (lives <= nearest * 1.002) & (nearest >= 1e6 * (1 - 1e-9))
    for number in np.unique(nearest[close]):
        count, beyond = int(np.sum(close & (nearest == number))), int(np.sum(lives > number * 1.002))
        usual = round(number / 10 ** np.floor(np.log10(number)), 6) in (1, 2, 5)
        if (count >= 3 and beyond <= count) or (beyond == 0 and (count == 2 or (usual and number >= 2e6))):
            ending = f"{count} tests end" if count > 1 else "The longest test ends"
            return [
                f"{ending} at or just past {number:,.0f} cycles without a run-out mark, and would count as "
                f"failed. If testing stopped there, set `runout_cycles: {number:.0f}`."
            ]
    return []

"""These checks find tests that were read as the file gives them, but are not what the laboratory meant."""

from pathlib import Path

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.files.cells import listed
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.stress_units import IMPOSSIBLE_STRESS

Tests = dict[str, np.ndarray]

#: Two files may share this many failures by chance, since stresses and lives are rounded.
_SHARED_BY_CHANCE = 2
#: 10⁶, 10⁷ and 10⁸ become these when the raised digit is lost in copying.
_FLATTENED_POWERS = (106, 107, 108)
#: Laboratories stop no high-cycle test before this many cycles.
_EARLIEST_STOP = 1e6
#: A rig that is told to stop runs on for up to this share of the cycles.
_OVERRUN = 0.002
#: No steel of a bridge bears a higher range, in MPa, for a million cycles: polished bars of 700 MPa strength
#: come near it under fully reversed load. For shorter lives the bound rises along a slope of 5.
_HIGHEST_STRENGTH, _AT_CYCLES, _SLOPE = 800.0, 1e6, 5
#: Tests of bridge details are stopped by 10⁷ or 10⁸ cycles, so most failures come well before this.
LONGEST_USUAL_FAILURE = 5e7
#: The life of a metal falls at least with this power of the stress; welds have 3.
LOWEST_SLOPE = 1.5
#: A slope means something once this many failures span this factor in stress.
_FAILURES_FOR_SLOPE, _SPAN_FOR_SLOPE = 4, 1.4


def check_tests(tests: Tests, options: ReadOptions) -> list[Caveat]:
    """Give the caveats on a dataset's pooled tests. Without `marked_failed`, no test counts as marked."""
    return [
        *_repeated_files(tests),
        *_impossible_values(tests),
        *_implausible_scales(tests),
        *_unmarked_runouts(tests, options),
    ]


def slope_of(stress: np.ndarray, cycles: np.ndarray) -> float | None:
    """Give the least-squares m in N ∝ S⁻ᵐ, or None if the tests are too few or too close to show it."""
    if len(stress) < _FAILURES_FOR_SLOPE or stress.max() < _SPAN_FOR_SLOPE * stress.min():
        return None
    x = np.log(stress) - np.log(stress).mean()
    return float(-x @ np.log(cycles) / (x @ x))


def _nearest_round(cycles: np.ndarray) -> np.ndarray:
    step = 10 ** np.floor(np.log10(cycles)) / 2
    return (np.round(cycles / step) * step).round()


def is_round(cycles: np.ndarray) -> np.ndarray:
    """Which lives are at or just past a number at which tests are stopped, such as 2, 2.5 or 10 million."""
    nearest = _nearest_round(cycles)
    return (cycles.round() >= nearest) & (cycles <= nearest * (1 + _OVERRUN)) & (nearest >= _EARLIEST_STOP)


def _implausible_scales(tests: Tests) -> list[Caveat]:
    """A wrong unit or multiple moves the whole series to where no bridge detail lies."""
    stress, cycles, failed = tests["stress"], tests["cycles"], ~tests["runout"]
    found = []
    bound = _HIGHEST_STRENGTH * np.maximum(_AT_CYCLES / cycles, 1) ** (1 / _SLOPE)
    if np.mean(stress > bound) >= 0.5:
        at = np.argmax(stress / bound)
        text = (
            f"These tests are stronger than any steel of a bridge: one bore a range of {stress[at]:,.0f} MPa "
            f"for {cycles[at]:,.0f} cycles. Check the unit (`stress_unit`), and whether the column holds "
            "ranges (`stress_is`)."
        )
        found.append(Caveat.doubt("strength_implausible", text))
    if failed.any() and np.median(cycles[failed]) > LONGEST_USUAL_FAILURE:
        text = (
            f"Half of the failures came after {np.median(cycles[failed]):,.0f} cycles or more, far beyond "
            "the usual tests of bridge details. Check the multiple of the lives (`cycles_unit`)."
        )
        found.append(Caveat.doubt("lives_very_long", text))
    slope = slope_of(stress[failed], cycles[failed]) if len(set(tests["series"])) == 1 else None
    if slope is not None and slope < LOWEST_SLOPE and cycles[failed].max() < 3 * cycles[failed].min():
        text = (
            "The lives hardly change with the stress. Check that the right columns are read (`columns`), and "
            "whether the lives are logarithms (`cycles_are`)."
        )
        found.append(Caveat.doubt("lives_hardly_change", text))
    return found


def _repeated_files(tests: Tests) -> list[Caveat]:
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
        Caveat.doubt(
            "tests_repeated",
            f"{Path(file).name} has {count} failures with the same stress and cycles as {Path(other).name}, "
            "and they count twice. If it is a copy, name only one of the two.",
        )
        for (file, other), count in shared.items()
        if count > _SHARED_BY_CHANCE
    ]


def _places(tests: Tests, which: np.ndarray) -> list[str]:
    """Name the rows of these tests, file by file."""
    return [
        f"{Path(file).name}: in {listed(tests['row'][which & (tests['file'] == file)].tolist())}"
        for file in dict.fromkeys(tests["file"][which])
    ]


def _impossible_values(tests: Tests) -> list[Caveat]:
    too_high = [
        Caveat.doubt(
            "stresses_very_high",
            f"{place} the stress range is above {IMPOSSIBLE_STRESS:,} MPa. It is used as it is; check it.",
        )
        for place in _places(tests, tests["stress"] > IMPOSSIBLE_STRESS)
    ]
    shortest_failure = tests["cycles"][~tests["runout"]].min(initial=np.inf)
    flattened = tests["runout"] & np.isin(tests["cycles"], _FLATTENED_POWERS)
    return too_high + [
        Caveat.warning(
            "power_of_ten_lost",
            f"{place} a run-out has about 107 cycles, which may be 10^7 without its raised digit. It is used "
            "as it is; check it.",
        )
        for place in _places(tests, flattened & (1000 < shortest_failure < np.inf))
    ]


def _unmarked_runouts(tests: Tests, options: ReadOptions) -> list[Caveat]:
    """Failures do not gather at a round number of cycles at the long end; stopped tests do."""
    failed = ~tests["runout"]
    lives, marked = tests["cycles"][failed], tests.get("marked_failed", tests["runout"])[failed]
    if not len(lives) or options.runout_cycles is not None:
        return []
    nearest, close = _nearest_round(lives), is_round(lives)
    for number in np.unique(nearest[close]):
        there, beyond = close & (nearest == number), lives > number * (1 + _OVERRUN)
        usual = number > _EARLIEST_STOP and round(number / 10 ** np.floor(np.log10(number)), 6) in (1, 2, 5)
        if not (there.sum() >= max(3, beyond.sum()) or (not beyond.any() and (there.sum() == 2 or usual))):
            continue
        ending = f"{there.sum()} tests end" if there.sum() > 1 else "The longest test ends"
        ending += f" at or just past {number:,.0f} cycles"
        if marked[there].all():
            if there.sum() < 2 or tests["cycles"].max() > number * (1 + _OVERRUN):
                continue
            text = (
                f"{ending}, as stopped tests do, but are marked as failures. They count so; check the marks."
            )
        elif (marked | ~close)[there | beyond].any():  # `runout_cycles` would make run-outs of true failures
            text = (
                f"{ending} without a run-out mark, and count as failed. Other tests failed later. Mark those "
                "that were stopped in the file, as with > before their cycles."
            )
        else:
            text = (
                f"{ending} without a run-out mark, and would count as failed. If testing stopped there, set "
                f"`runout_cycles: {number:.0f}`."
            )
        return [Caveat.warning("runouts_unmarked", text)]
    return []

"""What the report says first: the recommended curves, and how far the methods disagree."""

import math
import statistics
from collections import Counter

from spanlife.core.numbers import known
from spanlife.core.table_spec import Row
from spanlife.report.contents import Part
from spanlife.report.design import design_curve_of, recommended_method, specimen_kind
from spanlife.results.scope import Scope, busiest, grouped, where
from spanlife.results.subjects import subject_name

_HALF = "half the lowest"


def recommended(dataset: Scope) -> Row:
    """A dataset's recommended design curve with the reason for it, and the size of the dataset."""
    method = recommended_method(dataset)
    design = next(
        iter(where(dataset["design_curves"], method=method)),
        {"status": "unfit" if dataset["fits"] else "not assessed"},
    )
    return dataset.first("fits") | design | dataset.first("recommendations") | {"method": method}


def all_recommended(datasets: list[Part]) -> list[Row]:
    return [recommended(dataset.tables) for dataset in datasets]


def life_spreads(study: Scope) -> list[Row]:
    """For each detail and dataset, the shortest and longest life of all methods, at the highest ADTT."""
    spreads = []
    for rows in grouped(study["method_lives"], "bridge", "detail", "traffic", "dataset").values():
        lives = {row["method"]: row["life_years"] for row in busiest(rows) if known(row["life_years"])}
        if len(lives) > 1:
            spreads.append(busiest(rows)[0] | _spread(lives))
    return spreads


def cycle_spreads(datasets: list[Part]) -> list[Row]:
    """The same for the design curves' cycles, at the lowest stress that failed a test and at half of it."""
    return [{"dataset": one.name} | row for one in datasets for row in _cycle_spreads(one.tables)]


def _cycle_spreads(dataset: Scope) -> list[Row]:
    curves = {row["method"]: curve for row in dataset["design_curves"] if (curve := design_curve_of(row))}
    failed = [row["stress"] for row in dataset["tests"] if specimen_kind(row) == "failure"]
    if len(curves) < 2 or not failed:
        return []
    return [
        {"stress": stress, "level": level, "basis": dataset.first("tests")["basis"]}
        | _spread({method: float(curve.cycles(stress)) for method, curve in curves.items()})
        for level, stress in (("lowest that failed", min(failed)), (_HALF, min(failed) / 2))
    ]


def typical_factor(spreads: list[Row]) -> float:
    """The datasets' median factor at the lower of the two stresses."""
    return statistics.median(row["factor"] for row in where(spreads, level=_HALF))


def _spread(lives: dict[str, float]) -> Row:
    (low_method, low), *_, (high_method, high) = sorted(lives.items(), key=lambda item: item[1])
    return {
        "shortest": low,
        "shortest_method": low_method,
        "longest": high,
        "longest_method": high_method,
        "factor": 1.0 if low == high else high / low if low else math.inf,
    }


def specimen_counts(dataset: Scope) -> str:
    kinds = Counter(specimen_kind(row).partition(",")[0] for row in dataset["tests"])
    return ", ".join(f"{count} {kind}{'s' * (count != 1)}" for kind, count in sorted(kinds.items()))


def origins(subjects: list[Row]) -> list[Row]:
    """What each dataset, traffic and bridge is declared to be. A detail is listed only if it is marked."""
    return [
        {
            "kind": next(kind for kind in ("detail", "bridge", "traffic", "dataset") if kind in subject),
            "name": subject_name(subject),
            "origin": subject["basis"] or "not marked as synthetic or assumed",
        }
        for subject in subjects
        if subject.keys() & {"dataset", "traffic", "bridge"} and (subject["basis"] or "detail" not in subject)
    ]

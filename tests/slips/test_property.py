"""One slip at a time in a sound study that fails: none passes where the value is outside real practice."""

import copy
import random

import numpy as np
import pandas as pd
import pytest

from tests.slips.failing import SEED, STUDIES
from tests.slips.in_memory import as_text, can_pass, verdict_of

#: What each slip multiplies a number by.
FACTORS = {
    "a thousand times": 1000,
    "a thousandth": 0.001,
    "a hundredth": 0.01,
    "percent": 100,
    "feet": 1 / 0.3048,
    "tonnes": 1 / 9.81,
    "kips": 1 / 4.448,
    "ksi": 1 / 6.895,
}
#: A wrong unit slips only into numbers of its kind.
IN_UNIT = {
    "feet": ("spans", "at", "spacings", "min_spacing", "S", "position"),
    "tonnes": ("loads", "gross", "W", "truck_weight", "min_gross", "max_gross", "min_axle", "max_axle"),
    "ksi": ("knee_stress", "stress_per_effect", "stress"),
}
IN_UNIT["kips"] = IN_UNIT["tonnes"]
#: Values that real studies have, written here apart from the schema's ranges. No program can object to these.
PRACTICE = {
    "adtt": (10, 80_000),
    "at": (1, 200),
    "cutoff_cycles": (1e7, 1e12),
    "cycles": (1e4, 1e8),
    "days": (1, 400),
    "knee_cycles": (1e5, 1e8),
    "knee_stress": (15, 250),
    "lane_shares": (0.02, 1.5),
    "loads": (20, 250),
    "max_axle": (150, 1000),
    "max_gross": (500, 10_000),
    "min_axle": (0, 30),
    "min_gross": (0, 100),
    "min_spacing": (0, 1),
    "ordinate": (0.05, 100),
    "past_growth": (0, 0.08),
    "runout_cycles": (1e6, 1e10),
    "share": (0, 1e6),  # only their proportions count
    "spans": (3, 300),
    "stress": (30, 600),
    "stress_per_effect": (0.002, 5),
    "traffic_growth": (0, 0.08),
    "years_served": (0, 200),
}


def numbers_in(entry, path=()):
    """The path of each number, or each list of numbers, in nested settings."""
    for key, value in entry.items():
        if isinstance(value, dict):
            yield from numbers_in(value, (*path, key))
            if key in ("gross", "lane_shares"):
                yield (*path, key)
        elif np.asarray(value).dtype.kind in "if":
            yield (*path, key)


def parent_of(files, path):
    for key in path[:-1]:
        files = files[key]
    return files


def scaled(value, factor):
    if isinstance(value, dict):
        return {key: scaled(one, factor) for key, one in value.items()}
    return [scaled(one, factor) for one in value] if isinstance(value, list) else value * factor


def is_practice(key, value):
    low, high = PRACTICE.get(key, (np.inf, -np.inf))
    values = np.array(list(value.values()) if isinstance(value, dict) else value)
    return low <= values.max() <= high


def factors_for(key):
    return {slip: factor for slip, factor in FACTORS.items() if key in IN_UNIT.get(slip, [key])}


def slipped_settings(files):
    for path in numbers_in({name: one for name, one in files.items() if isinstance(one, dict)}):
        key = path[-2] if path[-2] in ("gross", "lane_shares") else path[-1]
        parent = parent_of(files, path)
        if key == "loads" and "gross" in parent:  # they only share out the gross weight
            continue
        if key == "days" and "fleet" in parent:  # any number of days gives the same annual damage
            continue
        if path[-2:] == ("lane_shares", 2) or path[-2:] == ("gross", "min"):  # these may well be small
            continue
        for slip, factor in factors_for(key).items():
            if not is_practice(key, value := scaled(parent[path[-1]], factor)):
                changed = copy.deepcopy(files)
                parent_of(changed, path)[path[-1]] = value
                yield f"{'.'.join(map(str, path[1:]))} in {slip}", changed


def slipped_columns(files, chance):
    """All columns of one kind are slipped together. One alone gets a wrong scale, but no unit of its own."""
    for name, table in files.items():
        numeric = table.select_dtypes("float").columns if isinstance(table, pd.DataFrame) else []
        for key in dict.fromkeys(column.split()[0].rstrip("123456789") for column in numeric):
            columns = [column for column in numeric if column.startswith(key)]
            for chosen in dict.fromkeys([tuple(columns), (chance.choice(columns),)]):
                for slip, factor in factors_for(key).items():
                    changed = table.assign(**{column: table[column] * factor for column in chosen})
                    whole_kind = len(chosen) == len(columns) or slip not in IN_UNIT
                    if whole_kind and not is_practice(key, changed[list(chosen)].median()):
                        yield f"{', '.join(chosen)} of {name} in {slip}", files | {name: changed}


def slipped_text(files):
    """A comma for each decimal point of the config in turn, and the lanes' shares numbered from 0."""
    config = files["config.yaml"]
    for path in numbers_in(config):
        value = parent_of(config, path)[path[-1]]
        if isinstance(value, float) and value % 1:
            changed = copy.deepcopy(config)
            parent_of(changed, path)[path[-1]] = "NUMBER"
            for style in (False, True):
                text = as_text(changed, flow=style).replace("NUMBER", str(value).replace(".", ","))
                yield f"a comma in {path[-1]}", files | {"config.yaml": text}
    changed = copy.deepcopy(config)
    detail = changed["bridges"]["road"]["details"]["weld"]
    detail["lane_shares"] = {lane - 1: share for lane, share in detail["lane_shares"].items()} | {2: 0}
    yield "lanes from 0", files | {"config.yaml": changed}


@pytest.mark.parametrize("name", STUDIES)
def test_the_sound_study_fails_and_would_pass_at_two_thirds_of_its_stress(tmp_path, name):
    files = STUDIES[name]()
    row = verdict_of(tmp_path, files)
    assert (row["verdict"], row["doubts"]) == ("fails", ""), row
    files["config.yaml"]["bridges"]["road"]["details"]["weld"]["stress_per_effect"] *= 2 / 3
    assert can_pass(tmp_path, files)


@pytest.mark.parametrize("name", STUDIES)
def test_no_slip_outside_real_practice_passes(tmp_path, name):
    files = STUDIES[name]()
    slips = [*slipped_settings(files), *slipped_columns(files, random.Random(SEED)), *slipped_text(files)]
    assert len(slips) > 40
    assert [slip for slip, changed in slips if can_pass(tmp_path, changed)] == []

"""Every physical setting has a plausible range, and a value outside it is a doubt on its entry."""

from pathlib import Path
from typing import get_args, get_origin

import pytest
from pydantic import BaseModel

from spanlife.core.plausible import Plausible, mark_of
from spanlife.core.settings import alternatives
from spanlife.study.config import Config
from spanlife.study.loading import load_study

BRIDGE = """
curves: {{mine: {{knee_cycles: 2e6, slopes: [3,5], {curve}}}}}
traffic: {{site: {{fleet: flm4_long}}}}
bridges:
  road:
    spans: {spans}
    details: {{d: {{effect: moment, at: 4, stress_per_effect: 0.04, curves: mine}}}}
"""


def leaves(annotation):
    for kind in alternatives(annotation):
        if get_origin(kind) in (dict, list, tuple):
            for member in get_args(kind)[get_origin(kind) is dict :]:
                yield from leaves(member)
        else:
            yield kind


def numeric_settings(group=Config):
    for key, field in group.model_fields.items():
        for kind in leaves(field.annotation):
            if kind in (int, float):
                yield group, key
            elif isinstance(kind, type) and issubclass(kind, BaseModel):
                yield from numeric_settings(kind)


def test_no_number_lacks_a_plausible_range():
    found = set(numeric_settings())
    assert len(found) > 100
    assert (
        sorted(f"{group.__name__}.{key}" for group, key in found if not mark_of(group.model_fields[key]))
        == []
    )


def test_every_default_is_plausible():
    for group, key in set(numeric_settings()):
        mark, default = mark_of(group.model_fields[key]), group.model_fields[key].default
        if isinstance(mark, Plausible) and isinstance(default, int | float):
            assert mark.holds(default), f"{group.__name__}.{key}"


def doubts(tmp_path, spans="[24]", curve="knee_stress: 80", more=""):
    (tmp_path / "config.yaml").write_text(BRIDGE.format(spans=spans, curve=curve) + more)
    study = load_study(Path(tmp_path / "config.yaml"))
    assert study.problems == []
    return [(doubt.code, doubt.subject.labels) for doubt in study.doubts]


@pytest.mark.parametrize("spans", ["[24]", "[24.5]", "[20,30,20]", "[24, 24]", "[12, 30, 12]"])
def test_sound_spans_draw_no_doubt(tmp_path, spans):
    assert doubts(tmp_path, spans) == []


@pytest.mark.parametrize("spans", ["[24,5]", "[24, 5]", "[12,5]", "[24,75]", "[20,5,30,5]"])
def test_a_decimal_comma_in_spans_is_a_doubt(tmp_path, spans):
    assert doubts(tmp_path, spans) == [("spans_split", {"bridge": "road"})]


@pytest.mark.parametrize(
    ("curve", "code"),
    [
        ("knee_stress: 80e6", "implausible_knee_stress"),
        ("knee_stress: 400", "implausible_curve"),
        ("knee_stress: 80, cutoff_cycles: 2e6", "implausible_cutoff_cycles"),
    ],
)
def test_a_curve_that_is_too_good_is_a_doubt(tmp_path, curve, code):
    assert doubts(tmp_path, curve=curve) == [(code, {"curve": "mine"})]


def test_a_doubt_on_the_studys_own_settings_concerns_everything(tmp_path):
    assert doubts(tmp_path, more="reliability: {target: 0.001}") == [("implausible_target", {})]

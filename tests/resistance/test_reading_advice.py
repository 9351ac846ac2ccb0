"""Follow every setting that a message offers: it must lead to plausible tests, or to the next question."""

import re

import numpy as np
import pytest
import yaml

from spanlife import InputError
from spanlife.resistance.reading.datasets import load_tests
from spanlife.resistance.reading.settings import ReadOptions
from tests.resistance import test_reading_forms as forms
from tests.resistance.test_lab_files import FILES

TEXTS = {name: case[0] for name, case in (forms.DOUBTFUL | forms.AMBIGUOUS).items()} | {
    "thousands or a comma": "S;N\n225;38.927\n180;112.302\n",
    "whole thousands": "S,N\n225,39\n180,112\n150,980\n120,2504\n",
    "stopped unmarked": "S,N\n200,100000\n150,1234567\n90,5000012\n85,5000000\n80,5000031\n",
    "one stress for two tests": "S,N\n200,100000\n,120000\n150,500000\n,600000\n",
    "an unread flag": "S,N,Q\n200,100000,0\n180,300000,0\n150,900000,0\n90,8123456,1",
    "an invalid test": "S,N,Note\n200,100000,invalid\n180,300000,\n150,912345,",
    "no series": "Series,S,N\na,200,100000\na,190,150000\n,180,300000\nb,150,912345\nb,140,1234567",
    "psi": "S,N\n30000,100000\n25000,300000\n20000,912345",
    "a test written twice": "ID,S,N\nA,200,100000\nB,180,312345\nB,180,312345\nC,150,912345",
}


def offered(message):
    """The settings with a value, such as `cycles_unit: 1000`, that a message gives as a cure."""
    texts = re.findall(r"(?:[Ss]et|or|with|in|,) `(\w+: [^`]+)`", message)
    return [yaml.safe_load(text) for text in texts if "NAME" not in text]


def ends(path, options, depth=0):
    """Give the readings at the ends of all paths of advice, each with the settings that led there."""
    try:
        reading = load_tests(path, ReadOptions.parse(options))
        messages = reading.warnings
    except InputError as error:
        reading, messages = None, [str(error)]
        assert re.search(r"`\w+", str(error)) or re.search("Correct|quotes", str(error)), error
    steps = [setting for message in messages[:1] for setting in offered(message)]
    assert depth < 4 or not steps, f"the advice does not end: {messages}"
    if reading is not None and not steps:
        yield reading, options
    for setting in steps:
        assert options | setting != options, f"the advice was followed already: {messages}"
        yield from ends(path, options | setting, depth + 1)


def assert_plausible(reading, options):
    stress, cycles, runout = (reading.tests[name] for name in ("stress", "cycles", "runout"))
    assert 20 < np.median(stress) < 1500, options
    assert 1e4 < np.median(cycles) < 1e7 or options == {"cycles_unit": 1}, options  # 1 confirms short lives
    assert not (runout & reading.tests["marked_failed"]).any(), options
    assert runout.sum() < len(runout), options


@pytest.mark.parametrize("name", TEXTS)
def test_advice_on_a_written_table(tmp_path, name):
    (tmp_path / "tests.csv").write_text(TEXTS[name])
    found = list(ends(tmp_path / "tests.csv", {}))
    for reading, options in found:
        assert_plausible(reading, options)
    if name in forms.DOUBTFUL or (found and name in forms.AMBIGUOUS):
        assert any(is_the_six(reading) for reading, _ in found)
    assert found or name in forms.AMBIGUOUS


def is_the_six(reading):
    found = [reading.tests[name].tolist() for name in ("stress", "cycles", "runout")]
    return found == [pytest.approx(forms.STRESS), pytest.approx(forms.CYCLES), forms.RUNOUT]


@pytest.mark.parametrize("path", sorted(FILES.iterdir()), ids=lambda path: path.name)
def test_advice_on_a_laboratory_s_file(path):
    found = list(ends(path, {}))
    for reading, options in found:
        assert_plausible(reading, options)
    assert found or path.stem in ("unknown_outcome_word", "yield_strength_as_stress")  # no value is offered

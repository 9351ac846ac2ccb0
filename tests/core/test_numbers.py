import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spanlife.core import numbers
from tests.report.pages import number


@settings(derandomize=True, database=None, deadline=None)
@given(st.floats(-1e300, 1e300))
def test_what_is_written_reads_back_within_its_rounding(value):
    assert number(numbers.significant(value)) == pytest.approx(value, rel=0.00501, abs=1e-300)
    assert number(numbers.plain(value)) == pytest.approx(value, rel=0.00501, abs=1e-300)

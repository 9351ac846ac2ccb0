"""Invented traffic on a simple span, for the code checks."""

import numpy as np

from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.codes.stage import check_codes
from spanlife.core.exposure import Exposure
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.traffic.summary import LaneTraffic, TrafficSummary

YEAR = 365.25
#: By hand, at midspan of 40 m with the second axle there: 120·(9.4 + 10 + 7 + 6.4) kNm.
FLM3_MOMENT = 3936.0
#: Likewise 35·7.85 + 145·10 + 145·5.5 kNm, with 15% impact.
AASHTO_MOMENT = 2522.25 * 1.15


def checked(lanes=((500_000, 445),), bridge=None, moment=4000.0, **detail):
    """The findings for a year's record. Each lane has its lorries and their weight in kN."""
    total = sum(count for count, _ in lanes)
    exposure = Exposure(YEAR, total / YEAR, total)
    traffic = TrafficSummary(
        tuple(
            LaneTraffic(number, count / total, lorries=count * (weight > 100), lorry_weight=weight)
            for number, (count, weight) in enumerate(lanes, start=1)
        ),
        True,
        exposure,
    )
    loading = Loading(Spectrum(np.array([moment]), np.array([float(total)])), "kNm", exposure)
    place = {} if "influence_line" in detail else {"effect": "moment", "at": 20}
    return check_codes(
        loading,
        traffic,
        CheckedBridge.parse({"spans": [40], "design_life": 100, "strength_factor": 1.0} | (bridge or {})),
        CheckedDetail.parse(place | {"stress_per_effect": 0.01} | detail),
    )


def rows(findings):
    return {row["check"]: row for row in findings.tables["code_checks"]}


def factors(findings):
    return {row["factor"]: row["value"] for row in findings.tables["code_factors"]}

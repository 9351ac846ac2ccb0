"""The stage of the code checks: a detail and its traffic become the rows of the checks that it asks for."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.codes import aashto_check, en1993_2_check
from spanlife.codes.check import Check, DetailUnderTraffic
from spanlife.codes.code_curves import curves_of_code
from spanlife.codes.settings import CheckedBridge, CheckedDetail
from spanlife.codes.tables import CODE_CHECKS, CODE_FACTORS
from spanlife.core.caveat import Caveat
from spanlife.core.exposure import AnnualScale
from spanlife.core.findings import Findings
from spanlife.cycles.loading import Loading
from spanlife.traffic.summary import TrafficSummary


@dataclass(frozen=True)
class Code:
    """A code makes its `checks` on one curve at one ADTT, and has `caveats` on the settings alone."""

    checks: Callable[[DetailUnderTraffic, str, AnnualScale], list[Check]]
    caveats: Callable[[CheckedBridge, CheckedDetail], Iterable[Caveat]]


CODES = {
    "en1993_2": Code(en1993_2_check.checks, en1993_2_check.caveats),
    "aashto": Code(aashto_check.checks, aashto_check.caveats),
}


def check_codes(
    loading: Loading, traffic: TrafficSummary, bridge: CheckedBridge, detail: CheckedDetail
) -> Findings:
    """Make each of the detail's `codes` on that code's curves, at each ADTT."""
    findings = Findings(caveats=code_caveats(bridge, detail))
    if not detail.codes:
        return findings
    site = DetailUnderTraffic(bridge, detail, detail_lines(bridge, detail).lines, traffic, loading)
    for code in dict.fromkeys(detail.codes):
        for curve in curves_of_code(code, detail):
            for scale in loading.exposure.annual_scales(bridge.adtt):
                for check in CODES[code].checks(site, curve, scale):
                    case = {"curve": curve, "adtt": scale.adtt}
                    findings.add(CODE_CHECKS, [check.row()], **case)
                    findings.add(
                        CODE_FACTORS, [one._asdict() for one in check.factors], check=check.name, **case
                    )
    if detail.truck_lanes and len(traffic.lanes) > 1:
        text = "`truck_lanes` is for a traffic without lane data, and this one has its lanes. Remove it."
        findings.caveats.append(Caveat.doubt("unused_setting", text))
    return findings


def code_caveats(bridge: CheckedBridge, detail: CheckedDetail) -> list[Caveat]:
    """The caveats of the detail's `codes` that need no traffic."""
    return [caveat for code in dict.fromkeys(detail.codes) for caveat in CODES[code].caveats(bridge, detail)]

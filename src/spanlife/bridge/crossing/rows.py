"""The rows that describe a detail's crossing."""

from spanlife.bridge import tables
from spanlife.bridge.influence.lines import DetailLines, lines_by_lane
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.core.findings import Findings
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import spectrum_rows

#: This many points of an influence line are more than a plot can show.
TRACE_POINTS = 400


def crossing_findings(
    loading: Loading, counted: str, influence: DetailLines, bridge: BridgeOptions, detail: DetailOptions
) -> Findings:
    """`counted` is the way of counting that gave the loading, as ``presence/counting``."""
    presence, counting = counted.split("/")
    summary = {
        "effect": detail.effect or detail.file_key.replace("_", " "),
        "at": detail.at,
        "unit": loading.unit,
        "spans": " + ".join(f"{span:g}" for span in bridge.spans),
        "dynamic_factor": bridge.dynamic_factor,
        "presence": presence,
        "counting": counting,
        "vehicles": loading.exposure.vehicles,
        "cycles": loading.spectrum.power_sum(0),
        "largest_range": loading.spectrum.largest,
        "sum_range_3": loading.power_sum(3),
        "sum_range_5": loading.power_sum(5),
        "reading": " ".join(influence.notes),
    }
    findings = Findings()
    findings.add(tables.CROSSINGS, [summary])
    findings.add(tables.SPECTRA, spectrum_rows(loading.spectrum, loading.unit))
    for lane, line in lines_by_lane(influence.lines).items():
        points = [{"position": x, "ordinate": y} for x, y in line.trace(TRACE_POINTS).tolist()]
        findings.add(tables.INFLUENCE_LINES, points, lane=lane)
    return findings

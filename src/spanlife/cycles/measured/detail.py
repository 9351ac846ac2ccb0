"""A measured detail takes its loading from one gauge."""

from dataclasses import replace

from spanlife.core.errors import InputError
from spanlife.core.findings import Findings
from spanlife.core.plausible import Plausible
from spanlife.cycles.loading import Loading
from spanlife.cycles.measured import tables
from spanlife.cycles.measured.columns import find_gauge, no_unit
from spanlife.cycles.measured.measurement import Measurement
from spanlife.cycles.spectrum import spectrum_rows
from spanlife.cycles.tables import SPECTRA

STRESS_OVER_GAUGES = Plausible(
    0.3, 10, hint="For a measured detail it is the detail's stress over the gauge's, such as 1.2."
)


def measured_loading(
    measurement: Measurement, channel: int | str | None, stress_per_effect: float
) -> tuple[Findings, Loading]:
    """The loading of the gauge that `channel` names. Its faults become the detail's caveats."""
    gauge = find_gauge(list(measurement.loadings), channel)
    if gauge.mpa_per_unit is None:
        raise InputError(f"`channel`: {no_unit(gauge)}")
    loading = measurement.loadings[gauge]
    findings = Findings(caveats=list(loading.caveats))
    if not STRESS_OVER_GAUGES.holds(stress_per_effect):
        findings.caveats.append(STRESS_OVER_GAUGES.doubt("stress_per_effect", stress_per_effect))
    findings.add(tables.MEASURED_DETAILS, [{"gauge": gauge.name, "stress_factor": stress_per_effect}])
    findings.add(SPECTRA, spectrum_rows(loading.spectrum, loading.unit))
    return findings, replace(loading, caveats=tuple(findings.caveats))

"""One fit's status, parameters and diagnostics, and how much it owes to its bounds."""

from dataclasses import asdict

from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.resistance import tables
from spanlife.resistance.fitted import Fit
from spanlife.resistance.sensitivity import Variant, prior_sensitivity


def fit_findings(fit: Fit) -> Findings:
    findings, first = Findings(), fit.tests.without_retests
    summary = {
        "status": fit.status,
        "message": fit.message,
        "failures": len(first.failures),
        "runouts": len(first.runouts),
        "retests": int(fit.used.retest.sum()),
        "log_likelihood": fit.log_likelihood,
    }
    diagnostics = ({"name": name, "value": value} for name, value in fit.diagnostics.items())
    variants = prior_sensitivity(fit)
    findings.add(tables.FITS, [summary], method=fit.method)
    findings.add(tables.PARAMETERS, (_parameter_row(fit, name) for name in fit.parameters), method=fit.method)
    findings.add(tables.DIAGNOSTICS, diagnostics, method=fit.method)
    findings.add(
        tables.PRIOR_SENSITIVITY, (_variant_row(v, variants[0]) for v in variants), method=fit.method
    )
    return findings


def _parameter_row(fit: Fit, name: str) -> Row:
    lower, upper = fit.intervals.get(name, (None, None))
    return {"parameter": name, "value": fit.parameters[name], "lower": lower, "upper": upper}


def _variant_row(variant: Variant, as_set: Variant) -> Row:
    return asdict(variant) | {
        f"{name}_change_percent": 100 * (getattr(variant, name) / getattr(as_set, name) - 1)
        for name in ("limit_5", "stress_2e6", "stress_1e7")
    }

"""Invented results of a study with sound details, for the tests of verdicts and doubts."""

from spanlife.results.assemble import assemble
from spanlife.results.step_file import Result


def entry(**keys):
    return {"basis": "", "note": ""} | keys


def detail(bridge="b", name="d", **keys):
    return entry(bridge=bridge, detail=name, sources=["t"], curves=["c"]) | keys


def case(life=200, beta=4.0, said="meets target", life_keys=None, index_keys=None, **labels):
    """The result of one case. Without `said`, it has no row of `reliability`."""
    labels = {"bridge": "b", "detail": "d", "traffic": "t", "curve": "c", "adtt": 1000} | labels
    damage = labels | {"life_years": life, "required_life": 50} | (life_keys or {})
    index = labels | {"beta_exact": beta, "target": 3.1, "verdict": said} | (index_keys or {})
    return Result({"damage": [damage], "reliability": [index] if said else []})


def judged(results, subjects, caveats=()):
    provenance = {"subjects": subjects, "caveats": [caveat.to_dict() for caveat in caveats]}
    return assemble(results, provenance).tables


def verdict_of(*results, **keys):
    (row,) = judged(results, [detail(**keys)])["verdicts"]
    return row

"""From the curve names of a detail to curves: the user's own, the catalogue's, or a dataset's."""

from dataclasses import replace

from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_names import RECOMMENDED, FittedName
from spanlife.resistance.design_curve import DesignCurve
from spanlife.study.step import Step


def named_curves(step: Step) -> list[DesignCurve]:
    """The curves of the setting `curves`, in its order.

    Fitted ones come from the inputs `designs` and `recommendations`, all others from the setting
    `fixed_curves`, which maps a name to the fields of an SNCurve.
    """
    curves = {curve.name: curve for curve in fitted_curves(step)}
    for choice in step.read_all("recommendations"):
        dataset, method = choice.labels["dataset"], choice.data["method"]
        if method is None:
            chosen = DesignCurve("", None, dataset, status="unfit", message=choice.data["reason"])
        else:
            chosen = curves[str(FittedName(dataset, method))]
        name = str(FittedName(dataset, RECOMMENDED))
        curves[name] = replace(chosen, name=name, caveats=(*chosen.caveats, *choice.caveats))
    for name, fields in step.settings.get("fixed_curves", {}).items():
        curves[name] = DesignCurve(name, SNCurve.from_dict(fields))
    return [curves[name] for name in step.settings["curves"]]


def fitted_curves(step: Step) -> list[DesignCurve]:
    """Every method's design curve, for each dataset in the input `designs`."""
    return [DesignCurve.from_dict(curve) for one in step.read_all("designs") for curve in one.data["curves"]]

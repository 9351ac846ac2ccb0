"""Each code checks a detail on a curve of its own, which must be among the detail's curves."""

from spanlife.core.errors import InputError
from spanlife.damage.settings import StressOptions
from spanlife.resistance.catalogue import family_of

#: For each code: the catalogue's families that belong to it, and a curve to show as an example.
FAMILIES = {"en1993_2": (("en1993", "en1993_shear"), "en1993_71"), "aashto": (("aashto",), "aashto_c")}


def curves_of_code(code: str, detail: StressOptions) -> list[str]:
    """The detail's curves that belong to a code. One that is only compared serves if none decides."""
    families, example = FAMILIES[code]
    own = [name for name in dict.fromkeys(detail.curves) if family_of(name) in families]
    if not own:
        raise InputError(
            f"the check by {code} needs the detail's category in that code. Add it to 'curves', as in "
            f"{example}; 'spanlife curves {families[0]}' lists them."
        )
    return [name for name in own if name in detail.deciding_curves] or own

"""The one exception for bad input, and the wording that its messages share."""

from collections.abc import Iterable
from difflib import get_close_matches

#: A question offers at most this many names.
MOST_OFFERED = 4


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the cure."""


def suggest(name: object, valid: Iterable[object]) -> str:
    """A sentence that offers the valid name nearest to `name`, or lists the valid ones."""
    names = {str(choice).lower(): str(choice) for choice in valid}
    typed = str(name).lower()
    # A word that is part of several names, such as flm4, is no nearer to one of them than to the others.
    if 1 < len(longer := [names[one] for one in names if typed in one.split("_")]) <= MOST_OFFERED:
        return f"Did you mean {' or '.join(repr(one) for one in longer)}?"
    nearest = get_close_matches(typed, names, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean '{names[nearest[0]]}'?"
    if not names:
        return "None is defined."
    shown = list(names.values())
    return f"Choose from: {', '.join(shown[:15])}{', …' if len(shown) > 15 else '.'}"

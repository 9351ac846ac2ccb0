"""The one exception for bad input, and the wording that its messages share."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the file, the place, the cause and the cure."""


def suggest(name: object, valid: Iterable[object]) -> str:
    """A sentence that offers the valid name nearest to `name`, or lists the valid ones."""
    names = {str(choice).lower(): str(choice) for choice in valid}
    nearest = get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    if nearest:
        return f"Did you mean '{names[nearest[0]]}'?"
    if not names:
        return "None is defined."
    shown = list(names.values())
    return f"Choose from: {', '.join(shown[:15])}{', …' if len(shown) > 15 else '.'}"

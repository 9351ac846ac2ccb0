"""Within YAML's brackets a comma ends a value, so a decimal comma silently makes two values of one."""

import re
from itertools import pairwise
from typing import Any

import yaml


class TightList(list[Any]):
    """A list of numbers that may hold decimal commas. `typed` is its text, such as ``[24,5]``."""

    typed = ""


def _is_plain(node: yaml.Node) -> bool:
    return isinstance(node, yaml.ScalarNode) and not node.style


def _is_cut(left: yaml.Node, right: yaml.Node) -> bool:
    """Whether two values are digits with a comma, and no space, between them."""
    return bool(
        _is_plain(left)
        and _is_plain(right)
        and right.start_mark.index == left.end_mark.index + 1
        and re.fullmatch(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?", f"{left.value},{right.value}")
    )


def fault_in_list(node: yaml.SequenceNode) -> tuple[yaml.Node, str] | None:
    """Find ``[2,500, 5,000]`` and ``[28,5, 30]``, where the spacing shows commas within numbers."""
    if not all(map(_is_plain, node.value)):
        return None
    pairs = list(pairwise(node.value))
    spaced = any(right.start_mark.index > left.end_mark.index + 1 for left, right in pairs)
    for left, right in pairs:
        padded = len(right.value) > 1 and right.value.startswith("0")
        if _is_cut(left, right) and left.value.isdigit() and right.value.isdigit() and (padded or spaced):
            return left, (
                f"is {left.value},{right.value} one number or two? Write numbers with a decimal point and no "
                "thousands separator, and put a space after each comma of a list."
            )
    return None


def fault_in_mapping(node: yaml.MappingNode) -> tuple[yaml.Node, str] | None:
    """Find ``{1: 0,6}`` and ``{1:0.6}``, each of which leaves a key without a value."""
    before = None
    for key, value in node.value:
        if _is_plain(key) and _is_plain(value) and value.value == "":
            if before is not None and _is_cut(before, key):
                whole, rest = before.value, key.value
                thousands = len(rest) == 3 and rest.isdigit() and int(whole[-3:]) != 0
                meant = f"{whole}.{rest}" + (
                    f", or {whole}{rest} if it groups thousands" if thousands else ""
                )
                return key, f"the comma in {whole},{rest} ends the value. Use a decimal point: write {meant}."
            if found := re.fullmatch(r"([^\s:=]+) ?[:=] ?(\S.*)", key.value):
                return key, (
                    f"'{key.value}' is read as one word. Put a colon and a space after the key: "
                    f"write {found[1]}: {found[2]}."
                )
        before = value
    return None


def may_hold_decimal_commas(node: yaml.SequenceNode) -> bool:
    """Whether a list of lengths, typed without spaces, reads better with decimal commas.

    ``[24,5]`` and ``[20,5,30,5]`` do. ``[20,30,20]``, ``[20,30]`` and ``[24,24]`` are usual spans.
    """
    pairs = list(pairwise(node.value))
    if not pairs or not all(
        _is_cut(*pair) and pair[0].value.isdigit() and pair[1].value.isdigit() for pair in pairs
    ):
        return False
    numbers = [int(item.value) for item in node.value]
    if any(right < 10 <= left for left, right in pairwise(numbers)):
        return True
    if len(numbers) % 2 or numbers == numbers[::-1]:
        return False
    return not all(number % 5 == 0 for number in numbers) or max(numbers) >= 2 * min(numbers)

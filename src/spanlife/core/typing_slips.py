"""People type numbers and paths in ways that YAML does not read. These sentences give the cure."""

import re

_NUMBER = r"[-+]?\d+(?:\.\d+)?"


def number_cure(text: str, as_list: bool = False) -> str:
    """Say how to write `text`, which was meant as a number or, with `as_list`, as a list of them.

    >>> number_cure("0,04")
    'Use a decimal point, not a comma: write 0.04.'
    >>> number_cure("20+30+20", as_list=True)
    'Write a list in brackets, with a comma and a space between its values: [20, 30, 20].'
    """
    text = " ".join(text.split())
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        return (
            f"Write {text.replace(',', '')} without a thousands separator, or {text.replace(',', '.')} with "
            "a decimal point."
        )
    if re.fullmatch(r"[-+]?\d*,\d+(?:[eE][-+]?\d+)?", text):
        return f"Use a decimal point, not a comma: write {text.replace(',', '.')}."
    if found := re.fullmatch(r"[1-9]\d{0,2}([ ,.'’])\d{3}(?:\1\d{3})*(?!\1)(?:[.,]\d+)?", text):
        return f"Write it without thousands separators: {text.replace(found[1], '').replace(',', '.')}."
    if found := re.fullmatch(r"(?:(\d+(?:[.,]\d+)?) ?[x×*·] ?)?10 ?(?:\^|\*\*) ?([-+]?\d+)", text):
        return f"Write a power of ten with an e: {(found[1] or '1').replace(',', '.')}e{found[2]}."
    if found := re.fullmatch(r"([-+]?\d+(?:[.,]\d+)?) ?%", text):
        return f"Write a fraction, not a percentage: {float(found[1].replace(',', '.')) / 100:g}."
    if as_list and re.fullmatch(rf"{_NUMBER}(?:(?: ?[,;+] ?| ){_NUMBER})+", text):
        values = ", ".join(re.findall(r"[\d.]+", text))
        return f"Write a list in brackets, with a comma and a space between its values: [{values}]."
    if re.fullmatch(r"[-+]?[\d.,]+ ?[^\W\d][\w/²³ ]*", text):
        return "Write the number alone, in the unit that 'docs/configuration.md' gives for this key."
    if re.fullmatch(r"[\d.,() ]+(?:[-+*/x×][\d.,() ]+)+", text):
        return "Sums and fractions are not worked out. Write the result."
    return "Write one number, with a decimal point and no unit."


def path_cure(text: str) -> str | None:
    r"""Say how to write a Windows path; give None for any other.

    Within double quotes YAML has already turned ``\a``, ``\n`` and the like into control characters.

    >>> path_cure("tests\\a.csv")
    "Write / between folders, not \\: 'tests/a.csv'."
    """
    escapes = dict(zip("\0\a\b\t\n\v\f\r\x1b\x85\u2028\u2029", "0abtnvfreNLP", strict=True))
    mended = text.translate({ord(sign): f"/{letter}" for sign, letter in escapes.items()}).replace("\\", "/")
    return None if mended == text else f"Write / between folders, not \\: '{mended}'."

"""The name of a fitted curve, "dataset/method", is put together and taken apart only here."""

from typing import NamedTuple

#: In a curve's name, this stands for whichever method is recommended for the dataset.
RECOMMENDED = "recommended"


class FittedName(NamedTuple):
    """A series of a split dataset has a slash in its own name, so the method follows the last one.

    >>> fitted_name("lab/series 2/weibull")
    FittedName(dataset='lab/series 2', method='weibull')
    >>> str(FittedName("lab", RECOMMENDED)), fitted_name("en1993_71")
    ('lab/recommended', None)
    """

    dataset: str
    method: str

    def __str__(self) -> str:
        return f"{self.dataset}/{self.method}"


def fitted_name(name: str) -> FittedName | None:
    """Take a curve's name apart; None if it names no dataset. Neither part need exist in the study."""
    dataset, _, method = name.rpartition("/")
    return FittedName(dataset, method) if dataset else None

"""Finds what concerns a row, in a time that does not grow with the size of the study."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any, Generic, TypeVar

from spanlife.core.table_spec import Row
from spanlife.resistance.curve_names import RECOMMENDED, fitted_name

#: The labels that name an entry of config.yaml.
ENTRY_LABELS = ("dataset", "bridge", "detail", "traffic", "curve")
#: A row's `basis` lists its labels with this between them.
BASIS_SEPARATOR = "; "
Item = TypeVar("Item")


class SubjectIndex(Generic[Item]):
    """Each item has labels, and concerns the rows that agree with all of them.

    >>> index = SubjectIndex([({"traffic": "site"}, 1), ({"bridge": "b"}, 2), ({}, 3)])
    >>> index.concerning({"bridge": "a", "traffic": "site"})
    [1, 3]
    """

    def __init__(self, labelled: Iterable[tuple[Mapping[str, Any], Item]]) -> None:
        self._items: list[Item] = []
        self._places: dict[tuple[str, ...], dict[tuple[Any, ...], list[int]]] = {}
        for labels, item in labelled:
            by_values = self._places.setdefault(tuple(labels), {})
            by_values.setdefault(tuple(labels.values()), []).append(len(self._items))
            self._items.append(item)

    def concerning(self, *rows: Mapping[str, Any]) -> list[Item]:
        """The items that concern any of the rows, in the order in which they were given."""
        places = {
            place
            for keys, by_values in self._places.items()
            for row in rows
            for place in by_values.get(tuple(map(row.get, keys)), ())
        }
        return [self._items[place] for place in sorted(places)]


def entry_labels(subject: Row) -> Row:
    """The labels of one of the provenance's subjects."""
    return {key: subject[key] for key in ENTRY_LABELS if key in subject}


def with_fit(row: Row, recommended: Mapping[str, str | None]) -> Row:
    """The row, with the dataset and method behind its curve. `recommended` is each dataset's method."""
    fitted = fitted_name(row.get("curve") or "")
    if fitted is None:
        return row
    method = recommended.get(fitted.dataset) if fitted.method == RECOMMENDED else fitted.method
    return {"dataset": fitted.dataset, "method": method} | row


def grounds(detail: Row, recommended: Mapping[str, str | None]) -> Iterator[Row]:
    """The labels of each deciding case of a detail, which is one of the provenance's subjects."""
    for source, curve in product(detail.get("sources") or [None], detail.get("curves") or [None]):
        yield with_fit(entry_labels(detail) | {"traffic": source, "curve": curve}, recommended)


def subject_name(row: Mapping[str, Any]) -> str:
    return " · ".join(row[key] for key in ENTRY_LABELS if row.get(key))


def basis_labels(rows: Iterable[Row]) -> list[str]:
    """What is synthetic or assumed in any of these rows."""
    bases = dict.fromkeys(row["basis"] for row in rows if row.get("basis"))
    return list(dict.fromkeys(label for basis in bases for label in basis.split(BASIS_SEPARATOR)))


def entry_name(labels: Mapping[str, Any]) -> str:
    """
    >>> entry_name({"bridge": "b", "detail": "d"}), entry_name({})
    ("bridge 'b', detail 'd'", 'the study')
    """
    return ", ".join(f"{key} '{labels[key]}'" for key in ENTRY_LABELS if labels.get(key)) or "the study"


def some_of(names: Sequence[str], most: int = 4) -> str:
    """
    >>> some_of(["a", "b", "c"], most=2)
    'a; b and 1 more'
    """
    return "; ".join(names[:most]) + f" and {len(names) - most:,} more" * (len(names) > most)

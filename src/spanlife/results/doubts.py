"""Finds the doubts on what each detail rests on, and which of them the engineer has accepted."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.table_spec import Row
from spanlife.results.subjects import SubjectIndex, entry_labels, entry_name, grounds

#: The doubt that a step leaves if it could not be made. There is nothing in it to accept.
NOT_ASSESSED = "not_assessed"


@dataclass
class DetailDoubts:
    """The `open` doubts withhold the detail's pass."""

    open: list[Caveat] = field(default_factory=list)
    accepted: list[Caveat] = field(default_factory=list)


class Doubts:
    """`subjects` are the provenance's entries of the study, and `recommended` is each dataset's method.

    A detail rests on its own entry, its bridge, its sources of cycles, its deciding curves with their fits
    and datasets, and the study as a whole. An entry's `accept` lifts the doubts that are about that entry.
    On a bridge or a detail it also lifts those on what they rest on, for them alone.
    """

    def __init__(
        self, subjects: Iterable[Row], caveats: Iterable[Caveat], recommended: Mapping[str, str | None] = {}
    ) -> None:
        subjects = list(subjects)
        self._accepting = [subject for subject in subjects if subject.get("accept")]
        self._entries = SubjectIndex((entry_labels(one), one) for one in self._accepting)
        #: For each doubt: the names of the entries that accept it, for some details or for all.
        self.accepted_by: dict[Caveat, dict[str, None]] = {
            caveat: {} for caveat in caveats if caveat.severity is Severity.DOUBT
        }
        self._lifted = {doubt for doubt in self.accepted_by if self._accept(doubt, doubt.subject.labels)}
        details = [subject for subject in subjects if "detail" in subject]
        named: dict[str, set[str]] = defaultdict(set)
        for detail in details:
            named[detail["bridge"]].update(detail.get("curves", ()), detail.get("compare", ()))
        index = SubjectIndex((_reach(doubt, named), doubt) for doubt in self.accepted_by)
        #: By bridge and detail.
        self.of_details = {
            (detail["bridge"], detail["detail"]): self._sorted_out(
                index.concerning(*grounds(detail, recommended)), entry_labels(detail)
            )
            for detail in details
        }

    @property
    def open(self) -> list[Caveat]:
        """The doubts that no entry accepts, or that some detail which rests on them does not accept."""
        withholding = {doubt for own in self.of_details.values() for doubt in own.open}
        return [doubt for doubt, entries in self.accepted_by.items() if not entries or doubt in withholding]

    @property
    def accepted(self) -> list[Caveat]:
        """The doubts that withhold no pass any more."""
        still_open = set(self.open)
        return [doubt for doubt in self.accepted_by if doubt not in still_open]

    @property
    def unmatched(self) -> list[Caveat]:
        """A warning for each accepted code that lifts nothing. A stock's rows count as one entry."""
        used = {(name, doubt.code) for doubt, entries in self.accepted_by.items() for name in entries}
        listed = [(entry, code) for entry in self._accepting for code in entry["accept"]]
        in_stock = {
            code for entry, code in listed if entry.get("stock") and (entry_name(entry), code) in used
        }
        warnings = [
            Caveat.warning(
                "accept_unmatched",
                f"accept: no doubt here has the code '{code}'. Check its spelling, or remove it.",
            ).about(**{} if entry.get("stock") else entry_labels(entry))
            for entry, code in listed
            if (entry_name(entry), code) not in used and not (entry.get("stock") and code in in_stock)
        ]
        return list(dict.fromkeys(warnings))

    def _sorted_out(self, doubts: Iterable[Caveat], detail: Row) -> DetailDoubts:
        own = DetailDoubts()
        for doubt in doubts:
            accepted = self._accept(doubt, detail) or doubt in self._lifted
            (own.accepted if accepted else own.open).append(doubt)
        return own

    def _accept(self, doubt: Caveat, labels: Mapping[str, Any]) -> bool:
        """Note which of the entries that `labels` name accept the doubt, and say whether any does."""
        names = [
            entry_name(entry)
            for entry in self._entries.concerning(labels)
            # The study's own `accept` is no blanket for the doubts on its entries.
            if doubt.code in entry["accept"] and (entry_labels(entry) or not doubt.subject.labels)
            if doubt.code != NOT_ASSESSED
        ]
        self.accepted_by[doubt].update(dict.fromkeys(names))
        return bool(names)


def _reach(doubt: Caveat, named: Mapping[str, set[str]]) -> Row:
    """The labels that narrow a doubt. Every ADTT decides, and so does a curve that a deck brings itself."""
    labels = doubt.subject.labels
    labels.pop("adtt", None)
    if "bridge" in labels and labels.get("curve") not in named.get(labels["bridge"], ()):
        labels.pop("curve", None)
    return labels

"""Checks the rows of a stock against the rest of the study. A bad row costs only its own detail."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.errors import InputError
from spanlife.core.table_spec import Row
from spanlife.results.step_file import not_assessed
from spanlife.study.config import Bridge
from spanlife.study.doubts import bridge_doubts
from spanlife.study.provenance import bridge_subjects
from spanlife.study.resolving import resolve_bridge
from spanlife.study.study import Study

#: What concerns the stock as a whole is listed under this name, in place of a bridge's.
STOCK = "stock"


@dataclass(frozen=True)
class StockDetail:
    """A sound row. `settings` are those of a bridge with this one detail, and `file` holds its line."""

    bridge: str
    detail: str
    settings: Bridge
    traffic: list[str]
    reliability: dict[str, Any]
    file: Path | None


@dataclass
class CheckedStock:
    """`subjects` are for the provenance, one for each row, and `problems` name the rows that are bad."""

    details: list[StockDetail] = field(default_factory=list)
    subjects: list[Row] = field(default_factory=list)
    caveats: list[Caveat] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)

    def refuse(self, bridge: str, detail: str, problem: str) -> None:
        """List a detail as not assessed."""
        labels = {"bridge": bridge, "detail": detail}
        blank = {"sources": [], "curves": [], "basis": "", "note": "", "accept": []}
        self.subjects.append(labels | blank | {"stock": True})
        self.caveats.append(not_assessed(problem).about(**labels))
        self.problems.append(problem)


def load_stock(study: Study) -> CheckedStock:
    """Read the study's stock, if it has one. The catalogue's curves that it names join the study's."""
    stock, options = CheckedStock(), study.config.stock
    if options is None:
        return stock
    from spanlife.study.stock_table import read_stock  # heavy, and only for a stock

    try:
        if ("stock",) in study.unreadable:
            raise InputError(study.unreadable["stock",])
        table = read_stock(study.files["stock",], options)
    except (InputError, OSError) as error:
        stock.refuse(STOCK, ", ".join(options.files), str(error))
        return stock
    for entry in table.entries:
        stock.caveats += entry.caveats
        if entry.detail in _details_in_config(study, entry.bridge):
            problem = f"{entry.place}: {study.source} has this bridge and detail too. Rename or delete one."
            stock.refuse(entry.bridge, f"{entry.detail} ({entry.place})", problem)
        elif entry.settings is None:
            stock.refuse(entry.bridge, entry.detail, str(entry.problem))
        else:
            _add_row(stock, study, entry.place, entry.bridge, entry.settings, options.accept)
    bridges = dict.fromkeys(entry.bridge for entry in table.entries)
    for caveat in table.caveats:  # a doubt must reach every row's verdict
        names = bridges if caveat.severity is Severity.DOUBT else [STOCK]
        stock.caveats += [caveat.about(bridge=name) for name in names]
    for file, notes in table.notes.items():
        stock.caveats.append(Caveat.note("stock_reading", f"{file}: {' '.join(notes)}").about(bridge=STOCK))
    return stock


def _details_in_config(study: Study, name: str) -> list[str]:
    bridge = study.config.bridges.get(name)
    return [*bridge.details, *(bridge.deck.components if bridge.deck else ())] if bridge else []


def _add_row(
    stock: CheckedStock, study: Study, place: str, name: str, bridge: Bridge, accept: list[str]
) -> None:
    """Check the row as if it were the config's only bridge."""
    ((detail_name, detail),) = bridge.details.items()
    config = study.config.model_copy(update={"bridges": {name: bridge}})
    alone = replace(
        study, source=place, config=config, problems=[], files={}, unreadable=dict(study.unreadable)
    )
    if bridge.deck is not None or not detail.is_crossed:
        alone.problems.append(
            f"{place}: a stock holds no deck and no measured detail. Put it under `bridges`."
        )
    else:
        resolve_bridge(alone, name, bridge)
    owner = ("bridges", name, "details", detail_name)
    if owner in alone.files and owner in alone.unreadable:
        alone.problems.append(alone.unreadable[owner])
    if alone.problems:
        text = " ".join(alone.problems).replace(f"{'.'.join(owner)}.", "").replace(f"bridges.{name}.", "")
        return stock.refuse(name, detail_name, text)
    traffic, file = alone.traffic_of(name), next(iter(alone.files.get(owner, [])), None)
    stock.details.append(StockDetail(name, detail_name, bridge, traffic, alone.reliability_of(name), file))
    # Each row has its own settings of the bridge, so what is said of them is said of its detail.
    of_bridge, own = bridge_subjects(name, bridge, traffic)
    accepted = list(dict.fromkeys([*accept, *of_bridge["accept"], *own["accept"]]))
    shared = {key: own[key] or of_bridge[key] for key in ("basis", "note")}
    stock.subjects.append(own | shared | {"accept": accepted, "stock": True})
    stock.caveats += [doubt.about(detail=detail_name) for doubt in bridge_doubts(name, bridge)]

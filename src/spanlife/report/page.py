"""The report: one HTML page that needs nothing but itself."""

import base64
from dataclasses import dataclass
from pathlib import Path

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from spanlife.core import numbers
from spanlife.report import causes, cells, comparisons, summary, table
from spanlife.report.figure_index import Entry, read_index
from spanlife.results import scope, subjects
from spanlife.results.caveat_rows import warning_rows
from spanlife.results.doubts import Doubts
from spanlife.results.layout import slug
from spanlife.results.step_file import Result

#: With more subjects of one kind than this, each starts folded.
UNFOLDED = 6


@dataclass(frozen=True)
class Picture:
    entry: Entry
    path: Path

    @property
    def address(self) -> str:
        """As an image, an SVG can neither run a script nor touch the page's styles."""
        return "data:image/svg+xml;base64," + base64.b64encode(self.path.read_bytes()).decode()


def _css_text(text: str) -> str:
    """Escaped letter by letter, so that no text can end the string or the style sheet."""
    return "".join(letter if letter.isalnum() else f"\\{ord(letter):06x} " for letter in text)


def render(study: Result, changes: Result, figure_folders: list[Path]) -> str:
    """`study` holds the collected tables and the provenance, and `changes` what differs from last time."""
    pictures = [
        Picture(entry, folder / f"{entry.file}.svg")
        for folder in figure_folders
        for entry in read_index(folder)
    ]

    def figures(kind: str, **labels: str) -> list[Picture]:
        return [
            one for one in pictures if one.entry.kind == kind and labels.items() <= one.entry.labels.items()
        ]

    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["css_text"] = _css_text
    templates.globals.update(
        {
            helper.__name__: helper
            for helper in (scope.where, scope.grouped, scope.distinct, scope.busiest, slug, cells.tone_of)
        },
        **{
            helper.__name__: helper
            for helper in (table.tabulate, table.pivot, table.transposed, table.every_column, table.facts)
        },
        text=table.text,
        causes=causes.causes,
        subject_name=subjects.subject_name,
        basis_labels=subjects.basis_labels,
        figures=figures,
        comparisons=comparisons,
        numbers=numbers,
        summary=summary,
        UNFOLDED=UNFOLDED,
    )
    settings = yaml.safe_dump(
        study.data["config"], allow_unicode=True, sort_keys=False, default_flow_style=None, width=110
    )
    tables = study.tables | {
        "warnings": study.tables.get("warnings", []) + warning_rows(changes.caveats, Doubts([], []))
    }
    return templates.get_template("report.html").render(
        about=study.data, study=scope.Scope(tables), changes=changes, settings=settings
    )

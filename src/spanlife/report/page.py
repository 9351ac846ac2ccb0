"""Writes the report: one HTML page that needs nothing but itself."""

import re
from pathlib import Path

import yaml
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from spanlife.core import numbers
from spanlife.report import causes, cells, changes, comparisons, ranking, summary, table
from spanlife.report.contents import Contents
from spanlife.report.pictures import Pictures
from spanlife.report.sheet.content import sheet_of
from spanlife.results import digest, scope, subjects
from spanlife.results.caveat_rows import warning_rows
from spanlife.results.doubts import Doubts
from spanlife.results.layout import slug
from spanlife.results.step_file import Result
from spanlife.results.tables import TABLES

#: With more subjects of one kind than this, each starts folded.
UNFOLDED = 6
#: What the templates may call by its own name,
_FUNCTIONS = (
    *(
        scope.where,
        scope.grouped,
        scope.distinct,
        scope.busiest,
        subjects.subject_name,
        subjects.basis_labels,
    ),
    *(table.tabulate, table.pivot, table.transposed, table.every_column, table.facts, table.text),
    *(slug, cells.tone_of, causes.causes, ranking.ranked, digest.tally, sheet_of),
)
#: and by the name of its module.
_MODULES = (changes, comparisons, numbers, summary)


def render(study: Result, history: Result, figure_folders: list[Path]) -> str:
    """`study` holds the tables and the provenance, and `history` what differs from the previous results."""
    templates = Environment(
        loader=FileSystemLoader([Path(__file__).parent / folder for folder in ("templates", "sheet")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters.update(css_text=_css_text, prose=_prose)
    templates.globals.update({function.__name__: function for function in _FUNCTIONS})
    templates.globals.update({module.__name__.rpartition(".")[2]: module for module in _MODULES})
    templates.globals.update(figures=Pictures(figure_folders), TABLES=TABLES, UNFOLDED=UNFOLDED)
    contents = Contents.of(study)
    return templates.get_template("report.html").render(
        about=study.data,
        contents=contents,
        study=contents.study,
        warnings=study.tables.get("warnings", []) + warning_rows(history.caveats, Doubts([], [])),
        history=history,
        settings=yaml.safe_dump(
            study.data["config"], allow_unicode=True, sort_keys=False, default_flow_style=None, width=110
        ),
    )


def _prose(text: str) -> Markup:
    """A sentence names a setting between backticks, which the page shows as code."""
    return Markup(re.sub("`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _css_text(text: str) -> str:
    """The text is escaped letter by letter, so that it can end neither its string nor the style sheet."""
    return "".join(letter if letter.isalnum() else f"\\{ord(letter):06x} " for letter in text)

"""Where the shipped files are, and which files a user's path or pattern means."""

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from spanlife.core.errors import InputError, suggest
from spanlife.core.typing_slips import path_cure

PathLike = str | os.PathLike[str]
PACKAGE = Path(__file__).resolve().parents[1]
#: The folder with the Snakefile, rules, scripts and resources: inside a wheel, or the checkout.
SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parents[1]
#: What a study's own Snakefile includes.
SNAKEFILE = str(SHIPPED / "Snakefile")


def resource(name: str) -> Path:
    """A file or folder under ``resources/``."""
    return SHIPPED / "resources" / name


def find_files(patterns: PathLike | Iterable[PathLike]) -> list[Path]:
    """The files that a path, a pattern or a list of them names, each once, sorted within a pattern."""
    found: dict[Path, Path] = {}
    for pattern in [patterns] if isinstance(patterns, str | os.PathLike) else patterns:
        for path in _matches(Path(pattern).expanduser()):
            found.setdefault(path.resolve(), path)
    if not found:
        raise InputError("No file is named. Give a path, a pattern or a list of them.")
    return list(found.values())


def _matches(pattern: Path) -> list[Path]:
    if os.path.isfile(pattern):  # noqa: PTH113 - Path.is_file raises on an overlong name
        return [pattern]
    if os.path.isdir(pattern):  # noqa: PTH112
        raise InputError(f"'{pattern}' is a folder. Name its files with a pattern, such as '{pattern}/*'.")
    # The folder is taken literally where it exists, so that brackets in its name are not a pattern.
    literal = next((parent for parent in pattern.parents if os.path.isdir(parent)), Path())  # noqa: PTH112
    rest = pattern.relative_to(literal)
    names = glob.glob(str(rest), root_dir=literal, recursive=True)  # noqa: PTH207 - skips hidden files
    # "~$name.xlsx" is the lock that Excel keeps beside an open workbook.
    files = [literal / name for name in sorted(names) if not Path(name).name.startswith("~$")]
    files = [path for path in files if not path.is_dir()]
    for path in files:
        if not path.exists():
            raise InputError(f"'{path}' is a link to a file that does not exist. Mend or remove the link.")
    if files:
        return files
    if cure := path_cure(str(pattern)):
        raise InputError(f"No file matches {str(pattern)!r}. {cure}")
    neighbours = sorted(str(path) for path in literal.iterdir() if not path.name.startswith("."))
    hint = suggest(literal / rest.parts[0], neighbours) if neighbours else f"The folder '{literal}' is empty."
    raise InputError(f"No file matches '{pattern}'. {hint}")

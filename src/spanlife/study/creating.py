"""A new study folder: the example's config and data, and a Snakefile that includes the installed rules."""

from pathlib import Path

from spanlife.core.errors import InputError
from spanlife.core.paths import SHIPPED

EXAMPLE = "resources/example/"
SNAKEFILE = """\
# The rules stay in the installed package, so an upgrade upgrades them. The study is config.yaml.
import spanlife


include: spanlife.SNAKEFILE


rule study:
    default_target: True
    input:
        rules.all.input,
"""


def create_study(folder: Path) -> tuple[list[Path], list[Path]]:
    """Write what `folder` lacks. Returns the files written, and those that were there and are kept."""
    if folder.exists() and not folder.is_dir():
        raise InputError(f"'{folder}' is a file. Name a folder for the study.")
    config = (SHIPPED / "config.yaml").read_text(encoding="utf-8").replace(EXAMPLE, "")
    files = {Path("config.yaml"): config.encode(), Path("Snakefile"): SNAKEFILE.encode()}
    files |= _files_under(SHIPPED / "profiles", SHIPPED)
    if not (folder / "config.yaml").exists():  # a study of the user's own gets none of the example
        files |= _files_under(SHIPPED / EXAMPLE, SHIPPED / EXAMPLE)
    written, kept = [], []
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with path.open("xb") as file:
                file.write(content)
            written.append(path)
        except FileExistsError:
            kept.append(path)
    return written, kept


def _files_under(folder: Path, root: Path) -> dict[Path, bytes]:
    return {path.relative_to(root): path.read_bytes() for path in sorted(folder.rglob("*")) if path.is_file()}

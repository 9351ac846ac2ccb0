"""Which files and overrides make up the config of a run.

Snakemake reads config files as YAML 1.1, where the station 000123 is the octal number 83. So every file is
read again here, and only what came from elsewhere, such as ``--config``, is taken from Snakemake.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from spanlife.core.errors import InputError
from spanlife.files.yaml_file import load_yaml
from spanlife.study.study import merged

CONFIG = Path("config.yaml")
#: A config that has one of these keys, at any depth, names data of its own.
DATA_KEYS = ("files", "fleet")


class ConfigSource(NamedTuple):
    """`overrides` are laid over the file `base`, or are the whole config if there is none."""

    base: Path | None
    overrides: dict[str, Any]

    @property
    def replaces_config(self) -> bool:
        """Whether there is a config.yaml, and another file is taken in its place."""
        return self.base is not None and CONFIG.exists() and self.base.absolute() != CONFIG.absolute()

    @property
    def is_plain(self) -> bool:
        """Whether this is config.yaml as it stands, as for a plain `snakemake`."""
        return self.base is not None and self.base.absolute() == CONFIG.absolute() and not self.overrides


def of_workflow(config: Mapping[str, Any], declared: Sequence[Path], given: Sequence[Path]) -> ConfigSource:
    """The files are `declared` by ``configfile:`` or `given` by ``--configfile``; `config` is Snakemake's.

    The first given file is a study of its own if it names data. Otherwise it changes keys of config.yaml.
    """
    base = given[0] if given and _names_data(_our_reading(given[0])) else CONFIG
    files = [*declared, *given]
    from_elsewhere = _difference(config, merged(*map(_snakemakes_reading, files)))
    layers = [_our_reading(file) for file in files if file.absolute() != base.absolute()]
    return _source(base, merged(*layers, from_elsewhere))


def of_module(config: Mapping[str, Any], host_files: Sequence[Path]) -> ConfigSource:
    """`config` is what another workflow passes to ours, often a config file of its own or a section."""
    for file in host_files:
        theirs = _snakemakes_reading(file)
        if theirs == config:
            config = _our_reading(file)
        elif sections := [key for key, section in theirs.items() if section == config]:
            config = _our_reading(file).get(sections[0], config)
    return _source(None if _names_data(config) else CONFIG, dict(config))


def _source(base: Path | None, overrides: dict[str, Any]) -> ConfigSource:
    stands_alone = base == CONFIG and not CONFIG.exists() and overrides
    return ConfigSource(None if stands_alone else base, overrides)


def _names_data(config: Any) -> bool:
    return isinstance(config, Mapping) and any(
        key in DATA_KEYS or _names_data(value) for key, value in config.items()
    )


def _our_reading(file: Path) -> dict[str, Any]:
    written = load_yaml(file) or {}
    if not isinstance(written, dict):
        raise InputError(f"{file}: expected sections such as 'datasets:', each on a line of its own.")
    return written


def _snakemakes_reading(file: Path) -> dict[str, Any]:
    from snakemake.common.configfile import load_configfile

    return load_configfile(str(file))


def _difference(config: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    """The keys of `config`, at any depth, that `other` lacks or has another value for."""
    found = {}
    for key, value in config.items():
        if key not in other or value != other[key]:
            nested = isinstance(value, Mapping) and isinstance(other.get(key), Mapping)
            found[key] = _difference(value, other[key]) if nested else value
    return found

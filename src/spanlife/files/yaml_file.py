"""YAML is read as people type it, without the surprises of YAML 1.1 and within limits."""

import re
from pathlib import Path
from typing import Any

import yaml

from spanlife.core.errors import InputError
from spanlife.files import limits, yaml_commas
from spanlife.files.source import open_text

_TAG = "tag:yaml.org,2002:"
_DIGITS = r"[0-9](?:_?[0-9])*"
# Unlike YAML 1.1: 1e6 is a number; 010 is not eight, 1:30 not ninety, and 2024-01-31 stays as typed.
_SCALARS = {
    "null": r"~|null|Null|NULL|",
    "bool": r"true|True|TRUE|false|False|FALSE|yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF",
    "int": r"[-+]?(?:0|[1-9](?:_?[0-9]){0,30})",
    "float": rf"[-+]?(?:(?:{_DIGITS}\.[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|{_DIGITS}[eE][-+]?[0-9]+"
    r"|\.(?:inf|Inf|INF))|\.(?:nan|NaN|NAN)",
    "merge": r"<<",
}
_HINTS = {
    "'\\t'": "Indent with spaces, not tabs.",
    "escape": "Write a Windows path with / between its folders.",
    "alias": "Put a value that starts with * in quotes.",
    "alphabetic or numeric": "Put a value that starts with * or & in quotes.",
    "single document": "Remove the line '---' between the two parts.",
    "constructor for the tag": "Put a value that starts with ! in quotes.",
}


class _Refusal(yaml.MarkedYAMLError):
    """A fault whose text already holds its cure."""


class _Loader(yaml.SafeLoader):
    yaml_implicit_resolvers = {  # noqa: RUF012 - PyYAML's own class attribute
        None: [(_TAG + tag, re.compile(f"(?:{pattern})$")) for tag, pattern in _SCALARS.items()]
    }

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._depth = self._values = self._characters = self._deepest = 0
        self._sizes: dict[int, tuple[int, int, int]] = {}

    def fetch_flow_collection_start(self, TokenClass: Any) -> None:
        # The scanner runs far ahead of the composer, and is slow among thousands of open brackets.
        self._check(self.flow_level, self.get_mark())
        super().fetch_flow_collection_start(TokenClass)

    def compose_node(self, parent: Any, index: Any) -> Any:
        event = self.peek_event()
        mark: Any = event.start_mark
        if isinstance(event, yaml.AliasEvent):
            node = super().compose_node(parent, index)
            if id(node) not in self._sizes:
                raise _Refusal(None, None, "an alias contains itself. Remove it.", mark)
            values, characters, height = self._sizes[id(node)]
            self._values += values
            self._characters += characters
            self._check(self._depth + height, mark)
            return node
        values, characters, deepest = self._values, self._characters, self._deepest
        self._values += 1
        self._characters += len(getattr(event, "value", ""))
        self._depth += 1
        self._deepest = 0
        self._check(self._depth, mark)
        node = super().compose_node(parent, index)
        self._depth -= 1
        height = self._deepest - self._depth
        self._sizes[id(node)] = (self._values - values, self._characters - characters, height)
        self._deepest = max(self._deepest, deepest)
        _check_commas(node)
        if isinstance(node, yaml.MappingNode):
            _check_keys(node)
        return node

    def _check(self, depth: int, mark: Any) -> None:
        self._deepest = max(self._deepest, depth)
        if depth > limits.MAX_YAML_DEPTH:
            problem = f"is nested deeper than the limit of {limits.MAX_YAML_DEPTH} levels. Flatten it."
            raise _Refusal(None, None, problem, mark)
        if self._values > limits.MAX_YAML_VALUES or self._characters > limits.MAX_YAML_CHARACTERS:
            problem = (
                f"with its aliases written out, the file passes the limit of {limits.MAX_YAML_VALUES:,} "
                f"values or {limits.MAX_YAML_CHARACTERS:,} characters. Use fewer aliases, or split the study."
            )
            raise _Refusal(None, None, problem, mark)


def _check_keys(node: yaml.MappingNode) -> None:
    """Keep keys as typed (but for whole numbers, such as lanes), and refuse one that comes twice."""
    lines: dict[str, int] = {}
    for position, (key, value) in enumerate(node.value):
        if not isinstance(key, yaml.ScalarNode):
            raise _Refusal(None, None, "a key must be a name. Put it in quotes.", key.start_mark)
        whole = key.tag == _TAG + "int" and re.fullmatch(_SCALARS["int"], key.value)
        name = str(int(key.value)) if whole else key.value
        if name in lines:
            problem = f"the key '{name}' is already on line {lines[name]}. Remove or rename one of the two."
            raise _Refusal(None, None, problem, key.start_mark)
        lines[name] = key.start_mark.line + 1
        if not whole and key.tag != _TAG + "merge":
            node.value[position] = (yaml.ScalarNode(_TAG + "str", name, key.start_mark, key.end_mark), value)


def _check_commas(node: Any) -> None:
    fault = None
    if isinstance(node, yaml.MappingNode) and node.flow_style:
        fault = yaml_commas.fault_in_mapping(node)
    elif isinstance(node, yaml.SequenceNode) and node.flow_style:
        fault = yaml_commas.fault_in_list(node)
    if fault:
        raise _Refusal(None, None, fault[1], fault[0].start_mark)


def _construct_list(loader: _Loader, node: yaml.SequenceNode) -> list[Any]:
    values = loader.construct_sequence(node, deep=True)
    if not yaml_commas.may_hold_decimal_commas(node):
        return values
    tight = yaml_commas.TightList(values)
    tight.typed = f"[{','.join(item.value for item in node.value)}]"
    return tight


_Loader.add_constructor(_TAG + "seq", _construct_list)


def load_yaml(path: Path | str) -> Any:
    """The content of a YAML file; None if it is empty. Dates stay text, for the settings to parse."""
    with open_text(Path(path)) as file:
        text = file.read(limits.MAX_YAML_BYTES + 1)
    if len(text) > limits.MAX_YAML_BYTES:
        raise InputError(
            f"{path}: is larger than the limit of {limits.MAX_YAML_BYTES // limits.MB} MB. Split the study."
        )
    return parse_yaml(text, path)


def parse_yaml(text: str, path: Path | str) -> Any:
    """Give the content of YAML text. Messages name `path` as its place."""
    text = text.rstrip("\x1a").replace("\ufeff", "")
    # Text pasted from a web page or an e-mail is indented with no-break spaces, which YAML takes for letters.
    text = re.sub(r"(?m)^[ \xa0]+|(?<=[:,-])\xa0+", lambda found: " " * len(found[0]), text)
    if "|" not in text and ">" not in text:  # trailing blanks matter only in block text
        text = "\n".join(line.rstrip(" \t\xa0") for line in text.split("\n"))
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        raise InputError(_explain(path, error, text)) from None
    except yaml.reader.ReaderError as error:
        line = text.count("\n", 0, error.position) + 1
        raise InputError(
            f"{path}, line {line}: holds the control character {error.character:#04x}. "
            "Remove it, and save the file as plain text."
        ) from None
    except (ValueError, LookupError, AttributeError, OverflowError) as error:  # as from `!!int many`
        raise InputError(f"{path}: a value does not suit its !!tag ({error}). Remove the tag.") from None


def _explain(path: Path | str, error: yaml.MarkedYAMLError, text: str) -> str:
    line = error.problem_mark.line if error.problem_mark else 0
    if isinstance(error, _Refusal):
        return f"{path}, line {line + 1}: {error.problem}"
    cause = ", ".join(filter(None, (error.context, error.problem)))
    if error.context_mark and error.context_mark.line != line:
        cause += f" (begun on line {error.context_mark.line + 1})"
    usual = "Check the indentation, brackets and quotes; put text that holds ': ' or '#' in quotes."
    hint = next((hint for sign, hint in _HINTS.items() if sign in cause), usual)
    lines = text.split("\n")
    if found := re.search(
        r"(?m)^[ -]*(\w+)(?::(?=\S)| ?= ?)(.+)", "\n".join(lines[max(line - 1, 0) : line + 1])
    ):
        hint = f"Put a colon and a space after the key: write {found[1]}: {found[2][:40]}. {hint}"
    shown = "".join(lines[line : line + 1]).strip()[:80]
    return f"{path}, line {line + 1}: not valid YAML{f' at {shown!r}' if shown else ''}: {cause}. {hint}"

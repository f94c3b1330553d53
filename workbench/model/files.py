"""The `.mech` file: loading with errors that name the place, and saving in a form that people can read."""

import json
import os
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from workbench.errors import InputError, did_you_mean
from workbench.model.check import check_size, checked
from workbench.model.document import FORMAT_VERSION, Document
from workbench.model.fields import NOUNS, Part, key_of
from workbench.storage import read_text, replacing

SUFFIX = ".mech"

_REQUIRED = ("format", "version", "points", "bodies")
_LINE_WIDTH = 110
_COMPLAINTS = {
    "dict_type": "should be an object, in braces",
    "model_type": "should be an object, in braces",
    "model_attributes_type": "should be an object, in braces",
    "tuple_type": "should be a list, in square brackets",
    "string_type": "should be text, in quotes",
    "bool_parsing": "should be true or false",
    "union_tag_not_found": "needs a 'type'",
    "union_tag_invalid": "has the unknown type '{tag}'; the types are {expected_tags}",
    "literal_error": "should be {expected}",
    "too_short": "needs at least {min_length} entries",
    "too_long": "takes {max_length} entries, not {actual_length}",
    "value_error": "{error}",
}


def load(path: str | os.PathLike[str]) -> Document:
    """Read a `.mech` file. Raises `InputError`, which names the place and the cause, if it is not sound."""
    text = read_text(Path(path))
    try:
        return loads(text)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def loads(text: str) -> Document:
    if not text.strip():
        raise InputError("the file is empty")
    try:
        return from_data(json.loads(text, object_pairs_hook=_without_repeats, parse_constant=_refuse_constant))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno} is not valid JSON: {_cause(error)}") from None
    except RecursionError:
        raise InputError("the file nests too deeply to be a mechanism") from None
    except ValueError as error:  # a number of thousands of digits, or half of a surrogate pair
        raise InputError(f"the file cannot be read: {str(error).split(':')[0]}") from None


def _cause(error: json.JSONDecodeError) -> str:
    """Text pasted from a page or a word processor brings spaces and quotes that look right and are not."""
    found = error.doc[error.pos : error.pos + 1]
    if found.isascii():
        return error.msg
    return f"{error.msg}, but found U+{ord(found):04X} {unicodedata.name(found, '')}".rstrip()


def from_data(data: object) -> Document:
    """A document from what `json.load` gives for a `.mech` file."""
    if not isinstance(data, dict) or data.get("format") != "mechanism-workbench":
        raise InputError('this is not a mechanism: it lacks "format": "mechanism-workbench"')
    for key in _REQUIRED:
        if key not in data:
            raise InputError(f"the key '{key}' is missing")
    if isinstance(data["version"], int) and data["version"] > FORMAT_VERSION:
        raise InputError(
            f"the file has format version {data['version']}, and this program reads up to {FORMAT_VERSION}; "
            "it needs a newer Mechanism Workbench"
        )
    if isinstance(data["bodies"], dict) and isinstance(data["points"], dict):
        check_size(len(data["bodies"]), len(data["points"]))
    try:
        document = Document.model_validate(data)
    except ValidationError as error:
        raise explained(error) from None
    checked(document)
    return document


def save(document: Document, path: str | os.PathLike[str]) -> None:
    """Write a `.mech` file. If that fails, a file that was already there is left whole."""
    with replacing(Path(path)) as scratch:
        scratch.write_text(dumps(document), encoding="utf-8", errors="backslashreplace", newline="\n")


def dumps(document: Document) -> str:
    return _laid_out(to_data(document), 0) + "\n"


def to_data(value: Any) -> Any:
    """A document, or any part of one, as plain JSON values. Defaults are left out."""
    if isinstance(value, Part):
        kept = (*_REQUIRED, "type")
        return {
            key_of(value, name): getattr(value, name) if name == "plugins" else to_data(getattr(value, name))
            for name, field in type(value).model_fields.items()
            if name in kept or getattr(value, name) != field.get_default(call_default_factory=True)
        }
    if isinstance(value, dict):
        return {key: to_data(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [to_data(item) for item in value]
    return int(value) if isinstance(value, float) and value.is_integer() else value


def schema() -> dict[str, Any]:
    """The JSON Schema of the file."""
    return Document.model_json_schema() | {"required": list(_REQUIRED)}


def _laid_out(value: Any, depth: int) -> str:
    """JSON with one part to a line, which reads and diffs well."""
    flat = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict) or not value or (depth > 1 and len(flat) < _LINE_WIDTH):
        return flat
    indent = "  " * depth
    lines = (f"{indent}  {json.dumps(k, ensure_ascii=False)}: {_laid_out(v, depth + 1)}" for k, v in value.items())
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries: dict[str, Any] = {}
    for key, value in pairs:
        if key in entries:
            raise InputError(f"'{key}' is defined twice")
        entries[key] = value
    return entries


def _refuse_constant(name: str) -> None:
    raise InputError(f"{name} is not a number that a mechanism can use")


def explained(error: ValidationError) -> InputError:
    return InputError(_in_words(error))


def _in_words(error: ValidationError) -> str:
    # A misspelt key also makes the right key missing, and the misspelling is the more useful of the two.
    fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
    *outer, last = location = fault["loc"]
    if fault["type"] == "extra_forbidden":
        return f"{_place(outer)} has the unknown key '{last}'{did_you_mean(str(last), _all_keys(Part))}"
    if fault["type"] == "missing":
        return f"{_place(outer)} needs {'more entries' if isinstance(last, int) else repr(last)}"
    complaint = _COMPLAINTS.get(fault["type"])
    return f"{_place(location)}: {complaint.format(**fault.get('ctx', {})) if complaint else fault['msg']}"


def _place(location: Sequence[str | int]) -> str:
    words = [f"entry {step + 1}" if isinstance(step, int) else step for step in location]
    for section, noun in NOUNS.items():
        if len(words) > 1 and words[0] == section:
            return ", ".join([f"{noun} '{words[1]}'", *words[2:]])
    return ", ".join(words) or "the file"


def _all_keys(kind: type[Part]) -> set[str]:
    keys = {field.alias or name for name, field in kind.model_fields.items()}
    return keys.union(*map(_all_keys, kind.__subclasses__()))

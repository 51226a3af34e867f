"""JSON in and out of pydantic documents, with each fault named at its place."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic_core import ErrorDetails

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, Place, Problem, error


class Document(BaseModel):
    """Frozen, and with no unknown key: a misspelt key must never pass as an absent one."""

    # Inputs are hidden so that no traceback in a log can hold an id or a name.
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    def copy_with(self, **changes: object) -> Self:
        """For a stored document, call this only from one of its own named methods."""
        if unknown := changes.keys() - type(self).model_fields.keys():
            raise TypeError(f"{type(self).__name__} has no field {min(unknown)}")
        return self.model_copy(update=changes)


D = TypeVar("D", bound=BaseModel)

_ESCAPED_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_CODES = {
    "string_type": "json_needs_text",
    "string_too_short": "json_empty_text",
    "int_type": "json_needs_whole_number",
    "float_type": "json_needs_number",
    "finite_number": "json_needs_number",
    "bool_type": "json_needs_boolean",
    "list_type": "json_needs_list",
    "tuple_type": "json_needs_list",
    "dict_type": "json_needs_object",
    "model_type": "json_needs_object",
    "greater_than_equal": "json_negative",
    "missing": "json_missing_key",
    "extra_forbidden": "json_unknown_key",
    "too_short": "json_empty_text",
    "string_pattern_mismatch": "json_wrong_form",
    "datetime_type": "json_needs_time",
    "datetime_parsing": "json_needs_time",
    "datetime_from_date_parsing": "json_needs_time",
    "timezone_aware": "json_needs_time",
}
# Each fault's code, and where its limit is found.
_LIMITS = {
    "too_long": ("json_too_many", "max_length"),
    "string_too_long": ("json_text_too_long", "max_length"),
    "less_than_equal": ("json_too_large", "le"),
    "greater_than_equal": ("json_too_small", "ge"),
}


def read_document(file: File, model: type[D]) -> D:
    return validate(parse_json(file), model, file.place)


def parse_json(file: File) -> object:
    def without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
        members = dict(pairs)
        if len(members) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(error("json_repeated_key", file.place, key=_quoted(key)))
        return members

    text = file.text()
    try:
        data = json.loads(text, object_pairs_hook=without_repeats)
        if _ESCAPED_SURROGATE.search(text):
            json.dumps(data, ensure_ascii=False).encode()
    except json.JSONDecodeError as failure:
        where = {"line": failure.lineno, "character": failure.colno}
        raise InputError(error("json_syntax", file.place, reason=failure.msg, **where)) from None
    except RecursionError:
        raise InputError(error("json_too_deep", file.place, limit=limits.JSON_DEPTH)) from None
    except InputError:
        raise
    except ValueError:  # half of a surrogate pair, or a number of thousands of digits
        raise InputError(error("json_unreadable_value", file.place)) from None
    return data


def validate(data: object, model: type[D], place: Place) -> D:
    try:
        return model.model_validate(data)
    except ValidationError as failure:
        # No document is nearly this deep, so only an invalid one needs to be measured.
        if _is_deeper_than(limits.JSON_DEPTH, data):
            raise InputError(error("json_too_deep", place, limit=limits.JSON_DEPTH)) from None
        by_place: dict[Place, Problem] = {}
        for details in failure.errors(include_url=False):
            problem = _problem(details, data, place)
            by_place.setdefault(problem.place, problem)
        raise InputError(*by_place.values()) from None


def to_json(document: BaseModel, *, indent: int | None = None) -> bytes:
    """UTF-8 JSON without the keys that were never given."""
    return document.model_dump_json(indent=indent, exclude_unset=True).encode() + b"\n"


def item_path(key: str, index: int, name: object = None) -> str:
    """An item of a list, with its id where it has one: `programs[2] (galil)`."""
    return f"{key}[{index}] ({name})" if isinstance(name, str) else f"{key}[{index}]"


def _problem(details: ErrorDetails, data: object, place: Place) -> Problem:
    steps = list(_steps(details["loc"], data))
    if details["type"] == "missing":
        steps.append(str(details["loc"][-1]))
    if steps:
        place = place.at(" > ".join(steps))
    context = details.get("ctx", {})
    if details["type"] == "literal_error":
        return error("json_needs_one_of", place, expected=context["expected"])
    if details["type"] in _LIMITS and context.get("ge") != 0:
        limited, limit = _LIMITS[details["type"]]
        return error(limited, place, limit=context[limit])
    if isinstance(own := context.get("error"), InputError):
        return replace(own.problems[0], place=place)
    code = _CODES.get(details["type"])
    if code is None:
        return error("json_invalid", place, reason=details["msg"])
    is_unquoted = code in ("json_missing_key", "json_wrong_form")
    return error(code, place, value="" if is_unquoted else _quoted(details["input"]))


def _steps(location: Sequence[str | int], data: object) -> Iterator[str]:
    """Follow pydantic's location through the data, as far as it exists there."""
    step = ""
    for part in location:
        if isinstance(data, list) and isinstance(part, int):
            data = data[part]
            keys = data if isinstance(data, dict) else {}
            step = item_path(step, part, keys.get("id", keys.get("candidate", keys.get("name"))))
        elif isinstance(data, dict) and part in data:
            if step:
                yield step
            data, step = data[part], str(part)
        else:
            break
    if step:
        yield step


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).encode(errors="backslashreplace").decode()


def _is_deeper_than(limit: int, data: object) -> bool:
    if isinstance(data, dict):
        data = list(data.values())
    if not isinstance(data, list):
        return False
    return limit == 0 or any(_is_deeper_than(limit - 1, item) for item in data)

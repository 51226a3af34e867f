"""Every text and list of a request has a limit: that of its type, or else the usual one.

It is checked before anything reads the value. Stored documents share these types and are not
checked, so that whatever was stored still opens.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from matcher_lambda.formats.documents.json_document import item_path
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import NOWHERE, InputError, Problem, error

_TYPES: dict[type, str] = {str: "string", list: "array", dict: "object"}
_KEYWORDS = {"string": "maxLength", "array": "maxItems", "object": "maxProperties"}
_USUAL = {"string": limits.TEXT_LENGTH, "array": limits.ITEMS, "object": limits.ITEMS}


class WithLimits(GenerateJsonSchema):
    def str_schema(self, schema: core_schema.StringSchema) -> JsonSchemaValue:
        return self._limited(super().str_schema(schema))

    def list_schema(self, schema: core_schema.ListSchema) -> JsonSchemaValue:
        return self._limited(super().list_schema(schema))

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        return self._limited(super().tuple_schema(schema))

    def dict_schema(self, schema: core_schema.DictSchema) -> JsonSchemaValue:
        return self._limited(super().dict_schema(schema))

    def _limited(self, schema: JsonSchemaValue) -> JsonSchemaValue:
        if self.mode == "validation":
            schema.setdefault(_KEYWORDS[schema["type"]], _USUAL[schema["type"]])
        return schema


def require_within_limits(data: object, model: type[BaseModel]) -> None:
    schema = _schema_of(model)
    for problem in _excesses(data, schema, schema.get("$defs", {}), "", limits.JSON_DEPTH):
        raise InputError(problem)


@cache
def _schema_of(model: type[BaseModel]) -> JsonSchemaValue:
    return model.model_json_schema(schema_generator=WithLimits)


def _excesses(
    data: Any, schema: Any, named: JsonSchemaValue, path: str, depth: int
) -> Iterator[Problem]:
    """What has no type here, such as a command's `seen`, may be as long as the longest that has."""
    if (kind := _TYPES.get(type(data))) is None or depth == 0:
        return
    own = next(_choices(schema, kind, named), {})
    limit = own.get(_KEYWORDS[kind], limits.LONG_TEXT_LENGTH if kind == "string" else limits.ITEMS)
    place = NOWHERE.at(path) if path else NOWHERE
    if len(data) > limit:
        yield error(
            "json_text_too_long" if kind == "string" else "json_too_many", place, limit=limit
        )
    elif kind == "array":
        for index, item in enumerate(data):
            yield from _excesses(item, own.get("items"), named, item_path(path, index), depth - 1)
    elif kind == "object":
        for key, value in data.items():
            if len(key) > limits.CELL_LENGTH:
                yield error("json_text_too_long", place, limit=limits.CELL_LENGTH)
            inner = own.get("properties", {}).get(key, own.get("additionalProperties"))
            yield from _excesses(value, inner, named, f"{path} > {key}" if path else key, depth - 1)


def _choices(schema: Any, kind: str, named: JsonSchemaValue) -> Iterator[JsonSchemaValue]:
    if not isinstance(schema, dict):
        return
    if "$ref" in schema:
        yield from _choices(named[schema["$ref"].rpartition("/")[2]], kind, named)
    elif schema.get("type") == kind:
        yield schema
    for choice in schema.get("anyOf", ()):
        yield from _choices(choice, kind, named)

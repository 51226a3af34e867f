"""The OpenAPI document, made from the routes and the models in their annotations."""

import inspect
import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any, cast

from pydantic import BaseModel
from pydantic.json_schema import (
    JsonSchemaMode,
    JsonSchemaValue,
    models_json_schema,
)
from pydantic_core import core_schema
from werkzeug.routing import Rule

from matcher_lambda.api.answers import Refusal
from matcher_lambda.api.app import with_routes
from matcher_lambda.api.endpoint import Download, Endpoint
from matcher_lambda.api.sizes import WithLimits
from matcher_lambda.version import VERSION

Json = dict[str, Any]
Use = tuple[type[BaseModel], JsonSchemaMode]

_ABOUT = (
    "Send the token from a personal link's fragment as a bearer token, and `Accept-Language: he` "
    "for Hebrew. Answers may gain fields."
)
_REFUSED = (
    "401: a bad link, or a code is needed. 403: not yours. 404: not found. 409: not now. "
    "413: too large. 422: bad input. 429: too many. 500 and 503: try again. "
    "507: the disk is full."
)
# Two models with one name are told apart by their modules. Clients know these by where they were.
_RELEASED_NAMES = {
    "matcher_lambda.api.answers.Saved": "matcher_lambda.api.council.programs.Saved",
    "matcher_lambda.api.program.workspace.Saved": "matcher_lambda.api.program_workspace.Saved",
}
_WORDS = re.compile(r"<any\((.+)\):\w+>")


class _Schemas(WithLimits):
    """A request must have no unknown key, but a client must bear an answer's new ones."""

    def model_schema(self, schema: core_schema.ModelSchema) -> JsonSchemaValue:
        return self._open(super().model_schema(schema))

    def dataclass_schema(self, schema: core_schema.DataclassSchema) -> JsonSchemaValue:
        return self._open(super().dataclass_schema(schema))

    def typed_dict_schema(self, schema: core_schema.TypedDictSchema) -> JsonSchemaValue:
        return self._open(super().typed_dict_schema(schema))

    def normalize_name(self, name: str) -> str:
        return super().normalize_name(_RELEASED_NAMES.get(name, name))

    def field_title_should_be_set(self, schema: object) -> bool:
        return False

    def _open(self, schema: JsonSchemaValue) -> JsonSchemaValue:
        if self.mode == "serialization":
            schema.pop("additionalProperties", None)
        return schema


@cache
def openapi_document() -> bytes:
    app = with_routes()
    endpoints = cast(dict[str, Endpoint], app.view_functions)
    uses = [use for endpoint in endpoints.values() for use in _models_of(endpoint)]
    references, schemas = models_json_schema(
        list(dict.fromkeys([*uses, (Refusal, "serialization")])),
        ref_template="#/components/schemas/{model}",
        schema_generator=_Schemas,
    )
    paths: dict[str, Json] = {}
    for rule in app.url_map.iter_rules():
        [method] = (rule.methods or set()) - {"HEAD", "OPTIONS"}
        for name, path in _addresses(rule):
            operation = _operation(name, path, endpoints[rule.endpoint], references)
            paths.setdefault(path, {})[method.lower()] = operation
    document = {
        "openapi": "3.1.0",
        "info": {"title": "Mechinot Match", "version": VERSION, "description": _ABOUT},
        "paths": paths,
        "components": {
            "schemas": schemas["$defs"],
            "securitySchemes": {"link": {"type": "http", "scheme": "bearer"}},
        },
    }
    return json.dumps(document, indent=1).encode() + b"\n"


def _answer_model(endpoint: Endpoint) -> type[BaseModel] | None:
    return endpoint.answer.model if issubclass(endpoint.answer, Download) else endpoint.answer


def _models_of(endpoint: Endpoint) -> Iterator[Use]:
    if endpoint.body:
        yield endpoint.body, "validation"
    if model := _answer_model(endpoint):
        yield model, "serialization"


def _addresses(rule: Rule) -> Iterator[tuple[str, str]]:
    """Each with a name of its own. A rule that ends in one of several words is one for each."""
    path = re.sub(r"<(\w+)>", r"{\1}", rule.rule)
    if words := _WORDS.search(path):
        for word in re.findall(r"[\w-]+", words[1]):
            yield f"{rule.endpoint}.{word}", path.replace(words[0], word)
    else:
        yield rule.endpoint, path


def _operation(name: str, path: str, endpoint: Endpoint, references: dict[Any, Json]) -> Json:
    def content(use: Use) -> Json:
        return {"application/json": {"schema": references[use]}}

    answer, model = endpoint.answer, _answer_model(endpoint)
    answered = (
        content((model, "serialization")) if model else {cast(Download, answer).content_type: {}}
    )
    operation: Json = {
        "operationId": name,
        "tags": [name.partition(".")[0]],
        "summary": endpoint.__doc__,
        "description": f"Who may call it: {endpoint.permission.description}",
        "security": [{"link": []}] if endpoint.permission.needs_token else [],
        "parameters": list(_parameters(path, endpoint)),
        "responses": {
            str(endpoint.status): {
                "description": inspect.cleandoc(answer.__doc__ or answer.__name__),
                "content": answered,
            },
            "default": {"description": _REFUSED, "content": content((Refusal, "serialization"))},
        },
    }
    if endpoint.body:
        is_required = any(field.is_required() for field in endpoint.body.model_fields.values())
        body = content((endpoint.body, "validation"))
        operation["requestBody"] = {"required": is_required, "content": body}
    return operation


def _parameters(path: str, endpoint: Endpoint) -> Iterator[Json]:
    for blank in re.findall(r"{(\w+)}", path):
        yield {"name": blank, "in": "path", "required": True, "schema": {"type": "string"}}
    if endpoint.query:
        for name, schema in endpoint.query.model_json_schema(schema_generator=WithLimits)[
            "properties"
        ].items():
            yield {"name": name, "in": "query", "schema": schema}

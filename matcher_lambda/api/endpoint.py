"""Turn a typed function into a Flask view. Its annotations say what it reads and answers.

The function's first argument is whoever its permission admits. An argument named `body` or `query`
is read into its model, but only after that.
"""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Concatenate, Generic, TypeVar

from flask import Response, g, request
from pydantic import BaseModel, ConfigDict

from matcher_lambda.api import web
from matcher_lambda.api.sizes import require_within_limits
from matcher_lambda.api.voices import voice_for
from matcher_lambda.formats.documents.json_document import (
    Document,
    parse_json,
    validate,
)
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import NOWHERE
from matcher_lambda.season.notices.outbox import waking_afterwards
from matcher_lambda.wording.voice import speaking

A = TypeVar("A")


class Answer(Document):
    # A Lambda instance builds only the models that its requests need.
    model_config = ConfigDict(defer_build=True, json_schema_serialization_defaults_required=True)

    http_status: ClassVar[int] = 200


class Query(BaseModel):
    """The parameters of an address. Unknown ones are ignored."""


@dataclass(frozen=True)
class Download:
    """The page names the file, since it fetches it with the token. A JSON file has a `model`."""

    content: bytes

    content_type: ClassVar[str]
    model: ClassVar[type[BaseModel] | None] = None
    # Our readers know a file's headings only in the usual words.
    is_read_back: ClassVar[bool] = False


@dataclass(frozen=True)
class Permission(Generic[A]):
    """A decorator. `admit` takes the blanks of the address that it needs, and may refuse."""

    description: str
    admit: Callable[..., A]
    needs_token: bool = True

    def __call__(self, handler: Callable[Concatenate[A, ...], BaseModel | Download]) -> "Endpoint":
        return Endpoint(self, handler)


class Endpoint:
    def __init__(self, permission: Permission[Any], handler: Callable[..., BaseModel | Download]):
        self.__name__, self.__doc__ = handler.__name__, inspect.getdoc(handler)
        self.permission, self._handler = permission, handler
        self._admitted_by = tuple(inspect.signature(permission.admit).parameters)
        annotations = inspect.get_annotations(handler)
        self.body: type[BaseModel] | None = annotations.get("body")
        self.query: type[Query] | None = annotations.get("query")
        self.answer: type[BaseModel] | type[Download] = annotations["return"]
        self.status = self.answer.http_status if issubclass(self.answer, Answer) else 200

    def __call__(self, **arguments: Any) -> Response:
        who = self.permission.admit(**{name: arguments.pop(name) for name in self._admitted_by})
        g.voice = voice_for(who)
        is_read_back = issubclass(self.answer, Download) and self.answer.is_read_back
        with speaking(None if is_read_back else g.voice):
            return self._answer(who, arguments)

    def _answer(self, who: object, arguments: dict[str, Any]) -> Response:
        if self.body:
            arguments["body"] = _read(parse_json(File("", request.get_data() or b"{}")), self.body)
        if self.query:
            arguments["query"] = _read(request.args.to_dict(), self.query)
        with waking_afterwards(web.deployment()):
            return respond(self._handler(who, **arguments), self.status)


def _read(data: object, model: type[BaseModel]) -> BaseModel:
    require_within_limits(data, model)
    return validate(data, model, NOWHERE)


def respond(answer: BaseModel | Download, status: int) -> Response:
    if isinstance(answer, Download):
        headers = {"Content-Disposition": "attachment"}
        return Response(answer.content, content_type=answer.content_type, headers=headers)
    return Response(answer.model_dump_json(), status, mimetype="application/json")

"""Hold a real answer to the OpenAPI document."""

import json
from functools import cache

from jsonschema import Draft202012Validator
from werkzeug.exceptions import HTTPException
from werkzeug.routing import Map, Rule

from matcher_lambda.schemas import schema_of


@cache
def document():
    return json.loads(schema_of("api"))


def operations():
    paths = document()["paths"].items()
    return [(method.upper(), path) for path, methods in paths for method in methods]


@cache
def _router():
    rules = [
        Rule(path.replace("{", "<").replace("}", ">"), methods=[method], endpoint=(method, path))
        for method, path in operations()
    ]
    return Map(rules).bind("")


@cache
def _validator(reference):
    return Draft202012Validator({"$ref": reference, "components": document()["components"]})


def check_answer(method, address, answer):
    """Returns the operation that answered, or None for an address that is no route."""
    try:
        (method, path), _ = _router().match(address.partition("?")[0], method)
    except HTTPException:
        assert answer.status_code in (404, 405), f"{address} is not in the document"
        return None
    responses = document()["paths"][path][method.lower()]["responses"]
    described = responses[str(answer.status_code) if answer.status_code < 400 else "default"]
    if schema := described["content"][answer.mimetype].get("schema"):
        _validator(schema["$ref"]).validate(answer.json)
    return method, path

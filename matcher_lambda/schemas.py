"""The published schemas, made from the same models that read and write the documents. Internal."""

import json
from typing import Literal

from pydantic import BaseModel

from matcher_lambda.formats.documents.market_document import MarketDocument, ProgramDocument
from matcher_lambda.formats.documents.result_document import ResultDocument

SchemaName = Literal["program", "market", "result", "api"]

_MODELS: dict[SchemaName, type[BaseModel]] = {
    "program": ProgramDocument,
    "market": MarketDocument,
    "result": ResultDocument,
}


def schema_of(name: SchemaName) -> bytes:
    """A document's JSON Schema, or the API's OpenAPI document."""
    if name == "api":
        # Imported here, since every command of the command line loads this module.
        from matcher_lambda.api.openapi import openapi_document

        return openapi_document()
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | _MODELS[name].model_json_schema(), indent=1).encode() + b"\n"

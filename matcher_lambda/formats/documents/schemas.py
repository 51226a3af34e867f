"""The published JSON Schemas, made from the same models that read the documents."""

import json
from typing import Literal

from pydantic import BaseModel

from matcher_lambda.formats.documents.market_document import MarketDocument, ProgramDocument
from matcher_lambda.formats.documents.result_document import ResultDocument

SchemaName = Literal["program", "market", "result"]

_MODELS: dict[SchemaName, type[BaseModel]] = {
    "program": ProgramDocument,
    "market": MarketDocument,
    "result": ResultDocument,
}


def schema_of(name: SchemaName) -> bytes:
    dialect = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(dialect | _MODELS[name].model_json_schema(), indent=1).encode() + b"\n"

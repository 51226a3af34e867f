"""A list that may be too large for one answer comes in parts."""

from collections.abc import Iterable
from typing import Annotated, TypeVar

from pydantic import BaseModel, Field

from matcher_lambda.api.endpoint import Query
from matcher_lambda.formats.input import limits

M = TypeVar("M", bound=BaseModel)


class Skipping(Query):
    skip: Annotated[int, Field(ge=0)] = 0


def as_many_as_fit(items: Iterable[M]) -> list[M]:
    shown, size = [], 0
    for own in items:
        if (size := size + len(own.model_dump_json().encode())) > limits.ANSWER_BYTES:
            break
        shown.append(own)
    return shown

"""Several files as one, which is how a browser or the command line posts them."""

from base64 import b64encode
from collections.abc import Mapping
from typing import Annotated

from pydantic import Base64Bytes, Field, StrictStr

from matcher_lambda.formats.documents.json_document import Document, to_json, validate
from matcher_lambda.formats.documents.read_as import ReadAs
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError, Place, error


class _Packed(Document):
    name: StrictStr
    base64: Base64Bytes
    read_as: ReadAs | None = None


class _Bundle(Document):
    files: Annotated[tuple[_Packed, ...], Field(min_length=1)]


def is_bundle(data: object) -> bool:
    return isinstance(data, dict) and "files" in data


def unpacked(data: object, place: Place, limit: int) -> list[tuple[File, ReadAs | None]]:
    """Each file, and how to read it if that was saved beside it."""
    files = validate(data, _Bundle, place).files
    if len(files) > limit:
        raise InputError(error("json_too_many", place.at("files"), limit=limit))
    return [(File(own.name, own.base64), own.read_as) for own in files]


def packed(files: Mapping[File, ReadAs]) -> bytes:
    parts = (
        _Packed(name=file.name, base64=b64encode(file.content), read_as=read_as)
        for file, read_as in files.items()
    )
    return to_json(_Bundle(files=tuple(parts)))

"""What a user has said about how to read a file, kept beside it for every command that reads it."""

from pathlib import Path

from matcher_lambda.formats.documents.json_document import read_document
from matcher_lambda.formats.documents.read_as import AS_FOUND, ReadAs
from matcher_lambda.formats.input.files import File

READ_AS_SUFFIX = ".read-as.json"


def read_as_path(path: Path) -> Path:
    return path.with_name(f"{path.name}{READ_AS_SUFFIX}")


def saved_read_as(path: Path) -> ReadAs:
    beside = read_as_path(path)
    return read_document(File.read(beside), ReadAs) if beside.is_file() else AS_FOUND

"""An input file: its bytes, what kind of file they are, and their text."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.encodings import HEBREW, Encoding, makes_sense, marked_encoding
from matcher_lambda.formats.input.problems import InputError, Place, error


@dataclass(frozen=True, slots=True)
class File:
    name: str
    content: bytes

    @classmethod
    def read(cls, path: Path, limit: int = limits.UPLOAD_BYTES, name: str | None = None) -> "File":
        name = name or path.name
        try:
            if path.stat().st_size > limit:
                megabytes = limit // limits.MEGABYTE
                raise InputError(error("file_too_large", Place(name), megabytes=megabytes))
            return cls(name, path.read_bytes())
        except FileNotFoundError:
            raise InputError(error("file_missing", Place(str(path)))) from None
        except OSError as failure:
            reason = failure.strerror or type(failure).__name__
            raise InputError(error("file_unreadable", Place(str(path)), reason=reason)) from None

    @property
    def place(self) -> Place:
        return Place(self.name or None)

    @property
    def is_json(self) -> bool:
        start = self.content[:4096].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n")
        return start[:1] == b"{" or self.name.lower().endswith(".json")

    def encoding(self, code_pages: Sequence[Encoding] = (HEBREW,)) -> str:
        """What the file is marked as, or else UTF-8, or the first code page that makes sense."""
        if marked := marked_encoding(self.content):
            return marked
        try:
            self.content.decode()
        except UnicodeDecodeError:
            return next((page for page in code_pages if makes_sense(self.content, page)), "utf-8")
        return "utf-8"

    def text(self, encoding: str | None = None) -> str:
        try:
            text = self.content.decode(encoding or self.encoding()).lstrip("\ufeff")
        except UnicodeDecodeError as failure:
            line = self.content.count(b"\n", 0, failure.start) + 1
            raise InputError(error("encoding", self.place, line=line)) from None
        if "\x00" in text:
            raise InputError(error("not_text", self.place))
        if not text or text.isspace():
            raise InputError(error("file_empty", self.place))
        return text

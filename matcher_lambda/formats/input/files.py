"""An input file: its bytes, what kind of file they are, and their text."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError, Place, error

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORD = re.compile(r"(?:[^\W\d_]|[\u05b0-\u05c7])+")
# A Hebrew word has a final letter only at its end, and no vowel point at its start.
_HEBREW_WORD = re.compile(r"(?![\u05b0-\u05c7])(?:(?![ךםןףץ])[א-ת\u05b0-\u05c7])*[ךםןףץ]?")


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

    def text(self) -> str:
        """Decode UTF-8, UTF-16 or Windows-1255. No byte is ever replaced or dropped."""
        encoding = self._marked_encoding()
        try:
            text = self.content.decode(encoding or "utf-8").lstrip("\ufeff")
        except UnicodeDecodeError as failure:
            hebrew = None if encoding else _as_hebrew(self.content)
            if hebrew is None:
                line = self.content.count(b"\n", 0, failure.start) + 1
                raise InputError(error("encoding", self.place, line=line)) from None
            text = hebrew
        if "\x00" in text:
            raise InputError(error("not_text", self.place))
        if not text or text.isspace():
            raise InputError(error("file_empty", self.place))
        return text

    def _marked_encoding(self) -> str | None:
        for mark, encoding in _BYTE_ORDER_MARKS:
            if self.content.startswith(mark):
                return encoding
        # Unmarked UTF-16 gives itself away by the zero half of each digit and separator.
        start = self.content[:2000]
        even, odd = start[0::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 10 and min(even, odd) == 0:
            return "utf-16-le" if odd else "utf-16-be"
        return None


def _as_hebrew(content: bytes) -> str | None:
    """The text in Windows-1255, unless that gives nonsense, as another code page would."""
    try:
        text = content.decode("cp1255")
    except UnicodeDecodeError:
        return None
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    sensible = sum(_HEBREW_WORD.fullmatch(word) is not None for word in words)
    return text if sensible >= 0.9 * len(words) else None

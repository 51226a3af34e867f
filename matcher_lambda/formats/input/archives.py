"""Unpack a zip that is one of ours: an audit bundle or a backup."""

import io
from collections.abc import Collection, Iterator, Mapping
from zipfile import ZipFile

from matcher_lambda.formats.input import limits


class DamagedZipError(Exception):
    """It cannot be unpacked, or holds a name twice."""


def unzipped(content: bytes, only: Collection[str]) -> dict[str, bytes] | None:
    """These of the zip's files by name, or None if it is damaged or they are oversize."""
    try:
        members = Members(content)
        wanted = [name for name in members if name in only]
        is_within = sum(map(members.size_of, wanted)) <= limits.MARKET_BYTES
        return {name: members[name] for name in wanted} if is_within else None
    except DamagedZipError:
        return None


class Members(Mapping[str, bytes]):
    """A zip's files by name, each unpacked only when it is read."""

    def __init__(self, content: bytes):
        try:
            self._archive = ZipFile(io.BytesIO(content))
        except Exception:  # zipfile and each of its decompressors fail in ways of their own
            raise DamagedZipError from None
        files = [member for member in self._archive.infolist() if not member.is_dir()]
        self._members = {member.filename: member for member in files}
        self._size = len(content)
        if len(self._members) < len(files):
            raise DamagedZipError

    @property
    def is_bomb(self) -> bool:
        """zipfile never inflates a member past its declared size."""
        members = self._members.values()
        unpacked, packed = (
            sum(getattr(m, size) for m in members) for size in ("file_size", "compress_size")
        )
        sizes = [
            (unpacked, min(packed, self._size)),
            *((m.file_size, m.compress_size) for m in members),
        ]
        return any(
            size > max(limits.ANY_PACKING_BYTES, limits.PACKING * own) for size, own in sizes
        )

    def size_of(self, name: str) -> int:
        return self._members[name].file_size

    def __getitem__(self, name: str) -> bytes:
        member = self._members[name]
        try:
            return self._archive.read(member)
        except Exception:
            raise DamagedZipError from None

    def __contains__(self, name: object) -> bool:
        return name in self._members

    def __iter__(self) -> Iterator[str]:
        return iter(self._members)

    def __len__(self) -> int:
        return len(self._members)

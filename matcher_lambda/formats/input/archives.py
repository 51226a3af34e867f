"""Unpack a zip that is one of ours: an audit bundle or a backup."""

import io
from collections.abc import Collection
from zipfile import ZipFile

from matcher_lambda.formats.input import limits


def unzipped(content: bytes, only: Collection[str] | None = None) -> dict[str, bytes] | None:
    """The zip's files by name, or None if it is damaged, is oversize, or holds a name twice."""
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            files = [member for member in archive.infolist() if not member.is_dir()]
            if len({member.filename for member in files}) < len(files):
                return None
            wanted = [member for member in files if only is None or member.filename in only]
            # zipfile never inflates a member past its declared size.
            if sum(member.file_size for member in wanted) > limits.MARKET_BYTES:
                return None
            return {member.filename: archive.read(member) for member in wanted}
    except Exception:  # zipfile and each of its decompressors fail in ways of their own
        return None

"""What a folder holds."""

from collections.abc import Iterator
from pathlib import Path

_STRAY_NAMES = frozenset({"thumbs.db", "desktop.ini", "__macosx", "icon\r"})


def contents_of(folder: Path) -> Iterator[Path]:
    """The folder's entries, without the lock and index files of Excel, Windows and macOS."""
    for path in sorted(folder.iterdir()):
        if not path.name.startswith((".", "~$")) and path.name.lower() not in _STRAY_NAMES:
            yield path

"""The site's scripts, styles and images, under one fingerprint so that they cache for ever."""

import posixpath
import re
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

_HERE = Path(__file__).parent
# A candidate's phone does not load the styles from this file on.
_FIRST_FOR_STAFF = "08"
_IMPORT = re.compile(r'from "(\.[^"]+)"')
# Only one that begins its line, where it cannot be inside a text. No phone needs to load them.
_COMMENT = re.compile(rb"^ *(?://[^\n]*|/\*.*?\*/)", re.MULTILINE | re.DOTALL)
_LATER_IMPORT = re.compile(r'import\("(\.[^"]+)"')


@cache
def assets() -> dict[str, bytes]:
    """Each asset by its path.

    The files in `styles/` make two stylesheets, in order of name. Each in `styles/apart/` is one.
    """
    paths = [*_HERE.glob("scripts/**/*.js"), *_HERE.glob("images/*.svg")]
    found = {path.relative_to(_HERE).as_posix(): path.read_bytes() for path in sorted(paths)}
    charts = files("matcher_lambda.wording") / "templates" / "charts.css"
    styles = sorted(_HERE.glob("styles/*.css"))
    public = [path for path in styles if path.name < _FIRST_FOR_STAFF]
    sheets: dict[str, Sequence[Traversable]]
    sheets = {"site.css": public, "staff.css": [*styles[len(public) :], charts]}
    sheets |= {path.name: [path] for path in sorted(_HERE.glob("styles/apart/*.css"))}
    found |= {name: b"\n".join(own.read_bytes() for own in sheets[name]) for name in sheets}
    return {path: _COMMENT.sub(_its_line_ends, content) for path, content in found.items()}


def _its_line_ends(comment: re.Match[bytes]) -> bytes:
    """So that a browser's error names the line of the source."""
    return b"\n" * comment[0].count(b"\n")


@cache
def fingerprint() -> str:
    """One for the whole folder, since modules import each other by relative paths."""
    digest = sha256()
    for path, content in assets().items():
        digest.update(f"{path} {len(content)} ".encode() + content)
    return digest.hexdigest()[:12]


@cache
def imported_by(path: str) -> tuple[str, ...]:
    """All the modules that a script needs, nearest first, for its page to ask for at once."""
    found = [path]
    for module in found:
        source = assets()[module].decode()
        # What a page's own script imports later is needed at once too.
        named = _IMPORT.findall(source) + (_LATER_IMPORT.findall(source) if module == path else [])
        own = (posixpath.normpath(posixpath.join(module, "..", name)) for name in named)
        found += [name for name in dict.fromkeys(own) if name not in found]
    return tuple(found[1:])

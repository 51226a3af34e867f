"""The one translation catalogue, for pages, API answers and the command line. Internal.

`catalogue/<area>.toml` holds each message in every language, side by side; its key is
`<area>.<name>`. A large area is a folder of such files.

A message has `{named}` blanks, and `<name>_one` replaces it when `count` is 1.
While a season's `Voice` is speaking, its words take the place of the catalogue's.
"""

import re
import tomllib
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.resources import files
from typing import TYPE_CHECKING, get_args

from matcher_lambda.wording.voice import Direction, added_language, current_voice, speaking
from matcher_lambda.wording.voice import Language as Language

if TYPE_CHECKING:
    from jinja2 import Environment

LANGUAGES: tuple[Language, ...] = get_args(Language)
DIRECTIONS: Mapping[Language, Direction] = {"he": "rtl", "en": "ltr"}

_FIRST_STRONG_ISOLATE, _END_ISOLATE = "\u2068", "\u2069"
# A prefix such as "ב" takes a maqaf before a number or a Latin name, but not before a Hebrew word.
_NEEDLESS_MAQAF = re.compile(f"־(?={_FIRST_STRONG_ISOLATE}[א-ת])")


@cache
def area(name: str) -> Mapping[str, Mapping[Language, str]]:
    """Each message's name, and its text in each language."""
    catalogue = files(__name__) / "catalogue"
    parts = (
        (catalogue / name).iterdir()
        if (catalogue / name).is_dir()
        else [catalogue / f"{name}.toml"]
    )
    return tomllib.loads("\n".join(part.read_text("utf-8") for part in sorted(parts, key=str)))


def texts_of(key: str) -> Mapping[Language, str]:
    area_name, name = key.split(".")
    return area(area_name)[name]


def say(key: str, language: Language = "en", /, **values: object) -> str:
    """The message with its blanks filled."""
    area_name, name = key.split(".")
    if values.get("count") == 1 and f"{name}_one" in area(area_name):
        key = f"{key}_one"
    voice = current_voice()
    text = voice.text(key, language) if voice else texts_of(key)[language]
    blanks = {blank: _fill(value, language) for blank, value in values.items()}
    return _NEEDLESS_MAQAF.sub("", text.format_map(blanks))


def value_label(value: str, language: Language) -> str:
    """A population's value as its reader says it. The genders are stored in English."""
    return say(f"site.{value}", language) if value in ("male", "female") else value


def membership_label(value: str | bool | None, language: Language) -> str | None:
    if isinstance(value, bool):
        return say("sheet.yes" if value else "sheet.no", language)
    return value and value_label(value, language)


def in_every_language(key: str) -> dict[Language, str]:
    """As it is shipped, whatever a season calls it."""
    with speaking(None):
        return {language: say(key, language) for language in LANGUAGES}


def render(template: str, language: Language, **values: object) -> str:
    """One of the HTML files in `templates/`. Values are escaped."""
    page = _templates().get_template(template)
    words = {
        "t": lambda key, **blanks: say(key, language, **blanks),
        "value_label": lambda value: value_label(value, language),
    }
    added = added_language()
    code, direction = (added.code, added.direction) if added else (language, DIRECTIONS[language])
    return page.render(language=code, direction=direction, **words, **values)


@cache
def _templates() -> "Environment":
    from jinja2 import Environment, PackageLoader, StrictUndefined  # most commands need none

    loader = PackageLoader(__name__)
    return Environment(
        loader=loader,
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        auto_reload=False,
    )


def messages_of(areas: Iterable[str], language: Language) -> dict[str, str]:
    """The unfilled messages of these areas, by key, for a page's scripts."""
    return {f"{a}.{name}": texts[language] for a in areas for name, texts in area(a).items()}


def _fill(value: object, language: Language) -> str:
    if isinstance(value, int):
        return f"{value:,}"
    # Without isolation, a Latin name or an id would scramble the Hebrew sentence around it.
    if DIRECTIONS[language] == "rtl" or added_language():
        return f"{_FIRST_STRONG_ISOLATE}{value}{_END_ISOLATE}"
    return str(value)

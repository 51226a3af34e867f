"""A season's wording: the catalogue, under a preset, under the council's nouns and rewordings."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib.resources import files
from typing import Any, Literal

from matcher_lambda.wording import DIRECTIONS, Language, texts_of
from matcher_lambda.wording.nouns import OURS, Noun, NounName, Nouns, phrases, with_nouns
from matcher_lambda.wording.readers import areas
from matcher_lambda.wording.voice import Tongue, Voice

Preset = Literal["mechinot", "schools", "projects"]
USUAL_PRESET: Preset = "mechinot"

_BLANK = re.compile(r"\{([a-z_0-9]+)\}")
_ABOUT_FILES = ("problem", "account", "advice")


@dataclass(frozen=True)
class Misfit:
    """How a text's blanks differ from those of its message. The last is a brace outside any."""

    missing: list[str]
    unknown: list[str]
    has_stray_brace: bool


def misfit(key: str, text: str) -> Misfit | None:
    """A text for a count of 1 may give the number or not."""
    needed, given = set(_BLANK.findall(texts_of(key)["en"])), set(re.findall(r"\{(\w+)\}", text))
    free = {"count"} if key.endswith("_one") else set()
    is_stray = bool(re.search("[{}]", re.sub(r"\{\w+\}", "", text)))
    found = Misfit(sorted(needed - given - free), sorted(given - needed - free), is_stray)
    return found if found.missing or found.unknown or is_stray else None


@cache
def _preset(name: Preset) -> dict[str, Any]:
    if name == USUAL_PRESET:
        return {}
    return tomllib.loads((files(__package__) / "presets" / f"{name}.toml").read_text("utf-8"))


def nouns_of(preset: Preset, language: Language) -> dict[NounName, Noun]:
    own = _preset(preset).get("nouns", {})
    return {
        name: Noun(*own[name][language]) if language in own.get(name, ()) else ours
        for name, ours in OURS[language].items()
    }


@dataclass(frozen=True)
class Wording:
    """`messages` are the council's own, by the language's code and then by key."""

    preset: Preset = USUAL_PRESET
    nouns: Mapping[Language, Nouns] = field(default_factory=dict)
    messages: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @cached_property
    def _other_nouns(self) -> dict[Language, Nouns]:
        def others(language: Language) -> Nouns:
            nouns = nouns_of(self.preset, language) | dict(self.nouns.get(language, {}))
            return {name: noun for name, noun in nouns.items() if noun != OURS[language][name]}

        return {language: others(language) for language in OURS}

    def usual(self, key: str, language: Language) -> str:
        """The message before any rewording."""
        area_name, name = key.split(".")
        if area_name in areas("fixed"):
            return texts_of(key)[language]
        texts = _preset(self.preset).get(area_name, {}).get(name, {})
        others, is_of_file = self._other_nouns[language], area_name in _ABOUT_FILES
        return with_nouns({**texts_of(key), **texts}, language, others, keeps_quoted=is_of_file)

    def phrases(self, language: Language) -> dict[str, str]:
        """The nouns for the staff's manual, which is not in the catalogue."""
        return phrases(language, self._other_nouns[language])

    def own(self, key: str, code: str) -> str | None:
        """A later version may change a message's blanks, and then the council's text is unfit."""
        text = self.messages.get(code, {}).get(key)
        return None if text is None or misfit(key, text) else text

    def text(self, key: str, language: Language) -> str:
        return self.own(key, language) or self.usual(key, language)

    def voice(self, added: Tongue | None = None) -> Voice:
        def text(key: str, language: Language) -> str:
            if key.partition(".")[0] in areas("fixed") + areas("fixed_in_files"):
                return texts_of(key)[language]
            if added is None:
                return self.text(key, language)
            return self.own(key, added.code) or _standing_in(self.text(key, added.fallback), added)

        return Voice(text, added)


def _standing_in(text: str, added: Tongue) -> str:
    """A sentence that runs the other way is isolated, or its full stop would jump."""
    if DIRECTIONS[added.fallback] == added.direction or " " not in text:
        return text
    return "\n".join(f"\u2068{line}\u2069" for line in text.split("\n"))

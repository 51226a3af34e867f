"""What the words in a spreadsheet mean, in Hebrew and English. They are in `vocabulary.toml`."""

import re
import tomllib
from collections.abc import Iterable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal

from matcher_lambda.formats.input.text import fold, words_of
from matcher_lambda.wording import Language, say, value_label

STANDARD_ATTRIBUTES = ("gender", "school", "city", "region")

_PUNCTUATION = re.compile(r"[.:*_#?]")
_HINT = re.compile(r"\s*\(.*\)[\s*:?]*$")
# The letters that Hebrew joins to the front of a word: the, in, to, from, and, that.
_PREFIX = re.compile(r"[ושמ]?[בלמ]?ה?")
_NO_MARK = re.compile(r"[\d@]|.{30}")
_NUMBERING = re.compile(r"^Q?\d{1,2}[.)]\s*(?=\D)")
_LONGEST_HEADING = 300
_GERSHAYIM = ('"', "״", "”", "''", "")


def label_key(label: str) -> str:
    """A key shared by labels that differ only in case, spacing or punctuation."""
    return fold(_PUNCTUATION.sub(" ", label))


def without_hint(label: str) -> str:
    """The label without a question's number, or a closing remark as in "Ranking (1 is best)"."""
    return _HINT.sub("", _NUMBERING.sub("", label))


@cache
def _sections() -> dict[str, dict[str, list[str]]]:
    return tomllib.loads((files(__package__) / "vocabulary.toml").read_text("utf-8"))


def _section(section: str) -> dict[str, list[str]]:
    return _sections()[section]


@cache
def _meanings(section: str) -> dict[str, str]:
    return {label_key(w): meaning for meaning, words in _section(section).items() for w in words}


@lru_cache(maxsize=65536)
def look_up(section: str, text: str) -> str | None:
    """The entry of this section of the vocabulary that lists the whole text."""
    return _meanings(section).get(label_key(text))


def heading_of(label: str) -> str | None:
    """Which standard heading this is."""
    return look_up("headings", without_hint(label))


def mark_of(text: str) -> str | None:
    # This runs on every cell, and most are too unlike a mark to be worth folding.
    return None if _NO_MARK.search(text) else look_up("marks", text)


@cache
def _dittos() -> frozenset[str]:
    words = _section("marks")["ditto"]
    return frozenset(word.casefold().replace('"', mark) for word in words for mark in _GERSHAYIM)


def is_ditto_word(text: str) -> bool:
    """This runs on every cell, so it saves time by not folding the text."""
    return text.casefold().rstrip(".") in _dittos()


@cache
def _phrases(keyword: str) -> list[tuple[str, ...]]:
    return [words_of(phrase) for phrase in _section("keywords")[keyword]]


def _is_form_of(word: str, stem: str) -> bool:
    return word.endswith(stem) and _PREFIX.fullmatch(word.removesuffix(stem)) is not None


@lru_cache(maxsize=65536)
def words_besides(keyword: str, text: str) -> tuple[str, ...] | None:
    """The text's other words, or None if it holds no phrase of this keyword."""
    words, taken = words_of(text[:_LONGEST_HEADING]), set[int]()
    joined = " ".join(words)
    for phrase in _phrases(keyword):
        for start in range(len(words) - len(phrase) + 1) if phrase[0] in joined else ():
            if all(map(_is_form_of, words[start:], phrase)):
                taken.update(range(start, start + len(phrase)))
    return tuple(word for at, word in enumerate(words) if at not in taken) if taken else None


def mentions(keyword: str, text: str) -> bool:
    return words_besides(keyword, text) is not None


def telling_words(words: Iterable[str]) -> list[str]:
    """The words without fillers such as "what" and "your", which only make a sentence."""
    return [word for word in words if words_besides("filler", word) != ()]


def says_only(keyword: str, label: str) -> bool:
    """Whether a heading holds the keyword and only fillers, as "What is your school?" does."""
    others = words_besides(keyword, without_hint(label).replace("'s", "").replace("’s", ""))
    return others is not None and not telling_words(others)


def attribute_key(label: str) -> str:
    """A key shared by all names of one attribute or population, such as "City" and "יישוב"."""
    return look_up("attributes", label) or label_key(label)


def standard_attribute(label: str) -> str | None:
    """The standard attribute that a heading asks for, in however many words."""
    said = (name for name in ("gender", "school", "region", "city") if says_only(name, label))
    return look_up("attributes", label) or (None if is_private(label) else next(said, None))


def attribute_named(label: str, attributes: Iterable[str]) -> str | None:
    """The roster attribute that a population or a column is named like."""
    by_key = {attribute_key(name): name for name in reversed(list(attributes))}
    if attribute_key(label) in by_key:
        return by_key[attribute_key(label)]
    gist = _gist(label)
    return next((name for name in by_key.values() if gist and _gist(name) == gist), None)


def _gist(label: str) -> str:
    """A key shared by "Musician", "Musician (yes/no)" and "Are you a musician?"."""
    return standard_attribute(label) or " ".join(telling_words(words_of(without_hint(label))))


def attribute_label(attribute: str, language: Language) -> str:
    is_standard = attribute in STANDARD_ATTRIBUTES
    return say(f"site.attribute_{attribute}", language) if is_standard else attribute


def population_label(name: str, value: str | None, language: Language) -> str:
    """A population as its reader says it, although the standard ones are stored in English."""
    label = attribute_label(name, language) if language != "en" else name
    return label if value is None else f"{label} = {value_label(value, language)}"


def gender_words() -> list[str]:
    return [word for words in _section("genders").values() for word in words]


def gender_of(word: str) -> str:
    """`male` or `female` for their usual words. Any other word stays as it is."""
    return look_up("genders", word) or word


def own_contact(heading: str) -> Literal["phone", "parent_email"] | None:
    """Which of the details that registration asks for a heading asks for, if it is one."""
    words = " ".join(words_of(heading.replace("'s", "").replace("’s", "")))
    if (others := words_besides("phone", words)) is not None:
        rest = words_besides("own", " ".join(others))
        is_own = not telling_words(others if rest is None else rest) and "home" not in others
        return "phone" if is_own else None
    others = words_besides("parent", " ".join(words_besides("email", words) or ()))
    left = (word for word in telling_words(others or ()) if not mentions("details", word))
    is_parents = others is not None and all(map(str.isdigit, left))
    return "parent_email" if is_parents else None


def is_contact(heading: str) -> bool:
    """Whether a heading asks for a phone or an address, and for nothing else that is private."""
    kinds = {kind for word, kind in _meanings("private").items() if word in label_key(heading)}
    return kinds <= {"phone", "address"} if kinds else mark_of(heading) == "phone"


@lru_cache(maxsize=4096)
def is_private(heading: str) -> bool:
    is_listed = any(word in label_key(heading) for word in _meanings("private"))
    is_personal = any(mentions(keyword, heading) for keyword in ("name", "id"))
    is_relatives = is_personal and mentions("somebody_else", heading)
    return mark_of(heading) in ("private", "phone") or is_listed or is_relatives

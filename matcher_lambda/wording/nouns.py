"""Put other nouns in the catalogue's sentences. The catalogue needs no marks for this.

A Hebrew noun must have the gender of ours, since the words around it stay as they are.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import product
from typing import Literal, NamedTuple, get_args

from matcher_lambda.wording import Language

NounName = Literal["program", "candidate", "council", "seat", "institution"]
NOUN_NAMES: tuple[NounName, ...] = get_args(NounName)


class Noun(NamedTuple):
    """Only a Hebrew candidate has a `feminine`. Two Hebrew words are a construct: בית ספר."""

    one: str
    many: str
    feminine: str = ""


Nouns = Mapping[NounName, Noun]

OURS: Mapping[Language, Nouns] = {
    "en": {name: Noun(name, f"{name}s") for name in NOUN_NAMES},
    "he": {
        "program": Noun("מכינה", "מכינות"),
        "candidate": Noun("מועמד", "מועמדים", "מועמדת"),
        "council": Noun("מועצה", "מועצות"),
        "seat": Noun("מקום", "מקומות"),
        "institution": Noun("מוסד", "מוסדות"),
    },
}

# A blank, a command, or the name of a sheet.
_KEPT = r"\{\w+\}|`[^`]*`|spreadsheet program|(?:Candidates|Programs) sheet|גיליון ה?מועמדים"
# In a message about a file, what is quoted is a heading or a key.
_QUOTED = r'|"[^"]*"'
_ENGLISH = (
    rf"\b(?P<article>[Aa]n? )?(?:gap-year )?(?P<noun>(?i:{'|'.join(NOUN_NAMES)}))"
    r"(?:(?P<many>s)\b(?P<owns>'(?!\w))?|\b)"
)
# מועמדות alone is an application.
_HEBREW_FORMS: Mapping[str, tuple[NounName, str]] = {
    "מועמדים ומועמדות": ("candidate", "many"),
    "מועמד/ת": ("candidate", "either"),
    "חניכים": ("candidate", "many"),
    "מכינת": ("program", "construct"),
    "מועצת": ("council", "construct"),
    **{
        word: (name, form)
        for name, noun in OURS["he"].items()
        for form, word in noun._asdict().items()
        if word
    },
}
_HEBREW = (
    r"(?<![א-ת])(?P<prefix>ו?(?:כש|ש)?[בלכמ]??)(?P<the>ה?)"
    rf"(?P<word>{'|'.join(_HEBREW_FORMS)})(?![א-ת])"
)
# Most messages have no noun, and this is much quicker to look for.
_STEMS = re.compile("|".join([*NOUN_NAMES, *_HEBREW_FORMS]))
_SAYS_AN = re.compile(r"(?i)(?!uni|us[eu]|eu|one)[aeiou]|hour|hono")
# מקום is also a location, which the English sentence tells apart. במקום is also "instead".
_OF_A_SEAT = re.compile(r"(?i)\bseats?\b|\b(?:a|no|your|their|sure) place\b")
_SWALLOWING = ("ב", "ל", "כ")
_POINTED_AT = re.compile(r" (?:הז[וה]|הזאת|האלה|של)")


def with_nouns(
    texts: Mapping[Language, str], language: Language, nouns: Nouns, *, keeps_quoted: bool = False
) -> str:
    """The message in this language. `nouns` holds only those that are not ours."""
    if not nouns or not _STEMS.search(texts[language].lower()):
        return texts[language]

    def swap(found: re.Match[str]) -> str:
        return _english(found, nouns) if language == "en" else _hebrew(found, nouns, texts["en"])

    return _each_noun(texts[language], language, swap, _KEPT + _QUOTED * keeps_quoted)


def phrases(language: Language, nouns: Nouns) -> dict[str, str]:
    """Every phrase that `by_phrases` can find and these nouns change, by its key."""
    if language == "en":
        articles, endings = ("", "a ", "an ", "A ", "An "), ("", "s", "s'")
        words = (*NOUN_NAMES, *map(str.capitalize, NOUN_NAMES))
        every = [(own, False) for own in map("".join, product(articles, words, endings))]
    else:
        every = list(_hebrew_phrases())
    definite = " ".join(f"the {name} the {name}s" for name in NOUN_NAMES)
    said = {}
    for phrase, is_definite in every:
        texts: dict[Language, str] = {"en": definite if is_definite else "a seat", language: phrase}
        if (own := with_nouns(texts, language, nouns)) != phrase:
            said[_key(phrase, is_definite)] = own
    return said


def by_phrases(
    texts: Mapping[Language, str], language: Language, swap: Callable[[str, str], str]
) -> str:
    """For a text outside the catalogue. `swap` gets each phrase's key, and the phrase."""

    def one(found: re.Match[str]) -> str:
        if language == "en":
            return swap(_key(found[0], False), found[0])
        name, prefix = _HEBREW_FORMS[found["word"]][0], found["prefix"]
        if name == "seat" and not _is_a_seat(found, texts["en"]):
            return found[0]
        # Only the letter next to the noun can change it.
        before = prefix if found["the"] or prefix == "ו" else prefix[:-1]
        phrase = found[0].removeprefix(before)
        is_definite = phrase.startswith(_SWALLOWING) and _is_definite(found, name, texts["en"])
        return before + swap(_key(phrase, is_definite), phrase)

    return _each_noun(texts[language], language, one, _KEPT)


def _hebrew_phrases() -> Iterator[tuple[str, bool]]:
    for letter, word in product(("", "ה", "מ", "ש", *_SWALLOWING), _HEBREW_FORMS):
        yield letter + word, False
        if letter in _SWALLOWING:
            yield letter + word, True


def _key(phrase: str, is_definite: bool) -> str:
    """No message has such a key."""
    return f"{'=' if is_definite else '~'}{phrase}"


def _each_noun(
    text: str, language: Language, swap: Callable[[re.Match[str]], str], kept: str
) -> str:
    pattern = f"(?P<kept>{kept})|{_ENGLISH if language == 'en' else _HEBREW}"
    return re.sub(pattern, lambda found: found[0] if found["kept"] else swap(found), text)


def _english(found: re.Match[str], nouns: Nouns) -> str:
    noun = next((own for name, own in nouns.items() if name == found["noun"].lower()), None)
    if noun is None:
        return found[0]
    word = noun.many if found["many"] else noun.one
    if found["noun"][0].isupper():
        word = word[0].upper() + word[1:]
    if found["owns"]:
        word += "'" if word.endswith("s") else "'s"
    if article := found["article"]:
        return f"{article[0]}{'n' if _SAYS_AN.match(word) else ''} {word}"
    return word


def _hebrew(found: re.Match[str], nouns: Nouns, english: str) -> str:
    name, form = _HEBREW_FORMS[found["word"]]
    prefix, the = found["prefix"], found["the"]
    if name not in nouns or (name == "seat" and not _is_a_seat(found, english)):
        return found[0]
    first, space, rest = _in_form(nouns[name], form).partition(" ")
    if rest:
        is_hidden = prefix.endswith(_SWALLOWING) and _is_definite(found, name, english)
        rest, the = f"ה{rest}" if the or is_hidden else rest, ""
    # ועדה, but הוועדה.
    doubled = "ו" if (prefix + the) not in ("", "ו") and re.match("ו[^ו]", first) else ""
    return f"{prefix}{the}{doubled}{first}{space}{rest}"


def _in_form(noun: Noun, form: str) -> str:
    feminine = noun.feminine or noun.one
    if form == "either" and feminine != noun.one:
        return f"{noun.one}/{feminine.removeprefix(noun.one)}"
    if form == "construct" and " " not in noun.one:
        return re.sub("ה$", "ת", noun.one)
    return {"many": noun.many, "feminine": feminine}.get(form, noun.one)


def _is_a_seat(found: re.Match[str], english: str) -> bool:
    return bool(_OF_A_SEAT.search(english)) and not found[0].endswith("במקום")


def _is_definite(found: re.Match[str], name: NounName, english: str) -> bool:
    """ב, ל and כ swallow the article, which a noun of two words must show again."""
    if name == "council" or _POINTED_AT.match(found.string, found.end()):
        return True
    ending = "s" if _HEBREW_FORMS[found["word"]][1] == "many" else ""
    return bool(re.search(rf"(?i)\b(?:the|this|that|your) {name}{ending}\b", english))

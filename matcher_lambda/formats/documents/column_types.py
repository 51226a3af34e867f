"""Whether a column holds yes and no or values, and what each of its cells then says.

This one rule serves rosters, reports, pastes, and the text that a season has stored.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from matcher_lambda.formats.documents.market_document import Membership
from matcher_lambda.formats.input.text import fold, usual_digits, words_of
from matcher_lambda.formats.input.vocabulary import look_up, mark_of, mentions

MembershipType = Literal["yes_no", "values"]
# Why a column may have been read against its author's wish.
Doubt = Literal["x_is_no", "x_is_yes", "not_yes_or_no", "negated_value"]

_PAIRS = ({"t": "yes", "f": "no"}, {"x": "x", "o": "no"}, {"v": "tick", "o": "no"})
_DASHES = "-‐‑‒–—―−־_ "
_PUNCTUATION = _DASHES + ".,;:?/\\'\"״׳`“”()[]"


@dataclass(frozen=True)
class TypedColumn:
    """A column's type, and the meaning of each text in it.

    `says` maps each text to True, False, a value, or None for nothing. `type` is None if the column
    holds nothing. `doubt` says why the text `doubted` may have been misread.
    """

    type: MembershipType | None
    says: Mapping[str, Membership]
    doubt: Doubt | None = None
    doubted: str = ""


@lru_cache(maxsize=65536)
def answer_kind(text: str) -> str | None:
    """Which kind of answer the text is: yes, tick, x, cross or no. None if it is no answer."""
    if text == "*":
        return "yes"
    plain = usual_digits(text).replace("\ufe0f", "").rstrip("!")
    return None if "?" in text else look_up("answers", plain)


def answer_of(text: str) -> bool | None:
    """A lone cell as yes or no, or None if it is neither."""
    kind = "no" if is_dash(text) else answer_kind(text)
    return None if kind is None else kind not in ("no", "cross")


def is_a_word(text: str) -> bool:
    """Whether a filler or a ditto mark could also be a name, as Blank, Na and Same could."""
    return text.isascii() and text.isalpha()


def is_dash(text: str) -> bool:
    return not text.strip(_DASHES)


def is_nothing(text: str) -> bool:
    """Whether the text only fills a cell, as a dash or "N/A" does."""
    return not text.strip(_PUNCTUATION) or mark_of(text) == "nothing"


def is_placeholder(text: str) -> bool:
    """Whether the text is a filler in place of a person's, program's or institution's name."""
    is_marked = mark_of(text) in ("none", "no_institution") or text == "0"
    is_no = answer_kind(text) == "no" and len(fold(text)) > 1
    return is_marked or is_no or is_nothing(text) or not any(map(str.isalnum, text))


def type_column(
    texts: Collection[str], *, has_blanks: bool = False, declared: MembershipType | None = None
) -> TypedColumn:
    """In a column that is `declared` yes/no, a text that is neither is left out of `says`."""
    says: dict[str, Membership] = {}
    for text in texts:
        if mark_of(text) == "none":
            says[text] = False
        elif is_nothing(text) or (mark_of(text) == "ditto" and not is_a_word(text)):
            says[text] = None
    kinds = {text: answer_kind(text) for text in texts if text not in says}
    if declared != "values" and not all(kinds.values()):
        kinds = _as_pair(kinds) or kinds
    if declared == "yes_no" or (declared is None and kinds and all(kinds.values())):
        # Among answers, a dash and "אין" say no, where "N/A" still says nothing.
        says |= {text: False for text in says if answer_of(text) is False}
        return _yes_or_no({t: kind for t, kind in kinds.items() if kind}, says, has_blanks)
    if not kinds:
        return TypedColumn(declared, says)
    return _values(kinds, says, is_declared=declared is not None)


def _as_pair(kinds: Mapping[str, str | None]) -> dict[str, str | None] | None:
    """Recognise two texts that mean yes and no only as a pair.

    Examples are T and F, or "Yes, I play" and "No, I do not".
    """
    keys = {fold(text) for text in kinds}
    for pair in _PAIRS:
        if next(iter(pair)) in keys <= pair.keys():
            return {text: pair[fold(text)] for text in kinds}
    if len(kinds) > 2:
        return None
    worded = {text: _answer_within(text) for text in kinds}
    return worded if set(worded.values()) == {"yes", "no"} else None


def _answer_within(text: str) -> str | None:
    words = [word for word in words_of(text) if not word.isdigit()]
    return answer_kind(words[0]) if words and len(words[0]) > 1 and "?" not in text else None


def _yes_or_no(
    kinds: Mapping[str, str], others: Mapping[str, Membership], has_blanks: bool
) -> TypedColumn:
    present = set(kinds.values())
    yeses = {"yes", "tick"}
    if "tick" not in present:
        yeses |= {"x"} if "yes" in present else {"x", "cross"}
    says = {**others, **{text: kind in yeses for text, kind in kinds.items()}}
    for text, kind in sorted(kinds.items()):
        if kind in ("x", "cross") and not says[text] and has_blanks:
            return TypedColumn("yes_no", says, "x_is_no", text)
        is_odd = kind == "cross" or (kind == "x" and "yes" in present and "no" not in present)
        if is_odd and says[text]:
            return TypedColumn("yes_no", says, "x_is_yes", text)
    return TypedColumn("yes_no", says)


def _values(
    kinds: Mapping[str, str | None], others: Mapping[str, Membership], *, is_declared: bool
) -> TypedColumn:
    says = {**others, **{text: text for text in kinds}}
    odd = [text for text, kind in kinds.items() if kind is None]
    # One letter or digit among others of its kind, such as a class or a grade, is a value.
    is_code = all(len(text) <= 2 or _is_number(text) for text in odd)
    is_code = is_code and not {"no"} < {k for t, k in kinds.items() if k and not t.isdigit()}
    answers = {t: kind for t, kind in kinds.items() if kind and not (is_code and len(t) == 1)}
    if any(kind != "no" and not _is_number(text) for text, kind in answers.items()):
        doubt: Doubt | None = "not_yes_or_no" if odd and not is_declared else None
        return TypedColumn("values", says, doubt, odd[0] if doubt else "")
    if odd and not any(map(_is_number, odd)):
        if not is_declared and "1" in kinds and not is_code:
            return TypedColumn("values", says, "not_yes_or_no", odd[0])
        # "No" among youth movements, or a formula's 0 among schools, is not a value.
        says |= {text: None for text, kind in answers.items() if kind == "no"}
    negated = [text for text in odd if mentions("negation", " ".join(words_of(text)[:1]))]
    if len(odd) == 2 and len(negated) == 1 and not is_declared:
        return TypedColumn("values", says, "negated_value", negated[0])
    return TypedColumn("values", says)


def _is_number(text: str) -> bool:
    return text.lstrip("-").replace(".", "", 1).isdecimal()

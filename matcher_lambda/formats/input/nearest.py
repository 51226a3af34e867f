"""The name that a misspelt one was probably meant to be."""

from collections import Counter
from collections.abc import Iterable, Iterator

from rapidfuzz import fuzz, process
from rapidfuzz.distance import OSA

from matcher_lambda.formats.input.text import fold, words_of
from matcher_lambda.formats.input.vocabulary import gender_words, words_besides

_NEAR = 80
_MOST_COMPARED = 3000
_LONGEST = 200
_SHORT, _LONG = 4, 14


class Names:
    """Known names, among which to look for one that a text nearly is."""

    def __init__(self, names: Iterable[str]):
        self._by_key = {fold(name): name for name in sorted(names, reverse=True)}
        self._found: dict[str, str | None] = {}

    def spelling_of(self, text: str) -> str | None:
        """The known name that differs from the text only in case, spacing, hyphens or quotes."""
        return self._by_key.get(fold(text))

    def nearest(self, text: str) -> str | None:
        """The known name that is a few letters from the text, contains it, or is part of it."""
        if text not in self._found and len(self._found) < _MOST_COMPARED:
            key, keys = fold(text)[:_LONGEST], list(self._by_key)
            found = process.extractOne(key, keys, scorer=fuzz.ratio, score_cutoff=_NEAR)
            if found is None and len(key) >= 3:
                long = [other for other in keys if len(other) >= 3]
                found = process.extractOne(key, long, scorer=fuzz.partial_ratio, score_cutoff=90)
            if found is None and len(key) >= _SHORT:
                found = process.extractOne(key, keys, scorer=OSA.distance, score_cutoff=1)
            self._found[text] = self._by_key[found[0]] if found else None
        return self._found.get(text)


def slips_among(values: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each value that looks like a slip of the hand for a more common one, with that one."""
    by_labels: dict[tuple[str, ...], dict[str, str]] = {}
    for value, _ in Counter(values).most_common(_MOST_COMPARED):
        words = words_besides("kind_of_place", value) or words_of(value)
        key = "".join(word.removeprefix("ה") for word in words)[:_LONGEST] or value
        # "School 1" and "School 2", or "עירוני א" and "עירוני ב", differ on purpose.
        labels = [w for w in words_of(value) if len(w) <= 2 or any(map(str.isdigit, w))]
        rivals = by_labels.setdefault(tuple(labels), {})
        edits = 0 if len(key) <= _SHORT else 1 if len(key) < _LONG else 2
        found = process.extractOne(key, list(rivals), scorer=OSA.distance, score_cutoff=edits)
        if found:
            yield value, rivals[found[0]]
        rivals[key] = value


def gender_slips(values: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Each value that is one letter from a word for a gender, with that word."""
    words = [word for word in gender_words() if len(word) > 2]
    for value in sorted(set(values) - {"male", "female"})[:_MOST_COMPARED]:
        if found := process.extractOne(fold(value), words, scorer=OSA.distance, score_cutoff=1):
            yield value, found[0]

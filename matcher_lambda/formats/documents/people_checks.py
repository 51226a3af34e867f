"""Whether the people of a roster can be what its author meant. All are warnings."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from matcher_lambda.formats.documents.column_types import (
    answer_of,
    is_nothing,
    is_placeholder,
    type_column,
)
from matcher_lambda.formats.documents.market_document import CandidateDocument, Membership
from matcher_lambda.formats.input.nearest import gender_slips
from matcher_lambda.formats.input.problems import NOWHERE, Place, Problem, warning
from matcher_lambda.formats.input.text import fold, words_of
from matcher_lambda.formats.input.vocabulary import (
    STANDARD_ATTRIBUTES,
    gender_of,
    mentions,
    says_only,
    words_besides,
)

_MOST_LISTED = 4
_LONGEST_STATUS = 12  # in words


class Said(NamedTuple):
    """What a column says of a person. One that `is_ours` came from our own export."""

    person: CandidateDocument
    heading: str
    text: str
    place: Callable[[], Place] = lambda: NOWHERE
    is_ours: bool = False


def said_of(person: CandidateDocument, columns: Mapping[str, Membership]) -> Iterator[Said]:
    for heading, value in columns.items():
        if heading not in STANDARD_ATTRIBUTES and value is not None:
            text = value if isinstance(value, str) else "yes" if value else "no"
            yield Said(person, heading, text)


def about_statuses(cells: Iterable[Said]) -> Iterator[Problem]:
    """Everyone in a roster is a candidate, whatever a column says of them."""
    gone: dict[tuple[str, str], list[Said]] = {}
    statuses: dict[str, list[Said]] = {}
    for said in cells:
        if _says_gone(said.heading, said.text):
            gone.setdefault((said.heading, said.text), []).append(said)
        elif _is_status(said.heading) and not (said.is_ours or is_nothing(said.text)):
            statuses.setdefault(said.heading, []).append(said)
    for (heading, text), alike in gone.items():
        people = _listed([_called(said.person) for said in alike])
        values = {"heading": heading, "value": text, "people": people}
        yield warning("says_cancelled", alike[0].place(), count=len(alike), **values)
    # No list of words has every way to say it, so any other status that differs is told too.
    for heading in statuses.keys() - {heading for heading, _ in gone}:
        counts = Counter(said.text for said in statuses[heading])
        if len(set(map(fold, counts))) > 1:
            listed = _listed([f"{text} ({count})" for text, count in counts.most_common()])
            rarest = next(s for s in statuses[heading] if s.text == counts.most_common()[-1][0])
            yield warning("statuses_differ", rarest.place(), heading=heading, values=listed)


@lru_cache(maxsize=4096)
def _is_status(heading: str) -> bool:
    return says_only("status", heading)


@lru_cache(maxsize=4096)
def _says_gone(heading: str, text: str) -> bool:
    if _speaks_of_leaving(heading):
        return answer_of(text) is not False and not is_nothing(text)
    if says_only("active", heading) and answer_of(text) is False:
        return True
    return len(words_of(text)) <= _LONGEST_STATUS and _speaks_of_leaving(text)


@lru_cache(maxsize=4096)
def _speaks_of_leaving(text: str) -> bool:
    for keyword in ("rejected", "gone"):
        if (others := words_besides(keyword, text)) is not None:
            return not (len(others) == 1 and mentions("negation", others[0]))  # "not cancelled"
    return False


def about_names(people: Sequence[CandidateDocument], place: Place) -> Iterator[Problem]:
    if people and all(not person.name or is_placeholder(person.name) for person in people):
        yield warning("nobody_named", place)


def about_genders(people: Iterable[CandidateDocument], place: Place) -> Iterator[Problem]:
    """Codes such as 1 and 2 are neither boys nor girls, so no quota on either binds them."""
    given = (person.attributes.get("gender") for person in people)
    texts = {gender_of(text) for text in given if isinstance(text, str) and not is_nothing(text)}
    unknown = texts - {"male", "female"} - {slip for slip, _ in gender_slips(texts)}
    # "Other", beside both words, is meant as it stands.
    is_meant = texts >= {"male", "female"} and not any(map(str.isdigit, unknown))
    if unknown and not is_meant and type_column(texts).type == "values":
        yield warning("gender_unknown", place, values=_listed(sorted(unknown)))


def _called(person: CandidateDocument) -> str:
    return f"{person.name} ({person.id})" if person.name else person.id


def _listed(texts: Sequence[str]) -> str:
    return ", ".join([*texts[:_MOST_LISTED], *(["…"] if texts[_MOST_LISTED:] else [])])

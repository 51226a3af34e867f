"""Check each candidate of a roster as the registration form checks one.

All are warnings: a passport has no check digit, and twins share an address.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace

from matcher_lambda.formats.documents.column_types import is_placeholder
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.documents.people_checks import about_genders, about_names
from matcher_lambda.formats.documents.reading import Reading
from matcher_lambda.formats.documents.spellings import respell_candidate, roster_spellings
from matcher_lambda.formats.input import ids
from matcher_lambda.formats.input.addresses import addresses_in, is_address
from matcher_lambda.formats.input.nearest import Names, gender_slips, slips_among
from matcher_lambda.formats.input.phones import ISRAEL
from matcher_lambda.formats.input.problems import Place, Problem, warning
from matcher_lambda.formats.input.text import fold, usual_digits
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES

# Finds the place of a detail in the file, given the candidate's index and the detail's name.
PlaceOf = Callable[[int, str], Place]


@dataclass(frozen=True)
class RosterRules:
    """A season's rules for checking a roster.

    If `israeli_ids` is None, ids are checked as Israeli ids when most of them look Israeli.
    `cities` gives each city's region, if it has one. `owners` gives the id that each address of the
    season belongs to, `named` the key of each id that has a name already, and `withdrawn` that of
    each who has withdrawn.
    """

    israeli_ids: bool | None = None
    schools: Sequence[str] = ()
    cities: Mapping[str, str | None] = field(default_factory=dict)
    owners: Mapping[str, str] = field(default_factory=dict)
    named: Set[str] = frozenset()
    withdrawn: Set[str] = frozenset()
    phone_country: str = ISRAEL


def check_roster(
    candidates: Sequence[CandidateDocument], place_of: PlaceOf, rules: RosterRules
) -> Reading[tuple[CandidateDocument, ...]]:
    """The candidates with bare, usable addresses, one spelling for each value, and regions."""
    here = {ids.id_key(candidate.id) for candidate in candidates}
    owners = {a: id_ for a, id_ in rules.owners.items() if ids.id_key(id_) not in here}
    checker, spellings = _Checker(place_of, rules, owners), roster_spellings(candidates)
    checked = tuple(
        checker.check(index, respell_candidate(candidate, spellings))
        for index, candidate in enumerate(candidates)
    )
    unlisted = [name for name in STANDARD_ATTRIBUTES if name not in checker.lists]
    slips = [problem for name in unlisted for problem in _slips(checked, name, place_of)]
    of_ids, of_all = _about_ids(checked, place_of, rules), _about_all(checked, place_of, rules)
    return Reading(checked, [*of_all, *of_ids, *checker.warnings, *slips])


def _about_all(
    candidates: Sequence[CandidateDocument], place_of: PlaceOf, rules: RosterRules
) -> Iterator[Problem]:
    if not candidates:
        return

    def whole(detail: str) -> Place:
        return replace(place_of(0, detail), row=None, path=None)

    yield from about_genders(candidates, whole("gender"))
    # A roster that only adds details to known people needs no names.
    has_new = not rules.named or any(ids.id_key(own.id) not in rules.named for own in candidates)
    nameless = list(about_names(candidates, whole("name"))) if has_new else []
    yield from nameless
    for index, candidate in enumerate(() if nameless else candidates):
        if candidate.name and " " not in candidate.name and is_placeholder(candidate.name):
            place = place_of(index, "name")
            yield warning("name_doubted", place, id=candidate.id, value=candidate.name)


def _about_ids(
    candidates: Sequence[CandidateDocument], place_of: PlaceOf, rules: RosterRules
) -> Iterator[Problem]:
    written = [ids.without_separators(usual_digits(candidate.id)) for candidate in candidates]
    if ids.look_israeli(written) if rules.israeli_ids is None else rules.israeli_ids:
        for index, id_ in enumerate(written):
            if not ids.is_israeli_id(id_):
                yield warning("id_not_israeli", place_of(index, "id"), id=candidates[index].id)


def _slips(
    candidates: Sequence[CandidateDocument], attribute: str, place_of: PlaceOf
) -> Iterator[Problem]:
    values = [candidate.attributes.get(attribute) for candidate in candidates]
    find = gender_slips if attribute == "gender" else slips_among
    for value, usual in find(value for value in values if isinstance(value, str)):
        place = place_of(values.index(value), attribute)
        yield warning("value_misspelt", place, value=value, nearest=usual)


class _Checker:
    def __init__(self, place_of: PlaceOf, rules: RosterRules, owners: dict[str, str]):
        self._place_of, self._regions = place_of, rules.cities
        given = {"school": rules.schools, "city": rules.cities}
        self.lists = {name: Names(names) for name, names in given.items() if names}
        self.warnings: list[Problem] = []
        self._owners = owners
        self._unlisted: set[tuple[str, str]] = set()

    def check(self, index: int, candidate: CandidateDocument) -> CandidateDocument:
        def warn(code: str, detail: str, **values: str) -> None:
            self.warnings.append(warning(code, self._place_of(index, detail), **values))

        email, attributes = self._address(candidate, warn), dict(candidate.attributes)
        for name, listed in self.lists.items():
            typed = attributes.get(name)
            if not isinstance(typed, str):
                continue
            attributes[name] = listed.spelling_of(typed) or typed
            if not listed.spelling_of(typed) and (name, typed) not in self._unlisted:
                self._unlisted.add((name, typed))
                warn(f"{name}_not_listed", name, value=typed, nearest=listed.nearest(typed) or "")
        if region := self._regions.get(str(attributes.get("city"))):
            typed = str(attributes.setdefault("region", region))
            if fold(typed) == fold(region):
                attributes["region"] = region
            else:
                city = str(attributes["city"])
                warn("region_differs", "region", value=typed, city=city, region=region)
        if (email, attributes) == (candidate.email, candidate.attributes):
            return candidate
        return candidate.copy_with(email=email, attributes=attributes)

    def _address(self, candidate: CandidateDocument, warn: Callable[..., None]) -> str | None:
        """The usable address, if any. Each warning names the id, so that an erasure finds it."""
        if not (typed := candidate.email):
            return None
        given = [typed] if is_address(typed) else addresses_in(typed)
        if not given or not all(map(is_address, given)):
            warn("address_unusable", "email", id=candidate.id, value=typed)
            return None
        if len(given) > 1:
            warn("address_first_used", "email", id=candidate.id, value=given[0])
        if (owner := self._owners.setdefault(given[0].lower(), candidate.id)) != candidate.id:
            warn("address_shared", "email", id=candidate.id, value=given[0], owner=owner)
        return given[0]

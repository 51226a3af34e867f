"""The council's lists of schools and cities, from which candidates choose when they register."""

from collections.abc import Iterable
from typing import Annotated

from pydantic import Field

from matcher_lambda.formats.documents.market_document import Id
from matcher_lambda.formats.input.text import clean, fold
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.storage.store import Record

_LONGEST = 10_000


class Lists(Record):
    """`cities` gives each city's region, if it has one."""

    schools: Annotated[tuple[Id, ...], Field(max_length=_LONGEST)] = ()
    cities: Annotated[dict[Id, Id | None], Field(max_length=_LONGEST)] = Field(default_factory=dict)


def lists_of(season: Season) -> Lists:
    return season.store.get(season.keys.lists, Lists) or Lists()


class ListsChange(Command, Lists):
    pass


def save_lists(season: Season, by: str, asked: ListsChange) -> None:
    season.store.update(season.keys.lists, Lists, asked.made_of, Lists())
    season.log(by, "edit_lists")


def listed(typed: str, names: Iterable[str]) -> str | None:
    """The list's own spelling of what was typed."""
    return next((name for name in names if fold(name) == fold(typed)), None)


def attributes_from(lists: Lists, school: str, city: str) -> dict[str, str]:
    """The region follows from the city."""
    school, city = listed(school, lists.schools) or school, listed(city, lists.cities) or city
    given = {"school": clean(school), "city": clean(city), "region": lists.cities.get(city)}
    return {name: value for name, value in given.items() if value}

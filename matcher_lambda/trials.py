"""What if the market had been otherwise? Import these names from `matcher_lambda`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from matcher_lambda.core.collector import collector_paused
from matcher_lambda.core.empty_seats import EmptySeats, empty_seats
from matcher_lambda.core.lying import Gain, best_lie, could_gain
from matcher_lambda.core.market import Market
from matcher_lambda.core.reruns import Reruns
from matcher_lambda.core.result import (
    DEFAULT_CHOICE,
    DEFAULT_MECHANISM,
    ChoiceFunction,
    Mechanism,
    Result,
)
from matcher_lambda.core.what_if import Alteration, Effect, compared_with, effect_of, single_changes
from matcher_lambda.formats.documents.program_names import Programs
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.input.vocabulary import attribute_named
from matcher_lambda.library import match

Progress = Callable[[int, int], object]


@dataclass(frozen=True)
class Effects:
    """What five more `seats` at each program would do, and dropping each of the `populations`.

    `empty` says why seats are empty in the unaltered market.
    """

    seats: tuple[Effect, ...]
    populations: tuple[Effect, ...]
    empty: tuple[EmptySeats, ...]


@dataclass(frozen=True)
class Lies:
    """Other lists were `tried` for so many: all whom a program that they prefer ranks."""

    tried: int
    gains: tuple[Gain, ...]


def what_if(
    market: Market,
    mechanism: Mechanism = DEFAULT_MECHANISM,
    choice: ChoiceFunction = DEFAULT_CHOICE,
    seed: str | None = None,
    *,
    seats: Mapping[str, int] | None = None,
    drop: Iterable[tuple[str, str]] = (),
    without: Iterable[str] = (),
    on_progress: Progress | None = None,
) -> Result:
    """The result with other seats, with populations' bounds dropped, or without some programs.

    Its `changes` compare it with the unaltered market's, under the same lottery. `drop` has pairs
    of a program and a population. Raises `InputError` for a name that the market does not have.
    """
    altered = alteration_of(market, seats or {}, drop, without).applied_to(market)
    usual = match(market, mechanism, choice, seed, on_progress=on_progress)
    result = match(altered, mechanism, choice, usual.seed, on_progress=on_progress)
    return compared_with(usual, result, market)


@collector_paused()
def what_if_each(
    market: Market,
    mechanism: Mechanism = DEFAULT_MECHANISM,
    choice: ChoiceFunction = DEFAULT_CHOICE,
    seed: str | None = None,
    *,
    on_progress: Progress | None = None,
) -> Effects:
    """Where would it help? Each change is tried alone, by matching again."""
    usual = match(market, mechanism, choice, seed)
    reruns = Reruns(market, mechanism, choice, usual.seed)
    changes, effects = single_changes(market), []
    for done, change in enumerate(changes, start=1):
        effects.append(effect_of(reruns, *change))
        if on_progress:
            on_progress(done, len(changes))
    count = len(market.programs)
    return Effects(
        tuple(effects[:count]), tuple(effects[count:]), tuple(empty_seats(market, usual))
    )


@collector_paused()
def what_if_lists(
    market: Market,
    mechanism: Mechanism = DEFAULT_MECHANISM,
    choice: ChoiceFunction = DEFAULT_CHOICE,
    seed: str | None = None,
    *,
    on_progress: Progress | None = None,
) -> Lies:
    """Who would have done better by cutting their list short, dropping a program or moving one?"""
    reruns = Reruns(market, mechanism, choice, match(market, mechanism, choice, seed).seed)
    people, gains = could_gain(reruns), []
    for done, candidate in enumerate(people, start=1):
        if gain := best_lie(reruns, candidate):
            gains.append(gain)
        if on_progress:
            on_progress(done, len(people))
    return Lies(len(people), tuple(gains))


def alteration_of(
    market: Market,
    seats: Mapping[str, int],
    drop: Iterable[tuple[str, str]],
    without: Iterable[str],
) -> Alteration:
    """Internal. Programs may be named by id or by name, and populations in any usual spelling."""
    by_id = {program.id: program for program in market.programs}
    known = Programs({id_: [own.name or id_] for id_, own in by_id.items()})

    def id_of(text: str) -> str:
        if len(meant := known.meant_by(text)) > 1:
            raise InputError(error("ambiguous_program", program=text, programs=", ".join(meant)))
        if not meant:
            raise InputError(
                error("unknown_program", program=text, nearest=known.nearest(text) or "")
            )
        return meant[0]

    def population(program: str, text: str) -> tuple[str, str]:
        names = list(dict.fromkeys(own.name for own in by_id[id_of(program)].populations))
        if (name := text if text in names else attribute_named(text, names)) is None:
            values = {"program": program, "population": text, "known": ", ".join(names) or "–"}
            raise InputError(error("no_such_population", **values))
        return id_of(program), name

    for program, count in seats.items():
        if type(count) is not int or not 0 <= count <= limits.COUNT:
            raise InputError(error("trial_seats", program=program, value=str(count)))
    return Alteration(
        {id_of(program): count for program, count in seats.items()},
        [population(*own) for own in drop],
        list(map(id_of, [without] if isinstance(without, str) else without)),
    )

"""An explanation as a sentence that the council can read out, and as JSON."""

from dataclasses import asdict

from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explanation, FullPopulation, Seats
from matcher_lambda.formats.feedback.rule_words import who_came_first
from matcher_lambda.formats.input.vocabulary import population_label
from matcher_lambda.wording import Language, say


class Narrator:
    """Calls candidates and programs by their names, where they have any."""

    def __init__(
        self,
        market: Market,
        language: Language,
        *,
        for_program: bool = False,
        is_round: bool = False,
    ):
        """A program is told only ids, since it may have ranked someone without knowing a name."""
        self._language, self._for_program, self._is_round = language, for_program, is_round
        self._candidates = {c.id: c.id if for_program else c.label for c in market.candidates}
        self._programs = {program.id: program.label for program in market.programs}
        # This is how a season's market holds a program that sent no report, or withdrew.
        self._absent = {p.id for p in market.programs if not (p.capacity or p.ranking)}

    def sentence(self, because: Explanation) -> str:
        assigned = because.assigned and self._programs[because.assigned]
        names = self._names(because.candidate, because.program) | {"assigned": assigned}
        if because.program in self._absent:
            parts = [self._say("took_no_part", **names)]
        elif because.seats:
            parts = self._about_seats(because.seats, names)
        elif because.populations:
            full = "; ".join(map(self._about_population, because.populations))
            parts = [self._say("quota", **names, full=full)]
        elif because.reason == "blocking" and self._is_round:
            parts = [self._say("could_be_added", **names)]
        elif self._for_program and because.reason == "did-not-rank":
            parts = [self._say("own_choice", **names)]
        else:
            parts = [self._say(because.reason.replace("-", "_"), **names)]
        if because.by_rule:
            parts += [self._say("by_hand_first")] if because.by_rule.by_hand else []
            parts += who_came_first(because.by_rule.steps, self._language)
        if because.tie_would_help is not None:
            parts.append(self._say("tie_would_help" if because.tie_would_help else "tie_no_help"))
        return " ".join(parts)

    def placed(self, candidate: str, program: str | None) -> str:
        if program is None:
            return self._say("unplaced", candidate=self._candidates[candidate])
        return self._say("placed", **self._names(candidate, program))

    def about(self, candidate: str, program: str | None) -> str:
        """The words by which to search for what is said of this pair."""
        names = (program, self._programs[program]) if program else ()
        return " ".join((self._candidates[candidate], *names))

    def as_json(self, because: Explanation) -> dict[str, object]:
        keys = asdict(because).items()
        given = {key: value for key, value in keys if key == "assigned" or value not in (None, ())}
        return {**given, "sentence": self.sentence(because)}

    def _names(self, candidate: str, program: str) -> dict[str, str | None]:
        return {"candidate": self._candidates[candidate], "program": self._programs[program]}

    def _about_seats(self, seats: Seats, names: dict[str, str | None]) -> list[str]:
        if seats.capacity == 0:
            return [self._say("no_seats", **names)]
        others = seats.taken - seats.rank_zero - seats.targets - seats.held
        kind = (
            "seats_held"
            if seats.held == seats.taken
            else "seats_refilled"
            if seats.held
            else "seats"
        )
        return [self._say(kind, **names, **asdict(seats), others=others)]

    def _about_population(self, full: FullPopulation) -> str:
        label = population_label(full.name, full.value, self._language)
        return self._say("full", population=label, members=full.members, quota=full.maximum_quota)

    def _say(self, name: str, **values: object) -> str:
        return say(f"reason.{name}", self._language, **values)

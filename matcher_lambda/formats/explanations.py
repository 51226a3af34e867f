"""An explanation as a sentence that the council can read out, and as JSON."""

from dataclasses import asdict

from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explanation, FullPopulation, Seats
from matcher_lambda.wording import Language, say


class Narrator:
    """Calls candidates and programs by their names, where they have any."""

    def __init__(self, market: Market, language: Language):
        self._language = language
        self._candidates = {
            c.id: f"{c.name} ({c.id})" if c.name else c.id for c in market.candidates
        }
        self._programs = {program.id: program.name or program.id for program in market.programs}

    def sentence(self, because: Explanation) -> str:
        assigned = because.assigned and self._programs[because.assigned]
        names = self._names(because.candidate, because.program) | {"assigned": assigned}
        if because.seats:
            parts = self._about_seats(because.seats, names)
        elif because.populations:
            full = "; ".join(map(self._about_population, because.populations))
            parts = [self._say("quota", **names, full=full)]
        else:
            parts = [self._say(because.reason.replace("-", "_"), **names)]
        if because.tie_would_help is not None:
            parts.append(self._say("tie_would_help" if because.tie_would_help else "tie_no_help"))
        return " ".join(parts)

    def placed(self, candidate: str, program: str) -> str:
        return self._say("placed", **self._names(candidate, program))

    def as_json(self, because: Explanation) -> dict[str, object]:
        keys = asdict(because).items()
        given = {key: value for key, value in keys if key == "assigned" or value not in (None, ())}
        return {**given, "sentence": self.sentence(because)}

    def _names(self, candidate: str, program: str) -> dict[str, str | None]:
        return {"candidate": self._candidates[candidate], "program": self._programs[program]}

    def _about_seats(self, seats: Seats, names: dict[str, str | None]) -> list[str]:
        if seats.capacity == 0:
            return [self._say("no_seats", **names)]
        others = seats.taken - seats.rank_zero - seats.targets
        return [self._say("seats", **names, **asdict(seats), others=others)]

    def _about_population(self, full: FullPopulation) -> str:
        label = full.name if full.value is None else f"{full.name} = {full.value}"
        return self._say("full", population=label, members=full.members, quota=full.maximum_quota)

    def _say(self, name: str, **values: object) -> str:
        return say(f"reason.{name}", self._language, **values)

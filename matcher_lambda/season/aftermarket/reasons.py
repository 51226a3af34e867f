"""Why a candidate is not at a program now, as against in the official result."""

from matcher_lambda.core.reasons import Explainer
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.season.seats.groups import groups_now, why_absent
from matcher_lambda.season.seats.standing import Standing
from matcher_lambda.wording import Language, say


def where_now(own: Standing, language: Language) -> str:
    name = own.person.name or own.person.id
    if own.seat is None:
        return say("reason.now_unplaced", language, candidate=name)
    program = own.season.program_name(own.seat, language)
    return say("reason.now_placed", language, candidate=name, program=program)


def why_not_now(own: Standing, program_id: str | None, language: Language) -> list[str]:
    """About one program, or with none about each that they list above their seat or have left."""
    season, name = own.season, own.person.name or own.person.id
    if own.has_withdrawn:
        return [say("reason.candidate_withdrew", language, candidate=name)]
    asked = [program_id] if program_id else [*own.left, *own.above]
    asked = [program for program in dict.fromkeys(asked) if program != own.seat]
    sentences = [
        say("reason.left", language, candidate=name, program=season.program_name(program, language))
        for program in asked
        if program in own.left
    ]
    if season.record.settings.waiting_lists and not own.would_wait and set(asked) & set(own.above):
        sentences.append(say("reason.not_waiting", language, candidate=name))
    others = []
    for program in (program for program in asked if program not in own.left):
        if reason := why_absent(season, program):
            called = season.program_name(program, language)
            sentences.append(say(f"reason.{reason}", language, candidate=name, program=called))
        else:
            others.append(program)
    if others:
        programs = {*others, *filter(None, [own.seat])}
        lists = {own.handle: tuple(program for program in own.ranking if program in programs)}
        groups = groups_now(season, own.now, programs, lists=lists, language=language)
        explainer = Explainer(groups.market, groups.held)
        narrator = Narrator(groups.market, language, is_round=True)
        sentences += (narrator.sentence(explainer.why_not(own.person.id, id_)) for id_ in others)
    return sentences

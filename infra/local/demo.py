"""The demo: a generated year, played up to a stage, with a part left for its visitor."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from infra.generation.market import Size, generate_market
from infra.local.cast import Cast, Progress, no_progress
from infra.local.demo_stack import DemoStack
from infra.local.first_page import Offer
from infra.local.year.opening import NAMED_PROGRAMS, open_year
from infra.local.year.playing import Year
from infra.local.year.story import Story
from infra.local.year.timetable import DAY_OF, EVENING, MORNING, OPENING, Scene, Stage, Timetable
from matcher_lambda.formats.documents.market_document import (
    EntryDocument,
    MarketDocument,
    ProgramDocument,
)
from matcher_lambda.season.state.deployment import utc_now
from matcher_lambda.season.state.members import admit_member
from matcher_lambda.wording import LANGUAGES, Language, say

# The first candidate and the first program are the visitor's. Of these steps, each leaves out the
# last that it would have taken.
_LEFT_TO_DO: Mapping[Stage, tuple[str, ...]] = {
    "visits": ("assessing", "rankings"),
    "ranking": ("rankings", "reports"),
    "deadline": ("rankings", "reports"),
    "confirmations": ("answers", "survey"),
    "end": ("survey",),
}
_VISITORS_CHOICES = 3


def play_demo(
    stack: DemoStack,
    stage: Stage,
    scale: float,
    language: Language = "en",
    progress: Progress = no_progress,
) -> Offer:
    """Afterwards the stack keeps the real time."""
    deployment, member = stack.deployment, say("demo.member", language)
    timetable = Timetable.with_today(DAY_OF[stage], deployment.now())
    # One link serves the council for the whole year, however long ago that began.
    council = admit_member(deployment, member)
    stack.move_clock(timetable.at(OPENING, MORNING - 1))
    story = Story(_market(scale), timetable)
    cast = Cast(open_year(deployment, story, member, language), council, settle=stack.settle)
    year = Year(cast, story, stack.move_clock)
    candidate, program = story.market.candidates[0].id, story.market.programs[0].id
    _leave_undone(year, stage, (candidate, program))
    if stage == "deadline":
        year.scenes.append(Scene(0, EVENING, "extensions", partial(_extend, year)))
    year.play_until(stage, progress)
    stack.move_clock(utc_now())
    year.council.look_at_desk()
    stack.keep_real_time()

    is_released = stage in ("confirmations", "end")
    workplace = "program-result" if is_released else "editor"
    doors = {
        "candidate": (cast.candidate_token(candidate), "result" if is_released else None),
        "staff": (cast.staff_token(program), workplace),
        "council": (council, None),
    }
    links = {
        own: {
            role: token.link(deployment.site_url, own, page)
            for role, (token, page) in doors.items()
        }
        for own in LANGUAGES
    }
    stack.first_page.offer = Offer(stage, links)
    return stack.first_page.offer


def _market(scale: float) -> MarketDocument:
    """The visitor's programs keep them a seat, so that their own list decides where they go."""
    size = Size.at_scale(scale)
    market = generate_market(replace(size, programs=max(size.programs, NAMED_PROGRAMS)), "demo")
    visitor, *others = market.candidates
    choices = tuple(own.id for own in market.programs[:_VISITORS_CHOICES])

    def having_met(program: ProgramDocument) -> ProgramDocument:
        first = [EntryDocument(candidate=visitor.id, rank=0)] if program.id in choices else []
        rest = (own for own in program.ranking if own.candidate != visitor.id)
        return program.with_ranking([*first, *rest])

    return market.copy_with(
        candidates=(visitor.copy_with(ranking=choices), *others),
        programs=tuple(map(having_met, market.programs)),
    )


def _leave_undone(year: Year, stage: Stage, parties: tuple[str, ...]) -> None:
    past = (own for own in year.scenes if own.day < DAY_OF[stage] and own.who in parties)
    for scene in {own.step: own for own in past if own.step in _LEFT_TO_DO[stage]}.values():
        year.scenes.remove(scene)


def _extend(year: Year) -> None:
    """Until tomorrow night, so that the visitor can still submit in both roles."""
    cast, market = year.cast, year.story.market
    until = {"until": year.story.timetable.end_of(DAY_OF["deadline"] + 1).isoformat()}
    cast.council(
        f"candidates/{cast.season.candidate(market.candidates[0].id).handle}/extension", until
    )
    cast.council(f"{cast.path_of(market.programs[0].id)}/extension", until)

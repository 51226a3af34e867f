"""The paper's survey: a few optional questions after the result. The council sees only totals."""

from collections import Counter
from collections.abc import Mapping
from typing import Literal, get_args

from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.season.parties.access import CandidateAccess
from matcher_lambda.season.state.copies import Patience, copy_of_folder
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError, ForbiddenError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import Language, say

YesOrNo = Literal["yes", "no", "unsure"]
Experience = Literal["good", "fair", "bad"]

QUESTIONS: Mapping[str, tuple[str, ...]] = {
    "truthful": get_args(YesOrNo),
    "promised": get_args(YesOrNo),
    "pressed": get_args(YesOrNo),
    "experience": get_args(Experience),
}
# The totals of fewer answers than this could show what one person said.
FEWEST = 10


class SurveyAnswers(Document):
    """Whether they ranked `truthful`ly, were `promised` a place, or `pressed` about their list."""

    truthful: YesOrNo | None = None
    promised: YesOrNo | None = None
    pressed: YesOrNo | None = None
    experience: Experience | None = None


class Survey(SurveyAnswers, Record):
    pass


def answer_survey(me: CandidateAccess, answers: SurveyAnswers) -> None:
    """A second answer replaces the first."""
    season = me.season
    if season.record.release is None or not season.record.settings.survey:
        raise ConflictError("no_survey")
    if season.acting:
        raise ForbiddenError("survey_is_personal")
    survey = Survey(**dict(answers))
    season.store.update(season.keys.survey(me.party.handle), Survey, lambda _: survey, survey)


def has_answered(me: CandidateAccess) -> bool:
    return me.season.store.get(me.season.keys.survey(me.party.handle), Survey) not in (
        None,
        Survey(),
    )


def survey_totals(
    season: Season, language: Language, patience: Patience | None = None
) -> dict[str, dict[str, int]]:
    """In words: how many gave each answer, for each question that enough people answered."""
    surveys = copy_of_folder(season, "surveys", Survey, season.keys.surveys, patience).values
    totals = {}
    for question, options in QUESTIONS.items():
        counts = Counter(getattr(survey, question) for survey in surveys.values())
        if sum(counts[option] for option in options) >= FEWEST:
            totals[say(f"survey.{question}", language)] = {
                say(f"survey.{option}", language): counts[option] for option in options
            }
    return totals

"""A priority rule in plain words, and what it did to one candidate."""

from collections.abc import Iterable

from matcher_lambda.core.market import Step
from matcher_lambda.formats.documents.market_document import StepDocument
from matcher_lambda.formats.input.vocabulary import attribute_label
from matcher_lambda.wording import Language, say

Steps = Iterable[Step | StepDocument]


def _those(steps: Steps, language: Language) -> str:
    phrases = (
        say(f"rule.those_{own.first}", language, column=attribute_label(own.attribute, language))
        for own in steps
    )
    return say("rule.then", language).join(phrases)


def rule_in_words(steps: Steps, language: Language) -> str:
    those = _those(steps, language)
    return say("rule.order", language, those=those) if those else say("rule.lottery", language)


def who_came_first(steps: Steps, language: Language) -> list[str]:
    """One sentence, or none if there are no steps."""
    those = _those(steps, language)
    return [say("rule.came_first", language, those=those)] if those else []

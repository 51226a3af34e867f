"""Questions that a program or the council asks, and what counts as an answer to each."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, StrictFloat, StrictInt, StrictStr

from matcher_lambda.formats.documents.column_types import answer_of
from matcher_lambda.formats.documents.json_document import Document
from matcher_lambda.formats.input import limits
from matcher_lambda.formats.input.problems import Place, Problem, error, raise_errors
from matcher_lambda.formats.input.text import clean, fold, usual_digits
from matcher_lambda.season.state.seen import Command
from matcher_lambda.season.state.settings import Text, in_language
from matcher_lambda.season.storage.refusals import TooManyError
from matcher_lambda.season.storage.store import Record
from matcher_lambda.wording import LANGUAGES, Language, membership_label, say

QuestionKind = Literal["text", "long_text", "choice", "choices", "yes_no", "number"]
Reply = StrictStr | StrictBool | StrictInt | StrictFloat | tuple[StrictStr, ...]
# By the question's id. None takes an answer back.
Replies = dict[StrictStr, Reply | None]

_LONGEST = {"text": limits.SHORT_ANSWER_LENGTH, "long_text": limits.LONG_ANSWER_LENGTH}
# "1,000" is a thousand to some and one to others.
_NUMBER = re.compile(r"-?[0-9]{1,15}(\.[0-9]{1,15}|,(?![0-9]{3}$)[0-9]{1,15})?")
_BETWEEN = "; "


class Option(Document):
    """An answer holds the `value`, so that the `label` can be reworded."""

    value: StrictStr
    label: Text


class FormQuestion(Document):
    """An option that is plain text is its own value and label."""

    id: Annotated[StrictStr, Field(pattern=r"^[^\s]{1,64}$")]
    label: Text
    kind: QuestionKind
    required: StrictBool = False
    options: Annotated[tuple[StrictStr | Option, ...], Field(max_length=limits.OPTIONS)] = ()

    @property
    def offered(self) -> list[Option]:
        own = self.options if self.kind in ("choice", "choices") else ()
        return [Option.model_construct(value=o, label=o) if isinstance(o, str) else o for o in own]

    @property
    def longest(self) -> int | None:
        return _LONGEST.get(self.kind)

    @property
    def can_fill(self) -> bool:
        """Whether its answers can say who belongs to a population."""
        return self.kind in ("yes_no", "choice")

    def read(self, given: Reply | None) -> Reply | None:
        """The answer as it is stored, or None if it does not fit the question as it is now."""
        values = [option.value for option in self.offered]
        if self.kind == "number":
            return _number_in(given)
        if self.kind == "yes_no":
            return given if isinstance(given, bool) else None
        if self.kind == "choices":
            chosen = set(given) if isinstance(given, tuple) else {given}
            return tuple(filter(chosen.__contains__, values)) if chosen <= set(values) else None
        if not isinstance(given, str):
            return None
        if self.kind == "choice":
            return given if given in values else None
        return given.strip() if len(given.strip()) <= _LONGEST[self.kind] else None

    def in_words(self, answer: Reply, language: Language) -> list[str]:
        """One text, or one for each option that was chosen."""
        if isinstance(answer, bool):
            return [say("form.yes" if answer else "form.no", language)]
        labels = {option.value: in_language(option.label, language) for option in self.offered}
        texts = answer if isinstance(answer, tuple) else [str(answer)]
        return [labels.get(text, text) for text in texts]

    def from_cell(self, cell: str | bool) -> Reply:
        """What `as_cell` wrote, or what someone has typed in its place."""
        if isinstance(cell, bool):
            return cell
        known = {fold(own.value): own.value for own in self.offered}
        chosen = tuple(v for v in known.values() if f"; {v}; " in f"; {cell}; ")
        guesses: dict[str, Reply | None] = {
            "yes_no": answer_of(cell),
            "number": _number_in(cell),
            "choice": known.get(fold(cell)),
            "choices": chosen if len(_BETWEEN.join(chosen)) == len(cell) else None,
        }
        return cell if (guess := guesses.get(self.kind)) is None else guess


def as_cell(answer: Reply, language: Language) -> str:
    """An answer as a column of the roster holds it."""
    if isinstance(answer, bool):
        return membership_label(answer, language) or ""
    return _BETWEEN.join(answer) if isinstance(answer, tuple) else str(answer)


def _number_in(given: Reply | None) -> int | float | None:
    if isinstance(given, bool) or not isinstance(given, str | int | float):
        return None
    typed = usual_digits(clean(str(given)))
    number = float(typed.replace(",", ".")) if _NUMBER.fullmatch(typed) else None
    return int(number) if number is not None and number.is_integer() else number


class Questionnaire(Record):
    """A question that is taken out is `retired`, so that its answers can still be read."""

    asked: tuple[FormQuestion, ...] = ()
    retired: tuple[FormQuestion, ...] = ()

    @property
    def ever(self) -> tuple[FormQuestion, ...]:
        return (*self.asked, *self.retired)

    def asking(self, questions: Sequence[FormQuestion]) -> Self:
        ids = {own.id for own in questions}
        retired = tuple(own for own in self.ever if own.id not in ids)
        if len(questions) + len(retired) > limits.QUESTIONS_EVER:
            raise TooManyError("too_many_questions", limit=limits.QUESTIONS_EVER)
        return self.copy_with(asked=tuple(questions), retired=retired)

    def forgetting(self, ids: Sequence[str]) -> Self:
        return self.copy_with(retired=tuple(own for own in self.retired if own.id not in ids))

    def missing(self, answers: Mapping[str, Reply | None]) -> list[FormQuestion]:
        return [own for own in self.asked if own.required and own.read(answers.get(own.id)) is None]

    def changes(self, old: Mapping[str, Reply], given: Replies, language: Language) -> Replies:
        """What differs from the `old` answers. Those that are not `given` stay as they are.

        An answer to a question that has been retired since the form was opened is still taken.
        """
        known = {own.id: own for own in self.ever}
        problems = [error("no_such_question", id=id_) for id_ in given.keys() - known.keys()]
        new: Replies = {}
        for own in self.ever:
            typed = given.get(own.id, old.get(own.id))
            is_blank = typed in (None, ()) or (isinstance(typed, str) and not clean(typed))
            answer = None if is_blank else own.read(typed)
            is_kept = typed == old.get(own.id) and type(typed) is type(old.get(own.id))
            if answer is None and not (is_blank or is_kept):
                problems.append(_about(own, f"answer_{own.kind.removeprefix('long_')}", language))
            elif answer is None and own.required and own in self.asked:
                problems.append(_about(own, "needs_answer", language))
            elif not is_kept:
                new[own.id] = answer
        raise_errors(problems)
        return new


def _about(question: FormQuestion, code: str, language: Language) -> Problem:
    label, place = in_language(question.label, language), Place(field=f"answer-{question.id}")
    return error(code, place, question=label, limit=question.longest or 0)


class NewAnswers(Command):
    """By the question's id. An answer that is left out stays, and an empty one is taken back."""

    answers: Replies | None = None

    def over(self, old: Mapping[str, Reply]) -> Replies:
        """The answers that are given, unless they would replace one that has changed unseen."""
        given = self.answers or {}
        self.require_entries_as_seen("answers", old, given)
        return given


def require_as_seen(
    command: Command,
    present: Sequence[FormQuestion],
    wanted: Sequence[FormQuestion],
    language: Language,
) -> None:
    """Questions have an order, so a colleague's change is shown and never merged."""
    if list(present) != list(wanted):
        labels = ", ".join(in_language(own.label, language) for own in present)
        command.require_as_seen(labels, questions=present)


def faults_of(questions: Sequence[FormQuestion]) -> Iterator[Problem]:
    """Each is at the field `question-<its place>`."""
    for at, own in enumerate(questions):
        options, earlier = own.offered, questions[:at]
        texts = [own.label, *(option.label for option in options), *(o.value for o in options)]
        versions = [v for text in texts for v in _versions(text)]
        is_twice = (
            len({fold(in_language(option.label, language)) for option in options}) < len(options)
            for language in LANGUAGES
        )
        faults = {
            "question_id_twice": own.id in (other.id for other in earlier),
            "question_blank": not all(map(clean, versions)),
            "question_too_long": max(map(len, versions)) > limits.QUESTION_LENGTH,
            "question_needs_options": own.kind in ("choice", "choices") and not options,
            "question_option_twice": any(is_twice)
            or len({o.value for o in options}) < len(options),
        }
        place = Place(field=f"question-{at}")
        for code in filter(faults.__getitem__, faults):
            yield error(code, place, number=at + 1, limit=limits.QUESTION_LENGTH)


def _versions(text: Text) -> list[str]:
    return [text] if isinstance(text, str) else list(text.values())

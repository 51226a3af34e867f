"""The council's report as HTML and as a workbook."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.core.result import Result
from matcher_lambda.formats.documents.market_document import plain_number
from matcher_lambda.formats.exports.breakdown_charts import charts_of, sheet_rows
from matcher_lambda.formats.exports.council_report import (
    Summary,
    for_the_program,
    inquiry,
    summarise,
)
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.input.letters import FOLDING, plain_letters
from matcher_lambda.formats.input.problems import InputError, error
from matcher_lambda.formats.sheets.writers.book import Book, Value
from matcher_lambda.wording import Language, render, say

# The columns of the paper's year-by-year table come first.
_FIGURES = (
    "programs",
    "institutions",
    "seats",
    "candidates",
    "candidates_who_ranked",
    "matched",
    "first_choices",
    "first_choice_share",
    "real_blocking_pairs",
    "blocking_programs",
    "blocking_pairs",
    "seats_filled",
    "unmet_targets",
)
_BREAKDOWN = (
    "fairness.attribute",
    "sheet.value",
    "figure.candidates",
    "fairness.ranked",
    "fairness.placed",
    "fairness.first_choices",
    "fairness.placed_share",
    "fairness.first_share",
    "fairness.small_heading",
)


@dataclass(frozen=True)
class SinceRelease:
    """How many times a seat has changed hands, and the survey's totals by question and answer."""

    changes: int
    survey: Mapping[str, Mapping[str, int]]

    def label(self, language: Language) -> str:
        kind = "official_since_changed" if self.changes else "official"
        return say(f"report.{kind}", language, count=self.changes)


def figures_of(summary: Summary, language: Language) -> list[tuple[str, int | str]]:
    statistics = summary.statistics
    share = f"{statistics.first_choices / statistics.matched:.0%}" if statistics.matched else "–"
    others: dict[str, int | str] = {
        "institutions": summary.institutions,
        "first_choice_share": share,
    }
    return [
        (
            say(f"figure.{name}", language),
            others[name] if name in others else getattr(statistics, name),
        )
        for name in _FIGURES
    ]


def summary_html(summary: Summary, language: Language) -> str:
    """The figures and charts, for the council's page. It has no script and no inline style."""
    return render("summary.html", language, **_parts_of(summary, language))


def _parts_of(summary: Summary, language: Language) -> dict[str, object]:
    figures, rules = figures_of(summary, language), _rules_of(summary, language)
    return {"summary": summary, "figures": figures, "rules": rules}


def _rules_of(summary: Summary, language: Language) -> str:
    keys = f"site.mechanism_{summary.mechanism}", f"site.choice_{summary.choice}"
    return " / ".join(say(key.replace("-", "_"), language) for key in keys)


def report_html(
    market: Market, result: Result, language: Language, since: SinceRelease | None = None
) -> bytes:
    """The report as one self-contained file, whose search box explains any pair."""
    summary, explainer = summarise(market, result), Explainer(market, result)
    narrator = Narrator(market, language)
    inquiries = [
        (
            program.label,
            [
                (plain_number(passed.rank), narrator.sentence(passed.because))
                for passed in inquiry(program, result, explainer)
            ],
        )
        for program in market.programs
    ]
    answers = [(narrator.about(c, m), narrator.placed(c, m)) for c, m in result.assignment.items()]
    answers += [
        (narrator.about(because.candidate, because.program), narrator.sentence(because))
        for because in explainer.every_pair()
    ]
    answers = [(plain_letters(about), sentence) for about, sentence in answers]
    parts = _parts_of(summary, language) | {"since": since, "folding": FOLDING}
    parts["charts"] = charts_of(market.candidates, result.assignment, language)
    return render("report.html", language, **parts, inquiries=inquiries, answers=answers).encode()


def program_inquiry_html(
    market: Market, result: Result, program_id: str, language: Language
) -> bytes:
    """Why a program did not get candidates it ranked, in a form that the council may pass on."""
    program = next((listed for listed in market.programs if listed.id == program_id), None)
    if program is None:
        raise InputError(error("program_not_in_run", program=program_id))
    narrator = Narrator(market, language, for_program=True)
    lines = [
        (plain_number(passed.rank), narrator.sentence(for_the_program(passed.because)))
        for passed in inquiry(program, result, Explainer(market, result))
    ]
    return render("inquiry.html", language, name=program.label, lines=lines).encode()


def report_workbook(
    market: Market, result: Result, language: Language, since: SinceRelease | None = None
) -> bytes:
    summary, book = summarise(market, result), Book(language)

    def sheet(title: str, headings: str, rows: list[tuple[Value, ...]]) -> None:
        book.table(
            say(f"report.{title}", language), [say(key, language) for key in headings.split()], rows
        )

    rules: list[tuple[Value, ...]] = [
        (say("home.mechanism", language), _rules_of(summary, language))
    ]
    if since:
        rules.insert(0, (since.label(language), None))
    sheet("figures", "report.figure sheet.value", [*rules, *figures_of(summary, language)])
    choices: list[tuple[Value, ...]] = [
        *enumerate(summary.choices, 1),
        (say("report.unplaced", language), summary.unplaced),
    ]
    sheet("choices", "report.choice figure.candidates", choices)
    fill: list[tuple[Value, ...]] = [
        (p.name, p.capacity, p.placed, p.first_choices) for p in summary.programs
    ]
    sheet("programs", "sheet.program figure.seats figure.matched figure.first_choices", fill)
    bounds = "site.in_group sheet.minimum sheet.maximum"
    sheet(
        "balance",
        f"sheet.program sheet.population sheet.value {bounds}",
        list(_balance(summary, language)),
    )
    pairs: list[tuple[Value, ...]] = [
        (
            pair.candidate,
            summary.name_of(pair.program),
            say("sheet.yes" if pair.real else "sheet.no", language),
        )
        for pair in summary.blocking_pairs
    ]
    sheet("pairs", "report.candidate sheet.program report.real", pairs)
    sheet(
        "assignment",
        "sheet.id sheet.name sheet.program report.choice",
        list(_assignment(market, result)),
    )
    reasons = list(_inquiries(market, result, language))
    sheet(
        "inquiry", "sheet.program sheet.ranking sheet.id report.reason report.for_program", reasons
    )
    if since and since.survey:
        totals = ((q, *total) for q, answers in since.survey.items() for total in answers.items())
        sheet("survey", "survey.question survey.answer figure.candidates", list(totals))
    if groups := sheet_rows(charts_of(market.candidates, result.assignment, language)):
        headings = [say(key, language) for key in _BREAKDOWN]
        shares = [at for at, key in enumerate(_BREAKDOWN) if key.endswith("_share")]
        book.table(say("fairness.sheet", language), headings, groups, percent_bars=shares)
    return book.close()


def _balance(summary: Summary, language: Language) -> Iterator[tuple[Value, ...]]:
    for program in summary.programs:
        for line in program.balance:
            yield (program.name, *line.as_row(language))


def _assignment(market: Market, result: Result) -> Iterator[tuple[Value, ...]]:
    names = {program.id: program.label for program in market.programs}
    for candidate in market.candidates:
        placed = result.assignment[candidate.id]
        yield (
            candidate.id,
            candidate.name,
            placed and names[placed],
            placed and candidate.ranking.index(placed) + 1,
        )


def _inquiries(market: Market, result: Result, language: Language) -> Iterator[tuple[Value, ...]]:
    explainer = Explainer(market, result)
    narrator, discreet = Narrator(market, language), Narrator(market, language, for_program=True)
    for program in market.programs:
        for passed in inquiry(program, result, explainer):
            sentences = (
                narrator.sentence(passed.because),
                discreet.sentence(for_the_program(passed.because)),
            )
            yield program.label, passed.rank, passed.because.candidate, *sentences

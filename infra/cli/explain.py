"""`mechinot explain`."""

from typing import Annotated

import typer
from pydantic_core import to_json

from infra.cli import options, terminal
from matcher_lambda import library
from matcher_lambda.core.market import Market
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.input.ids import RosterIds


def explain(
    market_path: options.MarketPath,
    result_path: options.ResultPath,
    candidate: Annotated[str | None, typer.Option(help="Only this candidate's id.")] = None,
    program: Annotated[str | None, typer.Option(help="Only this program's id.")] = None,
    language: options.InLanguage = "en",
    as_json: options.AsJson = False,
) -> None:
    """Say why each candidate is not at each program, where either ranked the other."""
    market, result = options.market_at(market_path), library.load_result(result_path)
    candidate = candidate and _meant_by(candidate, market)
    explanations = library.explain(market, result, candidate=candidate, program=program)
    narrator = Narrator(market, language, is_round=result.is_round)
    if as_json:
        terminal.show_json(to_json(list(map(narrator.as_json, explanations)), indent=1))
        return
    placed = candidate and result.assignment[candidate]
    sentences = [narrator.placed(candidate, placed)] if candidate and placed else []
    if candidate and program and program != placed:
        # Asked about by name, even a pair in which neither ranks the other gets its answer.
        explanations = [Explainer(market, result).why_not(candidate, program)]
    # Plain print, since there can be hundreds of thousands of lines.
    print("\n".join([*sentences, *map(narrator.sentence, explanations)]))


def _meant_by(typed: str, market: Market) -> str:
    return RosterIds(candidate.id for candidate in market.candidates).resolve(typed)

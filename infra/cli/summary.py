"""A result in a few lines."""

from infra.cli.terminal import out, show_table
from matcher_lambda.formats.result_document import ResultDocument
from matcher_lambda.wording import say

_FIGURES = (
    "programs",
    "seats",
    "candidates_who_ranked",
    "matched",
    "first_choices",
    "blocking_pairs",
    "real_blocking_pairs",
    "unmet_targets",
)


def show_summary(result: ResultDocument) -> None:
    rules = {"mechanism": result.mechanism, "choice": result.choice, "seed": result.seed}
    out.print(say("cli.rules", **rules), style="bold")
    if figures := result.statistics:
        show_table(("", ""), ((say(f"figure.{name}"), figures[name]) for name in _FIGURES))
    if result.recurred:
        out.print(say("cli.recurred"))
    if result.mechanism == "boston":
        out.print(say("cli.boston"))

"""A priority rule is the ranks that it stands for."""

import json
from copy import deepcopy
from dataclasses import replace
from fractions import Fraction
from typing import get_args

import pytest

from matcher_lambda import explain, load_market, match, refill, verify
from matcher_lambda.core.reasons import Explainer
from matcher_lambda.core.result import ChoiceFunction, Mechanism
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.anonymising import anonymised
from matcher_lambda.formats.exports.council_report import inquiry
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.market_file import read_market, read_market_document
from matcher_lambda.formats.loading.report import Report, read_report, report_as_workbook
from tests.support.markets import json_file, market_of, program
from tests.support.random_markets import with_rules
from tests.support.shared import DISTRICT
from tests.support.tables import EXPECTED


def by_hand(document):
    """As the rule is specified, with none of the product's code."""
    document = deepcopy(document)
    for own in (own for own in document["programs"] if "priority" in own):
        steps, named = own.pop("priority"), {entry["candidate"] for entry in own["ranking"]}

        def key(person, steps=steps, id_=own["id"]):
            def part(value, first):
                if first in ("yes", "named"):
                    return value != (True if first == "yes" else id_), 0
                return value is None, Fraction(value or 0) * (-1 if first == "highest" else 1)

            return [part(person["attributes"][s["attribute"]], s["first"]) for s in steps]

        rest = [c for c in document["candidates"] if own["id"] in c["ranking"]]
        keys = {c["id"]: tuple(key(c)) for c in rest if c["id"] not in named}
        last, order = max([0, *(e["rank"] or 0 for e in own["ranking"])]), sorted({*keys.values()})
        own["ranking"] += (
            {"candidate": c, "rank": last + 1 + order.index(k)} for c, k in keys.items()
        )
    return document


@pytest.mark.parametrize("mechanism", get_args(Mechanism))
def test_a_rule_gives_what_its_ranks_give_in_a_later_round_too(mechanism):
    moved = 0
    for seed in range(120):
        document, choice = with_rules(seed), get_args(ChoiceFunction)[seed % 3]
        ruled, ranked = market_of(document), market_of(by_hand(document))
        assert ruled == ranked
        result = match(ruled, mechanism, choice)
        assert result == match(ranked, mechanism, choice)
        assert verify(ruled, result) == []

        # Those who stop waiting keep only their seat on their list, so the rule's ranks shift.
        later, seats = deepcopy(document), dict(result.assignment)
        for person in later["candidates"][::2]:
            if int(person["id"][1:]) % 4:
                seats[person["id"]] = None
            person["ranking"] = list(filter(None, [seats[person["id"]]]))
        held, first_ranks = replace(result, assignment=seats), by_hand(document)["programs"]
        after = refill(market_of(later), held)
        assert (
            after.assignment
            == refill(market_of(later | {"programs": first_ranks}), held).assignment
        )
        assert verify(market_of(later), after, after=held) == []
        moved += len(after.changes)
    assert moved > 10


def test_the_district_as_a_document_and_anonymised():
    document = read_market(DISTRICT / "market.json").value
    assert match(to_market(document)).assignment == EXPECTED
    hidden = anonymised(document, "district")
    assert "priority" not in hidden.model_dump_json()
    seats = [
        seat and f"school-{'abcd'[int(seat[-1]) - 1]}"
        for seat in match(to_market(hidden)).assignment.values()
    ]
    assert seats == [EXPECTED[id_] for id_ in sorted(EXPECTED)]


def test_a_reason_names_only_the_steps_that_put_someone_ahead():
    people = {
        "sibling": ("a", False),
        "poor": (None, True),
        "also": (None, True),
        "last": ("b", False),
    }
    steps = [{"attribute": "Sibling at", "first": "named"}, {"attribute": "Poor", "first": "yes"}]
    candidates = [
        {"id": id_, "ranking": ["a"], "attributes": {"Sibling at": at, "Poor": is_poor}}
        for id_, (at, is_poor) in people.items()
    ]
    programs = [program("a", 2, {}) | {"priority": steps}, program("b", 0, {})]
    market = market_of({"lottery": list(people), "candidates": candidates, "programs": programs})
    narrator = Narrator(market, "en")
    said = {own.candidate: narrator.sentence(own) for own in explain(market, match(market))}
    assert 'those whose "Sibling at" is this program came first. Winning a tie in' in said["also"]
    assert 'this program, then those with a yes for "Poor" came first' in said["last"]


def test_a_programs_inquiry_names_nobody_whom_its_rule_ranked():
    market = load_market(DISTRICT / "market.json")
    result = match(market)
    told = [own for p in market.programs for own in inquiry(p, result, Explainer(market, result))]
    assert told
    assert {own.because.candidate for own in told} <= {"s153", "s116"}


@pytest.mark.parametrize(
    ("step", "value", "codes"),
    [
        (("Grde", "highest"), "7", ["rule_without_column"]),
        (("Grade", "yes"), "yes", ["rule_needs_yes_or_no"]),
        (("Grade", "named"), "7", ["rule_needs_programs", "rule_not_program"]),
        (("Grade", "lowest"), "1,200", ["rule_needs_numbers", "rule_not_number"]),
        (("Grade", "lowest"), "70,5", []),
    ],
)
def test_a_step_that_orders_nobody_is_told(step, value, codes):
    rule = {"priority": [{"attribute": step[0], "first": step[1]}]}
    people = [{"id": "x", "ranking": ["a"], "attributes": {"Grade": value}}]
    document = {"candidates": people, "programs": [program("a", 1, {}) | rule]}
    assert [own.code for own in read_market_document(json_file(document)).warnings] == codes


@pytest.mark.parametrize("language", ["en", "he"])
def test_a_rule_goes_through_a_programs_workbook(language):
    for own in json.loads((DISTRICT / "market.json").read_text("utf-8"))["programs"]:
        content = report_as_workbook(Report(program=own), ["gender"], language)
        reading = read_report([File("", content)], own["id"], ["gender"])
        assert reading.value.program.model_dump(mode="json")["priority"] == own["priority"]
        assert "nobody_ranked" not in [problem.code for problem in reading.warnings]

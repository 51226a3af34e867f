from dataclasses import replace

import pytest

from matcher_lambda import InputError, explain, match
from matcher_lambda.core.reasons import FullPopulation, Seats
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.verifier import choosing
from tests.support.markets import document, market_of, program
from tests.support.random_markets import markets, overlapping
from tests.support.reference import Reference, group

NORTH = {"School": "North High"}
MARKET = market_of(
    document(
        {**dict.fromkeys("abcdef", ("m",)), "g": ["n", "m"], "h": [], "i": ["m"]},
        program(
            "m",
            3,
            {"a": 0, "b": 1, "c": 2, "d": 3, "e": 9, "f": 4, "g": 1, "h": 1},
            [{"name": "School", "max": 1}, {"name": "Musician", "min": 1}],
            {"a": NORTH, "b": NORTH, "e": {"Musician": True}},
        ),
        program("n", 1, {"g": 1}),
    )
)


def test_each_pair_gets_the_first_reason_that_applies():
    reasons = {one.candidate: one for one in explain(MARKET, match(MARKET), program="m")}
    assert {candidate: one.reason for candidate, one in reasons.items()} == {
        "b": "quota",
        "d": "seats",
        "f": "seats",
        "g": "preferred-other",
        "h": "did-not-rank",
        "i": "not-ranked",
    }
    assert reasons["b"].populations == (FullPopulation("School", "North High", 1, 1),)
    assert reasons["d"].seats == Seats(capacity=3, taken=3, rank_zero=1, targets=1)


def test_a_reason_reads_as_a_sentence_in_both_languages():
    explanations = explain(MARKET, match(MARKET))
    assert Narrator(MARKET, "en").sentence(explanations[0]) == (
        "m had a free seat at the turn of b, but School = North High was full (1 of 1). "
        "Winning a tie would not have changed this."
    )
    assert len(set(map(Narrator(MARKET, "he").sentence, explanations))) == len(explanations)


def test_a_result_of_another_market_is_refused():
    result = match(MARKET)
    with pytest.raises(InputError, match="candidate i is placed at m, which does not rank them"):
        explain(MARKET, replace(result, assignment={**result.assignment, "i": "m"}))


@pytest.mark.parametrize("choice", ["2019", "2018", "prefer-more"])
@pytest.mark.parametrize("mechanism", ["pareto-2019", "boston"])
def test_reasons_agree_with_watching_the_program_choose(monkeypatch, mechanism, choice):
    turns, try_to_add = {}, choosing._Chosen.add_if_no_quota_is_violated

    def watched(chosen, entry):
        turns.setdefault(entry.candidate, (len(chosen.ids), dict(chosen._members)))
        try_to_add(chosen, entry)

    monkeypatch.setattr(choosing._Chosen, "add_if_no_quota_is_violated", watched)
    seen = set()
    for market in markets(200, overlapping, rank_zero=True):
        result, reference = match(market, mechanism, choice), Reference(market, choice)
        for because in explain(market, result):
            c, m = because.candidate, reference.programs[because.program]
            if because.reason in ("blocking", "seats", "quota"):
                applicants = group(result.assignment, m.id) | {c}
                turns.clear()
                assert (c in reference.choose(m.id, applicants)) == (because.reason == "blocking")
            if because.reason in ("seats", "quota"):
                check_turn(because, m, *turns[c])
                ordered = [e for e in reference.order[m.id] if e.candidate in applicants]
                ordered.sort(key=lambda entry, c=c: (entry.rank, entry.candidate != c))
                assert because.tie_would_help == (c in choosing.choose(m, choice, ordered))
                seen.add((because.reason, because.tie_would_help))
    assert len(seen) == 4


def check_turn(because, program, taken, members):
    if taken >= program.capacity:
        assert because.seats.taken == taken
        return
    [entry] = (entry for entry in program.ranking if entry.candidate == because.candidate)
    own = [(program.populations[p], members.get(p, 0)) for p in entry.populations]
    full = [(p.name, n) for p, n in own if p.maximum_quota is not None and n >= p.maximum_quota]
    assert [(one.name, one.members) for one in because.populations] == full != []

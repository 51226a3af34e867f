import pytest

from matcher_lambda.core.structure import structure_of
from tests.support.markets import document, market_of, program

QUOTA, TARGET = {"max": 1}, {"min": 1}


def structure(choice, ranks=None, **populations):
    """Each population is its members' letters, and its bounds."""
    declared = [{"name": name, **bounds} for name, (_, bounds) in populations.items()]
    members = {c: {name: c in own for name, (own, _) in populations.items()} for c in "abcd"}
    report = program("m", 2, dict.fromkeys("abcd", 1) | (ranks or {}), declared, members)
    [read] = market_of(document(dict.fromkeys("abcd", ()), report)).programs
    return structure_of(read, choice)


def test_populations_that_cross_are_named():
    found = structure("2018", P=("ab", QUOTA), Q=("bc", QUOTA), R=("d", QUOTA))
    assert (found.laminar, found.crossing, found.obstacle) == (False, (("P", "Q"),), "crossing")


def test_only_ranked_members_and_bounded_populations_count():
    assert structure("2018", {"b": None}, P=("ab", QUOTA), Q=("bc", QUOTA)).laminar
    assert structure("2018", P=("ab", QUOTA), Q=("bc", {})).laminar


@pytest.mark.parametrize(
    ("sets", "shape", "covered"),
    [
        (["ab", "cd"], "disjoint", {"2019", "2018", "prefer-more"}),
        (["abc", "ab", "d"], "chains", {"prefer-more"}),
        (["abc", "a", "b"], "overlapping", set()),
    ],
)
def test_the_shape_of_the_targets_decides_which_theorem_applies(sets, shape, covered):
    populations = {f"P{n}": (members, TARGET) for n, members in enumerate(sets)}
    found = {c: structure(c, **populations) for c in ("2019", "2018", "prefer-more")}
    assert {one.targets for one in found.values()} == {shape}
    assert {choice for choice, one in found.items() if one.obstacle is None} == covered


def test_2019_is_covered_only_where_it_equals_2018():
    assert structure("2019", {"a": 0}, P=("ab", QUOTA)).obstacle is None
    assert structure("2019", {"a": 0, "b": 0}, P=("ab", QUOTA)).obstacle == "rank-zero"
    assert structure("2019", {"a": 0}, P=("b", TARGET)).obstacle == "rank-zero"
    assert structure("2019", Girls=("a", TARGET), P=("b", TARGET)).obstacle == "gender-targets"

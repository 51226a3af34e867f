import pytest

from matcher_lambda import InputError
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.feedback.advice import AdviceContext, advise
from matcher_lambda.formats.feedback.preview import preview
from matcher_lambda.formats.loading.report import Report
from matcher_lambda.formats.sheets.readers.paste import read_paste
from tests.support.markets import program
from tests.support.people import A, B

RANKS = {"a": 1, "b": 1, "c": 2, "d": 3}
HALVES = {"a": {"X": True}, "b": {"X": True}, "c": {"Y": True}, "d": {"Y": True}}


def advice(seats=2, ranks=RANKS, populations=(), members=None, choice="2019", **setting):
    report = Report(program=program("m", seats, ranks, populations, members), names={A: "Alef"})
    return [one.code for one in advise(report, AdviceContext(choice, True, **setting))]


def halves(**bounds):
    return [{"name": name, **bounds} for name in "XY"]


def schools(*names):
    members = {c: {"School": name} for c, name in zip(RANKS, names, strict=False)}
    return advice(populations=[{"name": "School", "max": 1}], members=members)


def test_a_sound_report_gets_no_advice():
    assert advice(populations=halves(max=1), members=HALVES) == []


def test_seats_and_targets():
    assert advice(seats=5) == ["fewer_ranked"]
    assert advice(3, RANKS, [{"name": "X", "min": 3}], {"a": {"X": True}}) == ["target_unreachable"]
    values = {c: {"V": value} for c, value in zip(RANKS, "xxyy", strict=True)}
    assert advice(populations=[{"name": "V", "min": 2}], members=values)[0] == "targets_above_seats"


def test_rank_zero_beyond_a_quota_or_the_seats():
    zeros = RANKS | {"a": 0, "b": 0}
    assert advice(2, zeros, halves(max=1), HALVES) == ["rank_zero_above_quota"]
    assert advice(1, zeros) == ["rank_zero_above_seats"]
    assert advice(1, zeros, choice="2018") == ["rank_zero_is_no_promise"]


def test_the_gender_trap_is_named_wherever_it_can_spring():
    trap = {"populations": halves(min=1, max=1, gender=True), "members": HALVES}
    assert advice(**trap, choice="2018") == ["promotes_everyone"]
    assert advice(populations=halves(min=1, max=1), members=HALVES) == ["promotes_everyone"]
    assert advice(**trap) == []


def test_near_duplicates_are_named_but_numbered_siblings_are_not():
    assert schools("Herzliya High", "Herzlia High") == ["alike_values"]
    assert schools("Municipal 1", "Municipal 2", "North", "South") == []


def test_ids_are_checked_against_their_digit_and_the_roster():
    ranks = {A: 1, B: 1, "039337424": 1}
    assert advice(ranks=ranks) == ["check_digit"]
    assert advice(ranks=ranks, registered={}, needs_names=True) == [
        "not_registered",
        "check_digit",
        "nameless",
    ]


def test_a_target_that_unseen_candidates_could_meet_is_not_called_unreachable():
    target = [{"name": "R", "attribute": "region", "overrides": {"South": {"min": 1}}}]
    seen = {c: CandidateDocument(id=c, attributes={"region": "North"}) for c in RANKS}
    assert advice(populations=target) == []
    assert advice(populations=target, registered=seen) == ["target_unreachable", "override_unused"]


def test_the_preview_names_who_at_rank_one_is_left_out_or_only_lucky():
    report = Report(program=program("m", 2, RANKS, halves(max=1), HALVES))
    seen = preview(report, AdviceContext("2019", False), "en")
    [left_out], [lucky] = seen.left_out, seen.lucky
    assert {left_out.id, lucky.id} == {"a", "b"}
    assert "X was full (1 of 1). Winning a tie in the lottery would" in left_out.reason
    assert [person.id for person in seen.group] == [lucky.id, "c"]
    assert [(line.population, line.members) for line in seen.balance] == [("X", 1), ("Y", 1)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("דירוג\tת.ז.\tx\n2\t17\tכן\n", ("17", None, 2, True, {"X": True})),
        ("Alef\t17\t2\tv\r\n", ("17", "Alef", 2, True, {"X": True})),
        ("17\tAlef\n", ("17", "Alef", None, False, {})),
        ("17\t2\n", ("17", None, 2, True, {})),
        ("17\n", ("17", None, None, False, {})),
    ],
)
def test_a_paste_is_read_with_or_without_headings(text, expected):
    [row] = read_paste(text, {"X": "binary"}).value
    assert tuple(vars(row).values()) == expected


def test_a_bad_cell_in_a_paste_is_named():
    with pytest.raises(InputError, match='row 2, column D: X is "maybe"'):
        read_paste("a\t1\t1\nb\t2\t1\tmaybe\n", {"X": "binary"})

import codecs
import json

import pytest

from matcher_lambda import InputError, match
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.loading.market_file import read_market_document
from tests.support.markets import document, market_of, program

GOOD = document({"a": ["m"]}, program("m", 1, {"a": 1}))


def with_program(**changes):
    return {**GOOD, "programs": [{**GOOD["programs"][0], **changes}]}


@pytest.mark.parametrize(
    ("market", "message"),
    [
        ({**GOOD, "candidates": GOOD["candidates"] * 2}, 'candidates: The id "a" appears more'),
        (document({"a": ["m", "m"]}, program("m", 1, {})), '(a) > ranking: The program "m" app'),
        (document({"a": ["x"]}, program("m", 1, {})), '(a) > ranking: There is no program "x"'),
        (with_program(ranking=[{"candidate": "a", "rank": 1}] * 2), '"a" appears twice'),
        (with_program(capacity=-1), "programs[0] (m) > capacity: -1 is negative"),
        (with_program(capacity="3"), 'capacity: "3" is not a whole number'),
        (with_program(capacity=True), "capacity: true is not a whole number"),
        (with_program(seats=3), "programs[0] (m) > seats: This key is unknown"),
        (with_program(populations=[{"name": "P", "min": 3, "max": 2}]), "(P): The minimum target"),
        (
            with_program(populations=[{"name": "P", "min": 3, "overrides": {"x": {"max": 2}}}]),
            "overrides > x: The minimum target (3) is above",
        ),
        (
            with_program(ranking=[{"candidate": "a", "rank": 1, "populations": {"Q": True}}]),
            'There is no population "Q"',
        ),
        (with_program(ranking=[{"candidate": "a", "rank": float("nan")}]), "is not a number"),
        ({**GOOD, "candidates": [{"id": 7}]}, "id: 7 is not text"),
        ({**GOOD, "lottery": []}, 'lottery: The candidate "a" is missing'),
        ({**GOOD, "format": 2}, "format: This must be 1"),
    ],
)
def test_an_error_names_its_place(market, message):
    with pytest.raises(InputError) as caught:
        market_of(market)
    assert message in str(caught.value)
    assert str(caught.value).startswith("market.json")


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "file_empty"),
        (b'{"candidates": [}', "json_syntax"),
        (b'{"seed": "a", "seed": "b"}', "json_repeated_key"),
        (b'{"seed": ' + b"[" * 30 + b"]" * 30 + b"}", "json_too_deep"),
        (b'{"seed": ' + b"[" * 100_000, "json_too_deep"),
        (b'{"seed": "\\ud800"}', "json_unreadable_value"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_broken_json_is_refused_with_its_cause(content, code):
    with pytest.raises(InputError) as caught:
        read_market_document(File("market.json", content))
    assert [problem.code for problem in caught.value.problems] == [code]


@pytest.mark.parametrize(
    "encode", [lambda text: codecs.BOM_UTF8 + text.encode(), lambda text: text.encode("utf-16")]
)
def test_json_may_have_a_byte_order_mark(encode):
    reading = read_market_document(File("market.json", encode(json.dumps(GOOD))))
    assert reading.value.programs[0].capacity == 1


def test_empty_and_one_sided_lists_are_ordinary():
    market = document({"a": [], "b": ["m", "n"]}, program("m", 0, {"b": 1}), program("n", 5, {}))
    assert match(market_of(market)).assignment == {"a": None, "b": None}


@pytest.mark.parametrize(
    ("entry", "placed"), [({}, 1), ({"School": False}, 2), ({"School": "S"}, 2)]
)
def test_an_attribute_fills_only_a_silent_entry(entry, placed):
    quota = {"name": "School", "attribute": "school", "max": 1}
    market = document({}, program("m", 2, {"a": 1, "b": 2}, [quota], {"b": entry}))
    market["candidates"] = [
        {"id": c, "attributes": {"school": "N"}, "ranking": ["m"]} for c in "ab"
    ]
    assert list(match(market_of(market)).assignment.values()).count("m") == placed

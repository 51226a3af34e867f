"""Texts: a gateway's file, segments, and what stands in for a gateway."""

import csv
import io
import json
from urllib.parse import parse_qsl

import pytest

from matcher_lambda.formats.exports.segments import segments_of
from matcher_lambda.sms import Gateway, GatewayFileError
from tests.support.gateway import FILE, gateway_running
from tests.support.memory import MemoryWorld
from tests.support.people import NAMES, A, B, crowd
from tests.support.world import codes

AWKWARD = 'שלום "x" & {phone} ${SMS_TOKEN}\n\\'
NEWS = {"audience": "candidates", "subject": "News", "text": "Bring boots."}


def test_values_are_filled_once_and_escaped_for_the_body():
    nested = """
        [KIND.message]
        to = ["{local_phone}"]
        body = "{text}"
        key = "${SMS_TOKEN}"
        flash = false
    """
    with gateway_running() as gateway:
        for kind in ("json", "form"):
            file = f'url = "{gateway.url}?to={{phone}}"\n' + nested.replace("KIND", kind)
            parsed = Gateway.parse(file.encode("utf-8-sig"), {"SMS_TOKEN": "{text}&"})
            Gateway.model_validate_json(parsed.model_dump_json())("+972502345678", AWKWARD)
    (path, _, as_json), (_, headers, as_form) = gateway.requests
    assert path == "/send?to=%2B972502345678"
    assert json.loads(as_json) == {
        "message": {"to": ["0502345678"], "body": AWKWARD, "key": "{text}&", "flash": False}
    }
    assert headers["Content-Type"] == "application/x-www-form-urlencoded"
    assert parse_qsl(as_form.decode()) == [
        ("message[to][0]", "0502345678"),
        ("message[body]", AWKWARD),
        ("message[key]", "{text}&"),
        ("message[flash]", "false"),
    ]


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("SMS_TOKEN", "OTHER", "OTHER, which is not set"),
        ("https://", "http://", "must begin with https"),
        ("[json]", "[body]", "body is missing, unknown"),
        ("[accepted]", "[form]", "either a"),
        ("{text}", "{message}", "no other blank"),
        ("{phone}", "050", "must use"),
        ("Bearer", "{text}", "headers.Authorization"),
        ("url =", "url", "not TOML"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(old, new, said):
    file = FILE.format(url="https://gateway.example.org/send").replace(old, new)
    with pytest.raises(GatewayFileError, match=said):
        Gateway.parse(file.encode(), {"SMS_TOKEN": "secret"})


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("א" * 70, 1),
        ("א" * 71, 2),
        ("א" * 135, 3),
        ("a" * 160, 1),
        ("a" * 161, 2),
        ("€" * 81, 2),
        ("😀" * 67, 3),
    ],
    ids=range(7),
)
def test_segments(text, count):
    assert segments_of(text) == count


def test_the_council_sees_the_segments_that_are_then_sent():
    world = MemoryWorld().with_season(israeli_ids=False).with_texts()
    world.import_roster(crowd(3))
    for path, asked, shown in (
        ("/announcements", NEWS | {"sms": "א" * 71}, {"audience": "candidates", "sms": "א" * 71}),
        (
            "/mailings",
            {"audience": "candidates", "letter": "reminder"},
            {"audience": "missing", "letter": "reminder"},
        ),
    ):
        size = world.council.do("/announcements/audience", shown)
        world.council.do(path, asked)
        world.dispatch()
        assert size["phones"] == len(world.texts) == 3
        assert size["segments"] == sum(segments_of(text) for _, text in world.texts)
        world.texts.clear()


def test_a_reworded_text_is_sent_and_counted():
    world = MemoryWorld().with_season(israeli_ids=False).with_texts()
    world.import_roster(crowd(1))
    longer = {"mail.text_rank": "{council} {date} " + "א" * 300}
    world.council.do("/words/messages", {"language": "he", "messages": longer})
    missing = {"audience": "missing", "letter": "reminder"}
    size = world.council.do("/announcements/audience", missing)
    world.council.do("/mailings", {"audience": "candidates", "letter": "reminder"})
    world.dispatch()
    [(_, text)] = world.texts
    assert "א" * 300 in text
    assert size["segments"] == segments_of(text)


def test_a_text_cannot_hold_a_personal_link():
    world = MemoryWorld().with_season().with_texts()
    link = world.council.do(f"{world.path_of(A)}/link")["link"]
    assert codes(world.council.post("/announcements", NEWS | {"sms": f"See {link}"})) == [
        "sms_has_link"
    ]


def test_with_no_gateway_there_is_a_warning_a_whatsapp_button_and_an_export():
    world = MemoryWorld().with_season()
    job = world.job(world.council.do("/announcements", NEWS | {"sms": "Boots!"}))
    assert [own["code"] for own in job["problems"]] == ["not_texted"]
    for id_, phone in ((A, "050 234 5678"), (B, "03-6123456")):
        world.council.do(world.path_of(id_), {"phone": phone})
        world.candidate(id_).do("/applications", {"program": "negev"})
    expected = ["https://wa.me/972502345678", None]
    assert [world.card(id_)["whatsapp"] for id_ in (A, B)] == expected
    assert [
        own["whatsapp"] for own in world.program("negev").get("/applicants").json["applicants"]
    ] == expected
    row = next(csv.DictReader(io.StringIO(world.export("phones.csv").decode("utf-8-sig"))))
    assert (row["Name"], row["Phone"]) == (NAMES[A], "050-234-5678")
    assert row["Link"].endswith(world.candidate(A).token)

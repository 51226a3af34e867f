"""A season in another country: its phones, and that nothing in it is Hebrew or Israel's."""

import json
import re
from datetime import UTC, datetime
from importlib.resources import files
from typing import get_args

import pytest

from matcher_lambda.formats.input import phones
from matcher_lambda.formats.input.searching import search_for
from matcher_lambda.season.notices.times import is_quiet
from matcher_lambda.season.records.file_names import ExportName
from matcher_lambda.season.state.settings import Settings
from matcher_lambda.sms import Gateway
from matcher_lambda.wording import area
from tests.support import every_route, people
from tests.support.abroad import ABROAD, traces_of_israel, without_hebrew
from tests.support.bodies import REGISTRATION
from tests.support.people import A, B, C
from tests.support.texts import text_of, text_of_mail
from tests.support.world import codes

pytestmark = pytest.mark.in_memory

MOBILE = "+44 7400 123456"


def set_settings(world, **new):
    return world.council.post("/settings", people.new_season()["settings"] | new)


def test_a_whole_year_says_nothing_of_israel(world, monkeypatch):
    """Every route's answer, every file, and every mail and text."""
    settings = without_hebrew(every_route.SETTINGS) | ABROAD | {"remind_days": [1]}
    for name in ("PROGRAMS", "FACTS", "PAGE", "QUESTION", "WORDS"):
        monkeypatch.setattr(every_route, name, without_hebrew(getattr(every_route, name)))
    monkeypatch.setattr(every_route, "SETTINGS", settings)
    monkeypatch.setattr(people, "PROGRAMS", every_route.PROGRAMS)
    said, check = [], world.check

    def listen(method, address, answer):
        check(method, address, answer)
        # These list every message, also those that only a setting shows. The next test has them.
        if re.search("/words/(messages|translation.xlsx)", address):
            text = str(answer.json) if answer.is_json else text_of(answer.data)
            said.append((address, " ".join(re.findall("[א-ת]+", text))))
        elif not answer.is_json:
            said.append((address, text_of(answer.data)))
        # These list all that a column could be read as, and the words by which a page knows one.
        elif isinstance(body := answer.json, dict):
            shown = body | {"account": None, "gender_names": None}
            said.append((address, json.dumps(shown, ensure_ascii=False)))
        world.dispatch()

    world.with_texts().with_season("abroad", **settings)
    monkeypatch.setattr(world, "check", listen)
    world.import_roster(f"ID,Mobile\n{A},07400 123456\n".encode())
    refused = world.visitor.post("/registration", REGISTRATION | {"phone": "1"})
    assert "needs_phone_like" in codes(refused)
    world.register("Test Jo", "S-17", "jo@example.org", phone="07400 123457")
    every_route.play_the_year(world)
    for name in set(get_args(ExportName)) - {"backup.zip"}:
        asked = {"run": "official-1"} if re.match("report|inquiry|audit|anonym", name) else {}
        asked |= {"program": "galil"} if name == "inquiry.html" else {}
        said.append((name, text_of(world.export(name, **asked))))
    said += [(mail["Subject"], text_of_mail(mail)) for mail in world.outbox]
    said += [*world.texts, ("site", world.deployment.site.read("season.json").content.decode())]

    assert any("BEGIN:VCALENDAR" in text for _, text in said)
    assert any("17 Jan 2030 12:00 (London time)" in text for _, text in said)
    assert any(re.search(r"\b1\d Jan 12:00", text) for _, text in world.texts)
    assert {where: found for where, text in said if (found := traces_of_israel(text))} == {}


def test_only_the_messages_that_are_about_israel_name_it():
    """So a mail that no test sends is covered too. Only a setting or a choice shows these."""
    areas = (
        own.name.removesuffix(".toml")
        for own in files("matcher_lambda.wording.catalogue").iterdir()
    )
    naming = {
        f"{name}.{key}"
        for name in areas
        for key, texts in area(name).items()
        if name != "demo" and traces_of_israel(texts["en"])
    }
    of_ids = "israeli|zeros_restored|check_digit|confirm_id"
    of_hebrew = r"\.in_he$|\.languages_(en_)?he|\.encoding_"
    assert {key for key in naming if not re.search(f"{of_ids}|{of_hebrew}", key)} == {
        "mail.israel_time",
        "problem.needs_phone",
    }


def test_registration_rosters_search_and_links_follow_the_country(world):
    world.with_season("abroad", **ABROAD, ask_phone="required")
    refused = world.visitor.post("/registration", REGISTRATION | {"phone": "050-234-5678"}).json
    assert any("like 07400 123456" in own["message"] for own in refused["problems"])
    world.register("Test Jo", "S-17", "jo@example.org", phone="07400 123456")
    assert world.card("S-17")["contacts"]["phone"] == MOBILE
    assert world.card("S-17")["whatsapp"] == "https://wa.me/447400123456"

    rows = [(A, "7400123001"), (B, "mum: 07400 123002 (evenings)"), (C, "+972 50 234 5678")]
    roster = "".join(f"{id_},{phone},020 7946 001{n}\n" for n, (id_, phone) in enumerate(rows))
    world.import_roster(f"ID,Phone,If urgent\n{roster}".encode())
    assert [world.card(id_)["contacts"]["phone"] for id_, _ in rows] == [
        "+44 7400 123001",
        "+44 7400 123002",
        "+972 50-234-5678",
    ]
    assert world.card(A)["contacts"]["other"] == {"If urgent": "+44 20 7946 0010"}
    for typed in ("07400 123456", "+44 (0)7400 123456", "0044 7400123456"):
        found = world.council.do("/candidates/search", {"text": typed})["people"]
        assert [own["id"] for own in found] == ["S-17"]


def test_a_stored_phone_keeps_its_meaning_when_the_country_changes(world):
    world.with_texts().import_roster(f"ID,Phone\n{A},050-234-5678\n".encode())
    # Dialled in the Emirates, the same digits are somebody else's mobile.
    assert set_settings(world, phone_country="AE").status_code == 200
    world.council.do(world.path_of(A), {"name": "Test Aleph", "phone": "050-234-5678"})
    asked = {"audience": "everyone", "subject": "Boots", "text": "Boots", "sms": "Boots"}
    world.job(world.council.do("/announcements", asked))
    world.dispatch()
    assert world.texts == [("+972502345678", "Boots")]
    assert codes(set_settings(world, phone_country="UK")) == ["unknown_country"]


def test_the_gateway_dials_from_the_seasons_country(world):
    sent = []
    world.rewire(send_text=lambda *own: sent.append(own))
    world.with_season("abroad", **ABROAD, ask_phone="optional")
    world.register("Test Jo", "S-17", "jo@example.org", phone="07400 123456")
    world.register("Test Al", "S-18", "al@example.org", phone="+972502345678")
    asked = {"audience": "everyone", "subject": "Boots", "text": "Boots", "sms": "Boots"}
    world.job(world.council.do("/announcements", asked))
    world.dispatch()
    assert sent == [("+447400123456", "Boots", "GB")]
    file = (
        b'url = "https://sms.example.org"\n[form]\na = "{phone}"\nb = "{local_phone}"\nc = "{text}"'
    )
    assert (
        Gateway.parse(file, {})._request(*sent[0])[2] == b"a=%2B447400123456&b=07400123456&c=Boots"
    )


@pytest.mark.parametrize(
    ("country", "typed", "dialled", "to_london"),
    [
        ("IL", "050-234-5678", "0502345678", "00447400123456"),
        ("US", "(201) 555-0123", "2015550123", "011447400123456"),
        ("RU", "8 (912) 345-67-89", "89123456789", "810447400123456"),
        ("IT", "312 345 6789", "3123456789", "00447400123456"),
    ],
)
def test_a_number_is_dialled_found_and_erased_as_its_country_writes_it(
    country, typed, dialled, to_london
):
    usual = phones.usual_phone(typed, country)
    assert phones.as_dialled(phones.mobile_number(usual), country) == dialled
    assert phones.as_dialled("+447400123456", country) == to_london
    assert search_for(typed, country)([], [usual])
    for written in (typed, dialled, usual):
        assert re.search(phones.phone_pattern(usual), f"Call {written}.")


def test_every_country_has_an_example_that_it_accepts():
    for country in phones.phone_countries():
        assert phones.usual_phone(phones.example_phone(country), country), country
    assert not phones.is_local("+18762101234", "US")


def test_texts_pause_for_shabbat_only_in_israel():
    saturday, usual = datetime(2030, 1, 12, 12, tzinfo=UTC), people.new_season()["settings"]
    assert is_quiet(Settings.model_validate(usual), saturday)
    assert not is_quiet(Settings.model_validate(usual | ABROAD), saturday)

import json

import pytest

from matcher_lambda.formats.input import limits
from tests.support import people
from tests.support.people import A
from tests.support.world import codes

pytestmark = pytest.mark.in_memory


def published(world):
    return json.loads(world.deployment.site.read("season.json").content)["own_pages"]


def test_a_page_is_published_carried_over_and_taken_back(world):
    assert published(world) == {}
    world.council.do("/own-pages", {"home": {"en": "# Hello\nwww.example.org", "he": " "}})
    world.council.do("/own-pages", {"questions": {"en": "# Why?\nSo."}})
    link = {"text": "www.example.org", "href": "https://www.example.org"}
    home = [{"heading": "Hello", "blocks": [{"kind": "paragraph", "lines": [[link]], "start": 1}]}]
    assert published(world)["home"] == {"en": home}
    assert [own["what"] for own in world.log()].count("edit_own_pages") == 2
    assert "Hello" not in world.candidate(A).get("").text

    world.council.do("/api/council/seasons", people.new_season("2031") | {"after": "2030"})
    assert published(world)["home"] == {"en": home}
    world.season_id = "2031"
    world.council.do("/own-pages", {"home": {}})
    assert list(published(world)) == ["questions"]


def test_two_tabs_keep_each_others_languages_and_are_told_of_a_clash(world):
    seen = {"seen": {"home": {}}}
    world.council.do("/own-pages", {"home": {"en": "First"}} | seen)
    saved = world.council.do("/own-pages", {"home": {"he": "שני"}} | seen)
    assert saved["written"]["home"] == {"en": "First", "he": "שני"}
    refused = world.council.post("/own-pages", {"home": {"en": "Third"}} | seen)
    assert codes(refused) == ["changed_unseen"]
    again = {"home": {"en": "Third"}, "seen": refused.json["present"]}
    assert world.council.do("/own-pages", again)["written"]["home"] == {"en": "Third", "he": "שני"}


def test_a_bad_link_and_a_long_text_are_refused_at_their_fields(world):
    home = {"en": "Hi\n[Here](javascript:alert(1))", "he": "א" * (limits.OWN_PAGE_LENGTH + 1)}
    link, long = world.council.post("/own-pages", {"home": home}).json["problems"]
    assert 'Line 2: "javascript:alert(1)" cannot be a link' in link["message"]
    assert [own["place"]["field"] for own in (link, long)] == ["home-en", "home-he"]
    assert codes(world.council.post("/own-pages/preview", {"text": home["he"]})) == [long["code"]]
    assert published(world) == {}

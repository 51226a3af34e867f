"""A program's own page, the council's facts, and what an import may undo."""

import pytest

from tests.support import people
from tests.support.bodies import DAY, FACTS, PAGE, REGIONS
from tests.support.people import A
from tests.support.pictures import opened, picture
from tests.support.world import SITE_URL, Actor, codes

pytestmark = pytest.mark.in_memory

LIST = b"ID,Name,Description,Place\ngalil,Galil,From the list,Safed\n"


@pytest.fixture
def staff(world):
    world.council.do("/facts", {"facts": FACTS})
    return world.program("galil")


def public(world):
    season = world.web.get("/season.json", SITE_URL).json
    return season["programs"][0] | season["pages"].get("galil", {})


def upload(staff, kind="logo", content=None, **more):
    ticket = staff.upload(content or picture((900, 600)), name="a.png", at="/page")
    return staff.post("/page/submissions", {"ticket": ticket, "kind": kind, **more})


def served(world, name):
    return world.web.get(f"/pictures/{world.season_id}/{name}.webp", SITE_URL)


def warned(answer):
    return [own["code"] for own in answer["warnings"]]


def test_each_part_is_published_and_what_is_left_out_stays(world, staff):
    staff.do("/page", PAGE)
    staff.do("/page", {"description": " One\r\n\r\n\r\n<b>Two</b> ", "link": "www.example.org/a"})
    staff.do("/page", {"place": {"en": " ", "he": ""}})
    wanted = {"description": "One\n\n<b>Two</b>", "link": "https://www.example.org/a"}
    assert public(world).items() >= (PAGE | wanted | {"place": None}).items()
    own = world.candidate(A).get().json["season"]["programs"][0]
    assert own["description"] == wanted["description"]


@pytest.mark.parametrize(
    ("asked", "code"),
    [
        ({"link": "javascript:alert(1)"}, "page_needs_link"),
        ({"description": {"he": "א" * 3001}}, "page_text_too_long"),
        ({"facts": {"region": ["west"]}}, "page_no_such_fact"),
        ({"logo": "abc"}, "picture_needs_upload"),
        ({"name": "Another"}, "json_unknown_key"),
    ],
)
def test_a_bad_part_saves_nothing(world, staff, asked, code):
    before = world.season.record
    assert codes(staff.post("/page", {"contact": "Dana"} | asked)) == [code]
    assert world.season.record == before


def test_a_director_and_the_council_edit_under_their_names_and_a_colleague_cannot(world, staff):
    def named(name, **more):
        link = staff.do("/team", {"name": name, **more})["link"]
        return Actor(world, link.partition("#")[2], staff.base)

    colleague = named("Test Gal")
    for path in ("/page", "/page/tickets", "/page/submissions"):
        assert codes(colleague.post(path, {})) == ["not_director"]
    staff.do("/page", {"place": "Acre"})
    named("Test Dana", is_director=True).do("/page", {"description": "Hikes", "place": "Acre"})
    world.acting_for("galil").do("/page", {"contact": "Office"})
    edits = world.council.get("/programs").json["programs"][0]["page_edits"]
    authors = {"place": "Galil", "description": "Test Dana", "contact": "Test Member"}
    assert {own["part"]: own["by"] for own in edits} == authors
    logged = {own["by"]: own["about"] for own in world.log() if own["what"] == "edit_page"}
    assert logged["Test Dana"] == ["Galil", "Description"]
    assert "Test Dana" not in world.web.get("/season.json", SITE_URL).text


def test_two_tabs_merge_and_neither_overwrites_unseen(world, staff):
    seen = staff.get("/page").json["page"]
    staff.do("/page", {"description": "First", "facts": {"region": ["south"]}, "seen": seen})
    staff.do("/page", seen | {"place": "Acre", "facts": {"region": ["north"]}, "seen": seen})
    assert codes(staff.post("/page", {"description": "Second", "seen": seen})) == ["changed_unseen"]
    wanted = {"description": "First", "place": "Acre", "facts": {"region": ["north", "south"]}}
    assert public(world).items() >= wanted.items()


def test_an_import_replaces_only_the_text_that_the_council_saw_and_named(world, staff):
    council = world.council
    staff.do("/page", {"description": "Our own"})
    posted = {"ticket": council.upload(LIST, at="/programs")}
    checked = council.do("/programs/checks", posted)
    [own] = checked["contested"]
    assert (own["written"], own["listed"]) == ("Our own", "From the list")
    assert [one["details"] for one in checked["changed"]] == [["place"]]
    assert warned(council.do("/programs/submissions", posted)) == ["pages_kept"]
    assert (public(world)["description"], public(world)["place"]) == ("Our own", "Safed")

    staff.do("/page", {"description": "Written since"})
    council.do("/programs/submissions", posted | {"replace": [own["key"]]})
    assert public(world)["description"] == "Written since"
    [own] = council.do("/programs/checks", posted)["contested"]
    assert warned(council.do("/programs/submissions", posted | {"replace": [own["key"]]})) == []
    assert public(world)["description"] == "From the list"
    assert staff.get("/page").json["edits"] == []


def test_posting_the_entries_again_keeps_the_page_but_a_new_text_is_an_edit(world, staff):
    def post(**more):
        entry = people.PROGRAMS[0] | {"description": more.pop("description", "Listed")}
        return warned(world.council.do("/programs", {"programs": [entry], **more}))

    post()
    staff.do("/page", PAGE)
    assert post() == post(description="New", keep_pages=True) == ["pages_kept"]
    assert public(world).items() >= PAGE.items()
    post(description="New")
    assert public(world).items() >= (PAGE | {"description": "New"}).items()


def test_a_fact_is_renamed_freely_and_removed_from_pages_only_when_asked(world, staff):
    council, seen = world.council, {"facts": FACTS}
    staff.do("/page", {"facts": {"region": ["north", "south"]}})
    renamed = [FACTS[0] | {"label": "Area", "options": REGIONS[::-1]}]
    council.do("/facts", {"facts": renamed, "seen": seen})
    clash = council.post("/facts", {"facts": [], "seen": seen}).json["problems"][0]
    assert "It is now: Area (South, North)" in clash["message"]
    fewer = {"facts": [FACTS[0] | {"options": REGIONS[:1]}]}
    assert codes(council.post("/facts", fewer)) == ["facts_in_use"]
    assert public(world)["facts"] == {"region": ["south", "north"]}
    council.do("/facts", fewer | {"discard": True})
    assert public(world)["facts"] == {"region": ["north"]}
    twice = [FACTS[0], FACTS[0] | {"id": "other"}]
    assert codes(council.post("/facts", {"facts": twice})) == ["fact_twice"]


def test_anyone_reads_the_coming_days_and_no_count(world, staff):
    [kept] = staff.do("/days", DAY)["days"]
    days = staff.do("/days", DAY | {"place": "Called off"})["days"]
    staff.do("/days/cancel", {"day": next(own["id"] for own in days if own != kept)})
    shown = world.visitor.get("/days?program=galil").json
    assert shown == {"days": [{name: kept[name] for name in ("starts_at", "ends_at", "place")}]}
    assert codes(world.visitor.get("/days?program=none")) == ["no_such_program"]
    world.now = people.DEADLINE
    assert world.visitor.get("/days?program=galil").json == {"days": []}


def test_a_picture_that_is_replaced_refused_or_removed_is_not_on_the_site(world, staff):
    first = upload(staff).json["page"]["logo"]
    shown = served(world, first)
    assert (shown.content_type, opened(shown.data).size) == ("image/webp", (192, 128))
    assert codes(upload(staff, content=b"%PDF-1.4")) == ["picture_is_pdf"]
    assert codes(upload(staff, seen={"logo": None})) == ["changed_unseen"]
    second = upload(staff, seen={"logo": first}).json["page"]["logo"]
    assert set(world.stored(world.deployment.site)) == {
        "season.json",
        f"pictures/2030/{second}.webp",
    }
    staff.do("/page", {"logo": None})
    assert (served(world, second).status_code, public(world)["logo"]) == (404, None)


@pytest.mark.on_s3
def test_pictures_go_with_an_erasure_and_come_with_a_restore_and_the_next_season(world, staff):
    staff.do("/page", PAGE)
    name = upload(staff, "picture").json["page"]["picture"]
    content, backup = served(world, name).data, world.export("backup.zip")
    world.council.do("/erase", {"confirm": "2030"})
    assert world.stored(world.deployment.site) == {}
    world.job(Actor(world, world.council.token, "council/restore").submit(backup).json)
    assert served(world, name).data == content

    world.council.do("/api/council/seasons", people.new_season("2031") | {"after": "2030"})
    world.council.do("/erase", {"confirm": "2030"})
    world.season_id = "2031"
    assert public(world).items() >= (PAGE | {"picture": name}).items()
    assert served(world, name).data == content

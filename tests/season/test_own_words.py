"""A council's own nouns, rewordings and languages, in the API, in mails and on the site."""

import io

import pytest
from openpyxl import load_workbook

from matcher_lambda.formats.input import limits
from matcher_lambda.season.state.public_words import NO_WORDS, PAGES_WORDS
from matcher_lambda.wording import say
from site_build.upload import upload_site
from tests.support import people
from tests.support.people import A
from tests.support.translating import LEFT_TO_RIGHT, RIGHT_TO_LEFT, filled, translated
from tests.support.world import Actor, codes, link_in

pytestmark = pytest.mark.in_memory

FORM = {"name": "Test He", "id": "990000044", "email": "he@example.org", "gender": "male"}
FORM |= {"school": "North High", "city": "Haifa"}


def worded(world, preset):
    world.council.do("/settings", people.new_season(wording=preset)["settings"])
    return world


def reword(world, messages, language="en", **more):
    return world.council.post(
        "/words/messages", {"language": language, "messages": messages} | more
    )


def on_site(world, name):
    blob = world.deployment.site.read(f"words/{name}.js")
    return blob and blob.content.decode()


def post_in(code, actor, path, content):
    return actor.request("POST", path, content, **{"Accept-Language": code})


def posted(world, code, content):
    return {"language": code, "ticket": world.council.upload(content, name="a.xlsx", at="/words")}


def add(world, language, **how):
    council, code = world.council, language["code"]
    council.do("/words/languages", language)
    workbook = filled(council.get(f"/words/translation.xlsx?language={code}").data, code, **how)
    return council.do("/words/submissions", posted(world, code, workbook))


def test_a_preset_reaches_errors_mails_and_the_site_and_can_be_left(world):
    worded(world, "schools")
    revoked = world.candidate(A)
    world.council.do(f"{world.path_of(A)}/revoke")
    assert "ask the district" in revoked.get().json["problems"][0]["message"]
    world.council.do(f"{world.path_of(A)}/withdraw")
    assert "הרשות" in world.mail_to("alef@example.org")[-1]
    assert "Matching for school places" in on_site(world, "en")
    assert "תלמידים" in on_site(world, "he-staff")
    worded(world, "mechinot")
    assert on_site(world, "en") == on_site(world, "he-staff") == NO_WORDS


def test_workbooks_are_still_read_back_under_other_nouns(world):
    worded(world, "projects").with_submissions()
    reword(world, {"site.male": "boy", "site.attribute_gender": "Sex", "form.yes": "Sure"})
    staff = world.program("galil")
    before = staff.get("/report.json").json
    assert staff.submit(staff.get("/report.xlsx").data, replaces=1).status_code == 200
    assert staff.get("/report.json").json == before


def test_a_rewording_is_text_in_a_mail_and_can_be_undone(world):
    assert reword(world, {"site.hello": " <b>Dear</b>  {name} &amp;\u202e"}, "he").json == {
        "messages": {"site.hello": "<b>Dear</b> {name} &amp;"}
    }
    world.council.do(f"{world.path_of(A)}/resend")
    assert "&lt;b&gt;Dear&lt;/b&gt;" in world.outbox[-1].get_body(("html",)).get_content()
    reword(world, {"site.hello": None}, "he")
    assert on_site(world, "he") == NO_WORDS
    assert [entry["what"] for entry in world.log()].count("reword") == 2


def test_an_unfit_rewording_is_refused_with_its_cause(world):
    unfit = {
        "site.hello": "Hello, {nmae}",
        "site.next": "Next }",
        "site.add": "x" * (limits.MESSAGE_LENGTH + 1),
        "council.saved": "Done",
        "no-such": "Any",
    }
    answer = reword(world, unfit | {"site.cancel": "Stop"})
    kinds = "unknown_key unknown_key too_long blank_missing blank_unknown stray_brace"
    assert codes(answer) == [f"words_{kind}" for kind in kinds.split()]
    assert "{name}" in answer.json["problems"][3]["message"]
    assert codes(reword(world, {"site.add": "A"}, "fr")) == ["words_no_language"]
    half = {"nouns": {"he": {"candidate": {"one": "{x}", "many": "ילדים"}}}}
    assert set(codes(world.council.post("/words/nouns", half))) == {
        "words_noun_brace",
        "words_noun_form",
    }
    for code, cause in (("en-GB", "code_is_ours"), ("Arabic", "bad_code"), ("../x", "bad_code")):
        answer = world.council.post("/words/languages", RIGHT_TO_LEFT | {"code": code})
        assert codes(answer) == [f"words_{cause}"]
    assert world.council.get("/words").json["counts"] == {}


def test_two_tabs_do_not_overwrite_each_other_unseen(world):
    council = world.council
    seen = {"messages": {"site.add": None, "site.next": None}}
    assert reword(world, {"site.add": "Plus"}, seen=seen).status_code == 200
    assert reword(world, {"site.next": "Then"}, seen=seen).status_code == 200
    clash = reword(world, {"site.add": "More"}, seen=seen)
    assert codes(clash) == ["changed_unseen"]
    assert reword(world, {"site.add": "More"}, seen=clash.json["present"]).status_code == 200

    def rename(word):
        nouns = {"en": {"seat": {"one": word, "many": f"{word}s"}}}
        return council.post("/words/nouns", {"nouns": nouns, "seen": {"nouns": {}}})

    assert [rename(word).status_code for word in ("spot", "spot", "chair")] == [200, 200, 409]
    new = RIGHT_TO_LEFT | {"seen": {"language": None}}
    council.do("/words/languages", new)
    assert codes(council.post("/words/languages", new | {"name": "Other"})) == ["changed_unseen"]
    file = posted(world, "qaa", b"Key,Translation\nsite.add,From the file\n")
    version = council.do("/words/checks", file)["version"]
    reword(world, {"site.add": "From a tab"}, "qaa")
    for path, asked in (
        ("/words/submissions", file | {"seen": {"version": version}}),
        ("/words/languages/remove", {"code": "qaa", "seen": {"translated": 0}}),
    ):
        assert codes(council.post(path, asked)) == ["changed_unseen"]


@pytest.mark.parametrize("language", [RIGHT_TO_LEFT, LEFT_TO_RIGHT], ids=["rtl", "ltr"])
def test_an_added_language_reaches_errors_and_mails_with_its_fallback(world, language):
    code, fallback = language["code"], language["fallback"]
    assert add(world, language, but=["mail.personal"]) == {"warnings": []}
    refused = post_in(code, world.visitor, "/registration", FORM | {"name": ""})
    assert refused.json["problems"][0]["message"] == translated(say("problem.needs_name"), code)

    post_in(code, world.visitor, "/registration", FORM)
    mail = world.outbox[-1]
    html = mail.get_body(("html",)).get_content()
    assert translated(say("mail.confirm_subject"), code) in mail["Subject"]
    assert f'lang="{code}"' in html
    assert f'dir="{language["direction"]}"' in html
    assert f"\u2068{say('mail.personal', fallback)}\u2069" in html
    assert f"/{fallback}/register.html?lang={code}#" in link_in(mail)

    Actor(world, link_in(mail).partition("#")[2], "claim").do("")
    world.council.do(f"{world.path_of(FORM['id'])}/withdraw")
    assert translated(say("mail.council_subject"), code) in world.outbox[-1]["Subject"]
    world.council.do("/words/languages/remove", {"code": code})
    world.council.do(f"{world.path_of(FORM['id'])}/reinstate")
    assert say("mail.council_subject", fallback) in world.outbox[-1]["Subject"]
    assert on_site(world, code) is None


def test_an_imported_candidates_mail_follows_the_language_of_their_list(world):
    world.council.do("/words/languages", LEFT_TO_RIGHT)
    reword(world, {"site.hello": "Привет, {name}"}, "qab")
    me = world.candidate(A)
    for replaces, (code, is_added) in enumerate((("qab", True), ("en", False))):
        ticket = me.upload({"ranking": ["galil"]}, replaces)
        assert post_in(code, me, "/submissions", {"ticket": ticket}).status_code == 200
        assert ("Привет" in world.mail_to("alef@example.org")[-1]) == is_added


def test_a_messy_file_gives_what_it_can_and_reports_the_rest(world):
    council = world.council
    council.do("/words/languages", LEFT_TO_RIGHT)
    reword(world, {"site.add": "Старое", "site.cancel": "Отмена"}, "qab")
    rows = [
        "From the translator;;",
        "translation (QAB);Notes; key ",
        "Новое;checked;site.add",
        '"Раз\n\nдва";;how.lead',
        "Привет, {имя};;site.hello",
        "Другое;;site.add",
        "#N/A;;site.next",
        "Сирота;;",
        "Старый;;site.gone",
        ";;site.cancel",
    ]
    file = posted(world, "qab", "\r\n".join(rows).encode("utf-8-sig"))
    check = council.do("/words/checks", file)
    found = {(own["code"].removeprefix("words_"), own["place"]["row"]) for own in check["warnings"]}
    assert found == {
        *(("cell_unread", row) for row in (1, 2, 3)),
        *(("blank_missing", 5), ("blank_unknown", 5), ("key_twice", 6), ("unreadable", 7)),
        *(("without_key", 8), ("unknown_key", 9)),
    }
    assert check["added"] == 1
    assert check["replaced"] == [{"key": "site.add", "old": "Старое", "new": "Новое"}]
    council.do("/words/submissions", file)
    workbook = council.get("/words/translation.xlsx?language=qab").data
    sheet = load_workbook(io.BytesIO(workbook)).worksheets[0]
    assert {key: own for key, _, _, own in list(sheet.values)[1:] if own} == {
        "site.add": "Новое",
        "site.cancel": "Отмена",
        "how.lead": "Раз\nдва",
    }
    for content, cause in ((workbook, "other_language"), (b"ID,Name\n1,A\n", "not_found")):
        assert codes(council.post("/words/checks", posted(world, "en", content))) == [
            f"words_{cause}"
        ]


def test_words_are_carried_to_the_next_season_and_are_in_its_backup(world):
    worded(world, "projects").council.do("/words/languages", RIGHT_TO_LEFT)
    reword(world, {"site.add": "زد"}, "qaa")
    next_year = people.new_season("2031", wording="schools") | {"after": "2030"}
    world.council.do("/api/council/seasons", next_year)
    world.season_id = "2031"
    backup = world.export("backup.zip")
    world.council.do("/erase", {"confirm": "2031"})
    assert (on_site(world, "en"), on_site(world, "qaa")) == (NO_WORDS, None)
    Actor(world, world.council.token, "council/restore").submit(backup)
    world.work()
    world.council.do("/show")
    assert "زد" in on_site(world, "qaa")
    assert "school places" in on_site(world, "en")


def test_a_deployment_spares_the_words_and_the_clock_renews_them(world, tmp_path):
    site = worded(world, "schools").deployment.site
    (tmp_path / "words").mkdir()
    for key in PAGES_WORDS:
        (tmp_path / key).write_text("")
    assert upload_site(site, tmp_path, [f"/{key}" for key in PAGES_WORDS]) == 0
    site.publish("words/en.js", b"// of an earlier version", "text/javascript", "no-cache")
    world.tick()
    assert "school places" in on_site(world, "en")

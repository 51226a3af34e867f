import re
import tomllib

import pytest

from matcher_lambda.wording import LANGUAGES, say, texts_of
from matcher_lambda.wording.nouns import Noun, with_nouns
from matcher_lambda.wording.readers import all_areas, areas, candidates_keys, keys_of
from matcher_lambda.wording.rewording import Wording, misfit
from matcher_lambda.wording.voice import Tongue, speaking
from portal import app
from portal.assets import assets, imported_by
from tests.support.shared import ROOT

PRESETS = ("schools", "projects")
OURS = re.compile(
    r"(?i)gap.year|mechin|\b(program|candidate|council|seat)s?\b|מכינ|מועצ|מועמד(?!ות|ויות)|חניכ"
)
NOT_WORDS = re.compile(r"\{\w+\}|`[^`]*`")
SWAPPED = [own for own in all_areas() if own not in areas("fixed")]


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("language", LANGUAGES)
def test_nothing_that_a_candidate_reads_keeps_our_nouns(preset, language):
    """Add a new form of a noun to wording/nouns.py, or reword the message in wording/presets."""
    texts = {key: Wording(preset).usual(key, language) for key in candidates_keys()}
    assert len(texts) > 600
    assert {key: own for key, own in texts.items() if OURS.search(NOT_WORDS.sub("", own))} == {}


@pytest.mark.parametrize("preset", PRESETS)
def test_no_staff_read_of_mechinot_and_every_blank_stays(preset):
    for key in keys_of(SWAPPED):
        for language in LANGUAGES:
            text = Wording(preset).usual(key, language)
            assert not re.search("(?i)gap.year|mechin|מכינ", NOT_WORDS.sub("", text)), key
            assert sorted(NOT_WORDS.findall(text)) == sorted(
                NOT_WORDS.findall(texts_of(key)[language])
            ), key


@pytest.mark.parametrize("preset", PRESETS)
def test_a_preset_rewords_only_messages_that_exist(preset):
    own = tomllib.loads((ROOT / f"matcher_lambda/wording/presets/{preset}.toml").read_text("utf-8"))
    named = {f"{area}.{name}" for area in own.keys() - {"nouns"} for name in own[area]}
    assert named <= set(keys_of(SWAPPED))


def test_the_usual_wording_is_the_catalogue():
    for key in keys_of(SWAPPED):
        assert {own: Wording().text(key, own) for own in LANGUAGES} == texts_of(key)


def test_whatever_a_public_page_says_can_be_reworded():
    """If not, take the key off its list in wording/readers.toml."""
    used = set()
    with app.create_portal().test_request_context():
        for name, page in app.PAGES.items():
            if page.menu == "public" and not page.topic:
                app._page("en", name, lambda key, *_, **__: used.add(key) or "")
                script = f"scripts/pages/{'article' if page.article else name}.js"
                for module in (script, *imported_by(script)):
                    used.update(re.findall(r'"([a-z_]+\.\w+)"', assets()[module].decode()))
    used &= set(keys_of(SWAPPED))
    assert len(used) > 300
    assert used - set(candidates_keys()) == {"site.own_data_file"}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        ("A program's seats, for {program}", "An orchestra's chairs, for {program}"),
        ("Candidates and a candidate", "Children and a child"),
        ("the candidates' programs' lists", "the children's orchestras' lists"),
        ("an institution, gap-year programs", "a university, orchestras"),
        ("programmers run `mechinot council`", "programmers run `mechinot council`"),
    ],
)
def test_english_keeps_its_articles_capitals_and_possessives(ours, theirs):
    nouns = {
        "program": Noun("orchestra", "orchestras"),
        "candidate": Noun("child", "children"),
        "council": Noun("board", "boards"),
        "seat": Noun("chair", "chairs"),
        "institution": Noun("university", "universities"),
    }
    assert with_nouns({"en": ours}, "en", nouns) == theirs


@pytest.mark.parametrize(
    ("english", "ours", "theirs"),
    [
        ("", "כשמכינה, מהמכינות", "כשקבוצת מחקר, מקבוצות המחקר"),
        ("to a program", "למכינה", "לקבוצת מחקר"),
        ("to the program", "למכינה", "לקבוצת המחקר"),
        ("", "המועמד/ת, מועמדת, המועמדות שלך", "התלמיד/ה, תלמידה, המועמדות שלך"),
        ("", "ולמועצה, ומועצה", "ולוועדה, וועדה"),
        ("a seat instead", "מקום במקום זה", "כיסא במקום זה"),
        ("where it takes place", "המקום", "המקום"),
    ],
)
def test_hebrew_keeps_its_prefixes_and_other_meanings(english, ours, theirs):
    nouns = {
        "program": Noun("קבוצת מחקר", "קבוצות מחקר"),
        "candidate": Noun("תלמיד", "תלמידים", "תלמידה"),
        "council": Noun("ועדה", "ועדות"),
        "seat": Noun("כיסא", "כיסאות"),
    }
    assert with_nouns({"he": ours, "en": english}, "he", nouns) == theirs


@pytest.mark.parametrize("text", ["Hi", "{name} {x}", "{name.__class__}", "{name!r}", "{{name}}"])
def test_a_stored_text_whose_blanks_do_not_fit_is_not_used(text):
    assert misfit("site.hello", text)
    with speaking(Wording(messages={"en": {"site.hello": text}}).voice()):
        assert say("site.hello", name="A") == "Hello, A"


def test_one_is_exactly_one_in_an_added_language():
    own = {"site.programs_found": "many {count}", "site.programs_found_one": "single"}
    with speaking(Wording(messages={"ru": own}).voice(Tongue("ru", "ltr", "en"))):
        said = [say("site.programs_found", count=count) for count in (0, 1, 21)]
    assert said == ["many 0", "single", "many 21"]

"""The staff's manual: alike in both languages, true to the pages, and in a season's own words."""

import json
import re
from html import unescape

import pytest

from matcher_lambda.wording import LANGUAGES
from matcher_lambda.wording.nouns import Noun, by_phrases, with_nouns
from matcher_lambda.wording.rewording import Wording
from portal import manual
from portal.app import PAGES, create_portal
from portal.manual import FOLDER, Topic, as_written, blocks_of, rendered, topics
from tests.support.abroad import traces_of_israel


def links_in(topic, language):
    parts = (part for block in blocks_of(topic, language) for part in block.children or ())
    return [part.attrs["href"] for part in parts if part.type == "link_open"]


def test_both_languages_have_the_same_pages_paragraphs_and_links():
    assert set(FOLDER.rglob("*.md")) == {t.source(own) for t in topics() for own in LANGUAGES}
    for topic in topics():
        hebrew, english = ([block.tag for block in blocks_of(topic, own)] for own in LANGUAGES)
        assert hebrew == english, topic
        assert (english[0], english.count("h1")) == ("h1", 2), topic
        assert links_in(topic, "he") == links_in(topic, "en"), topic


def test_links_work_in_the_repository_and_a_start_leads_to_all_its_pages():
    for topic in topics():
        for address in links_in(topic, "en"):
            assert (topic.source("en").parent / address).is_file(), (topic, address)
            assert topic.linked(address) in topics(), (topic, address)
        listed = map(topic.start.linked, links_in(topic.start, "en"))
        assert topic == topic.start or topic in listed


def test_every_staff_page_opens_its_how_to_and_its_start_in_another_tab():
    client = create_portal().test_client()
    for name, page in PAGES.items():
        if page.menu != "public":
            assert page.how_to in topics()
            assert page.how_to.reader == page.menu
            text = client.get(f"/en/{name}.html").text
            opened = re.findall(r'href="/en/(guide|help-[\w-]+)\.html" target="_blank"', text)
            assert opened == [page.how_to.start.page, page.how_to.page, page.how_to.start.page]


def test_bold_must_be_one_label_in_both_languages_and_html_is_only_text(tmp_path, monkeypatch):
    def write(name, **texts):
        for language, text in texts.items():
            path = Topic("council", name).source(language)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(f"# A\n\n{text}", "utf-8")
        return rendered(Topic("council", name), "en", as_written).body

    for topic in topics():
        rendered(topic, "en", as_written)
    monkeypatch.setattr(manual, "FOLDER", tmp_path)
    assert write("right", en="<i>**Settings**", he="**הגדרות**") == (
        "<p>&lt;i&gt;<strong>Settings</strong></p>\n"
    )
    with pytest.raises(LookupError, match=r"council/wrong\.md"):
        write("wrong", en="**Settings**", he="**ראשי**")


def test_the_english_says_nothing_of_israel():
    assert [
        own for t in topics() for own in traces_of_israel(t.source("en").read_text("utf-8"))
    ] == []


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_marked_pages_lose_all_our_nouns(language):
    wording, client = Wording("projects"), create_portal().test_client()
    phrases = wording.phrases(language)
    for topic in topics():
        script = client.get(f"/marked/{language}/{topic.page}.js").text
        page = json.loads(script.partition(";\n")[0].removeprefix("var markedPage = "))
        said = [
            wording.usual(key, language) if "." in key else phrases.get(key, usual)
            for key, usual, _ in page["messages"]
        ]
        text = unescape(re.sub("<[^>]*>", " ", page["title"] + page["body"])) + " ".join(said)
        assert (
            re.findall(r"(?i)\w*(?:program|candidate|council|seat|מכינ|מועמדים|מועצ)", text) == []
        )


@pytest.mark.parametrize(
    "texts",
    [
        {"en": "A program's seats, the Candidates' lists", "he": "וכשלמכינה, ומהמכינות, במקום"},
        {"en": "to the program and the council, a seat", "he": "למכינה, ולמועצה, ומועצה, שמקום"},
        {"en": "an institution, where it is", "he": "המועמד/ת, שבמוסד, המקום, ממכינת"},
    ],
)
def test_a_phrase_is_reworded_as_it_would_be_in_a_message(texts):
    nouns = {
        "en": {"program": Noun("orchestra", "orchestras"), "candidate": Noun("child", "children")},
        "he": {
            "program": Noun("קבוצת מחקר", "קבוצות מחקר"),
            "council": Noun("ועדה", "ועדות"),
            "seat": Noun("כיסא", "כיסאות"),
        },
    }
    for language in LANGUAGES:
        phrases = Wording(nouns=nouns).phrases(language)
        assert by_phrases(texts, language, phrases.get) == with_nouns(
            texts, language, nouns[language]
        )

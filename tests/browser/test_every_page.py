"""Every page in each language: accessible, translated, within its policy and its screen."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe

from portal.app import PAGES
from tests.support.after_match import SETTINGS
from tests.support.people import A, C, D
from tests.support.site import DESKTOP, PHONE

pytestmark = pytest.mark.slow

# Formats, standards and the test's own data, which no language translates.
AS_THEY_ARE = re.compile(
    r"English|עברית|Excel|JSON|CSV|SHA|WCAG|AA|galil|www\.example\.org|\btel:"
    r"|ar, ru, fr \S+ am|Test"
    r"|Council|Season|Next Year|Member|Alef|Bet|Gimel|Dalet|North|South|Hidden|High|School|\S+@\S+"
    r"|[A-Z2-7]{4}-[A-Z2-7]{4}|\b[0-9a-f]{32,}|roster.csv|report.json|\bs[0-9a-f]{8}\b"
)
IN_BOTH = {"id": "x", "label": {"en": "Which?", "he": "איזה?"}, "kind": "yes_no"}
OTHER_SCRIPT = {"he": "[A-Za-z]{2,}", "en": "[א-ת]{2,}"}
UNFOLD = """() => {
    for (const one of document.querySelectorAll("details")) one.open ||= one.checkVisibility();
}"""
TEXT = """() => {
    const labels = [...document.querySelectorAll("[aria-label]")].map((one) => one.ariaLabel);
    for (const one of document.querySelectorAll("#previews > [lang]")) {
        one.hidden = one.lang !== document.documentElement.lang;
    }
    for (const one of document.querySelectorAll(".rewordings .key")) one.hidden = true;
    return [document.title, document.body.innerText, ...labels].join(" ");
}"""


def token_for(site, name):
    if name.startswith("council"):
        return site.cast.council_token
    if PAGES[name].menu == "program":
        return site.cast.staff_token("galil")
    return (
        site.cast.candidate_token(D) if name in ("rank", "answers", "result", "programs") else None
    )


def faults_of(page, language):
    page.evaluate(UNFOLD)
    page.wait_for_load_state("networkidle")
    faults = [
        (one["id"], one["nodes"][0]["html"]) for one in Axe().run(page).response["violations"]
    ]
    page.evaluate("() => document.querySelectorAll('select').forEach(one => one.hidden = true)")
    text = page.evaluate(TEXT)
    faults += re.findall(r"official-\d|pareto-|\bboston\b|\w\[\d+\]", text)
    faults += re.findall(r"undefined|NaN|\bnull\b|\{\w+\}|\[object", text)
    faults += re.findall(
        OTHER_SCRIPT[language], re.sub("גליל|גולן|נגב", "", AS_THEY_ARE.sub("", text))
    )
    if page.evaluate(
        "() => document.documentElement.scrollWidth > document.documentElement.clientWidth"
    ):
        faults.append("wider than the screen")
    if page.locator("#unavailable").is_visible() or page.locator("#problems").is_visible():
        faults.append("an error is shown")
    return faults


@pytest.mark.parametrize(("language", "device"), [("he", PHONE), ("en", DESKTOP)])
@pytest.mark.parametrize("phase", ["open", "released"])
def test_every_page_is_sound(site, phase, language, device):
    names = PAGES
    if phase == "open":
        site.report("galil")
        site.ask(None, IN_BOTH | {"column": "#1"})  # a column has one name in all languages
        site.ask("galil", IN_BOTH)
        site.rank(D, "galil", "negev")
        site.act(D, "candidate/applications", program="galil", day=site.visit_day("galil"))
    else:
        site.set(**SETTINGS)
        site.play_out()
        site.act(C, "candidate/aftermarket/give-up", program="galil")
        site.act(D, "candidate/aftermarket/seeking", seeking=True)
        names = [name for name in PAGES if token_for(site, name) and name != "council-new"]
    found = {}
    for name in names:
        page = site.open(name, token_for(site, name), language, device)
        if faults := faults_of(page, language):
            found[name] = faults
        page.context.close()
    assert found == {}


@pytest.mark.parametrize(("language", "device"), [("he", PHONE), ("en", DESKTOP)])
def test_the_steps_within_pages_are_sound(site, language, device):
    site.report("galil")
    site.rank(A, "galil")
    ranking = site.candidate(A, language=language, device=device)
    editor = site.program("galil", "editor", language=language, device=device)
    council = site.council("council-candidates", language=language, device=device)
    programs = site.council("council-programs", language=language, device=device)
    news = site.council("council-announcements", language=language, device=device)
    for field in ("#subject-en", "#text-en"):
        news.fill(field, "1")
    for page, control, shown in (
        (ranking, "#tab-visits", "#no-applications"),
        (ranking, "#tab-list", "#ranking"),
        (ranking, "[data-action=remove]", "#draft-status"),
        (ranking, "#undo", "#ranking"),
        (ranking, "#to-withdraw", "#submit"),
        (ranking, "#submit", "#own-receipt"),
        (editor, "#advise", "#live #findings"),
        (editor, "#candidates tbody th button >> nth=0", "#card"),
        (editor, "#close-card", "#candidates"),
        (editor, "#candidates thead input", "#candidates .active"),
        (editor, "#write", "#compose"),
        (editor, "#compose [data-back]", "#candidates"),
        (editor, "#from-scores", "#changes"),
        (editor, "#changes [data-back]", "#candidates"),
        (editor, "#check", "#review"),
        (council, "#people tbody th button >> nth=0", "#history"),
        (programs, "#program-list tbody th button >> nth=0", "#program"),
        (news, "#writing [type=submit]", "#previews"),
    ):
        if control in ("#advise", "#from-scores") and page.locator(control).is_hidden():
            page.click("#tools")  # on a phone
        page.click(control)
        page.locator(shown).wait_for()
        assert faults_of(page, language) == [], control

"""Programs' avatars tell them apart, although their names begin alike."""

from playwright.sync_api import expect

from matcher_lambda.season.parties.programs import ProgramEntry, save_programs

NAMES = {"galil": "מכינת הגליל", "golan": "המכינה הקדם־צבאית הר עמשא", "negev": "מכינת הנגב"}


def test_hebrew_avatars_skip_what_all_names_share(site):
    entries = [ProgramEntry(id=id_, name=name) for id_, name in NAMES.items()]
    save_programs(site.cast.season, "Test Member", entries)
    page = site.open("programs", language="he")
    expect(page.locator("#programs [data-hue]")).to_have_text(["הע", "גל", "נג"])

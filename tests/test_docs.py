"""The manual's links lead somewhere, its examples run, and its reference is today's."""

import re
import shlex
from shutil import copytree

import pytest

from docs import generate
from tests.support.shared import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))


def links_in(page):
    found = re.findall(r'\]\(([^)]+)\)|src="([^"]+)"', page.read_text("utf-8"))
    parts = (("".join(own)).partition("#") for own in found if "://" not in "".join(own))
    return [((page.parent / path).resolve() if path else page, anchor) for path, _, anchor in parts]


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", own.lower()).replace(" ", "-") for own in headings}


@each_page
def test_links_lead_somewhere(page):
    for target, anchor in links_in(page):
        assert target.exists()
        assert not anchor or anchor in anchors_in(target)


@each_page
def test_the_source_files_that_a_page_names_exist(page):
    named = re.findall(r"`((?:\w+/)+[\w.-]+\.(?:py|js|html|toml|yaml))`", page.read_text("utf-8"))
    roots = (ROOT, ROOT / "matcher_lambda")
    assert [path for path in named if not any((root / path).exists() for root in roots)] == []


def test_every_page_and_picture_can_be_reached_from_the_readme():
    reached, new = set(), {PAGES[0]}
    while new:
        reached |= new
        new = {own for page in new if page in PAGES for own, _ in links_in(page)} - reached
    assert {*PAGES, *(ROOT / "docs" / "images").iterdir()} <= reached


def test_the_generated_reference_is_up_to_date():
    for name, page in generate.pages().items():
        assert (generate.FOLDER / name).read_text("utf-8") == page, "Run: make docs"


def test_the_how_tos_for_tables_work_as_they_are_written(tmp_path, terminal, monkeypatch):
    def play(name):
        page = (ROOT / "docs" / "tables" / name).read_text("utf-8")
        commands = (line for line in page.splitlines() if line.startswith("mechinot "))
        return page, [terminal(*shlex.split(line)[1:]) for line in commands]

    monkeypatch.chdir(tmp_path)
    tables = copytree(ROOT / "examples" / "tables", tmp_path / "examples" / "tables")
    page, printed = play("start.md")
    for table in tables.iterdir():
        assert table.read_text("utf-8") in page
    assert (len(printed), [own.err for own in printed if "Warning" in own.err]) == (5, [])
    assert 'those with a higher "Grade" came first' in printed[-1].out
    assert len(play("empty-seats.md")[1]) == 4

import gzip
import re
from collections import Counter

import pytest

from portal.app import PAGES, create_portal
from site_build.freeze import build_site
from site_build.links import broken_links


def test_every_page_is_frozen_in_both_languages_with_its_direction(tmp_path):
    build_site(tmp_path)
    for language, direction in (("he", "rtl"), ("en", "ltr")):
        for name in PAGES:
            page = (tmp_path / language / f"{name}.html").read_text("utf-8")
            assert f'<html lang="{language}" dir="{direction}">' in page
            assert re.search(r"<title>\w.*</title>", page)
            assert page.count("<h1") == 1
            assert not re.search(r"<script(?![^>]* src=)| style=| on\w+=|https?://", page)


def test_freezing_twice_gives_the_same_files_and_spares_others(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")

    def freeze():
        return {address: (tmp_path / address[1:]).read_bytes() for address in build_site(tmp_path)}

    assert freeze() == freeze()
    assert (tmp_path / "notes.txt").read_text() == "mine"


def test_a_link_or_import_that_leads_nowhere_is_found(tmp_path):
    (tmp_path / "a.html").write_text('<a href="#top"></a><a href="b.js"></a><a href="/c.html"></a>')
    (tmp_path / "b.js").write_text('import { x } from "./d.js";')
    found = list(broken_links(tmp_path, ["/a.html", "/b.js"]))
    assert found == ["/a.html -> /c.html", "/b.js -> ./d.js"]


def test_no_page_has_an_id_twice():
    client = create_portal().test_client()
    for name in PAGES:
        ids = Counter(re.findall(r'\sid="([^"]+)"', client.get(f"/en/{name}.html").text))
        assert [id_ for id_, count in ids.items() if count > 1] == [], name


@pytest.mark.parametrize(
    ("name", "most"), [("rank", 37_955), ("result", 30_430), ("programs", 28_102)]
)
def test_a_candidates_page_weighs_no_more_than_in_0_2_0(name, most):
    """The page and all that it names, each compressed."""
    client = create_portal().test_client()
    page = client.get(f"/he/{name}.html")
    files = [page, *map(client.get, set(re.findall(r'"(/assets/[^"]+)"', page.text)))]
    assert len(files) > 10
    assert sum(len(gzip.compress(own.data)) for own in files) <= most

"""A language's folder leads to its home page, locally, on a server and on AWS."""

import re

import pytest

from portal.app import PAGES
from tests.support.template import Template

pytestmark = pytest.mark.in_memory


@pytest.mark.parametrize("path", ["/he", "/he/", "/en", "/en/", "/fr/", "/help", "/he/no.html"])
def test_only_a_languages_folder_is_sent_to_its_home_page(world, path):
    home = f"{path[:3]}/index.html" if path.strip("/") in ("he", "en") else None
    answer = world.web.get(path, "http://127.0.0.1")
    assert (answer.status_code, answer.location) == (302 if home else 404, home)

    code = Template()["LanguageHome"]["FunctionCode"]
    [pattern] = re.findall(r"folder = uri\.match\(/(.*)/\);", code)
    folder = re.match(pattern, path)
    assert (folder and f"/{folder[1]}/index.html") == home


def test_cloudfront_knows_every_page():
    [listed] = re.findall(r"`([^`]+)`", Template()["LanguageHome"]["FunctionCode"])
    assert set(listed.split()) == set(PAGES)

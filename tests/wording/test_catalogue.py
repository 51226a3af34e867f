import re
from string import Formatter
from typing import get_args

import pytest

from matcher_lambda.season.jobs.kinds import JOBS, JobKind
from matcher_lambda.season.state.settings import Settings
from matcher_lambda.wording import LANGUAGES, area, say
from tests.support.shared import ROOT

AREAS = sorted(path.stem for path in (ROOT / "matcher_lambda/wording/catalogue").iterdir())
ENGLISH_ONLY = {"cli", "deploy", "doctor", "serve"}


def blanks(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def sources(*patterns):
    return "\n".join(path.read_text("utf-8") for one in patterns for path in ROOT.glob(one))


@pytest.mark.parametrize("name", sorted(set(AREAS) - ENGLISH_ONLY))
def test_every_message_is_in_every_language_with_the_same_blanks(name):
    for key, texts in area(name).items():
        assert set(texts) == set(LANGUAGES), key
        assert blanks(texts["he"]) == blanks(texts["en"]), key
        has_words = re.search("[a-z]", re.sub(r"\{\w+\}", "", texts["en"]))
        assert not has_words or re.search("[א-ת]", texts["he"]), key


def test_every_key_that_the_code_names_is_in_the_catalogue():
    code = sources("portal/**/*.js", "portal/**/*.html", "matcher_lambda/**/*.py", "infra/**/*.py")
    keys = re.findall(rf"""["']({"|".join(AREAS)})\.(\w*[a-z0-9])["'](?! ~)""", code)
    keys += [
        ("problem", c) for c in re.findall(r'\b(?:error|warning|refuse|warn)\(\s*"(\w+)"', code)
    ]
    keys += [("refusal", c) for c in re.findall(r'\wError\(\s*"([a-z_]+)"[,)]', code)]
    named = [
        (name, key)
        for name, key in keys
        if key not in ("json", "html", "css", "xlsx", "csv", "zip")
    ]
    assert len(named) > 200
    assert [(name, key) for name, key in named if key not in area(name)] == []


def test_every_act_that_is_logged_has_its_words():
    code = sources("matcher_lambda/**/*.py")
    acts = re.findall(r'\.(?:log|log_read|change)\(\s*[\w."]+,\s*"([a-z_]+)"', code)
    acts += [f"start_{kind}" for kind in get_args(JobKind) if JOBS[kind].is_logged]
    acts += [f"setting_{name}" for name in Settings.model_fields]
    assert len(acts) > 25
    assert set(acts) <= area("act").keys()
    assert all(
        {f"done_{kind}", f"kind_{kind}"} <= area("council").keys() for kind in get_args(JobKind)
    )


def test_a_count_of_one_has_its_own_wording():
    assert say("site.programs_found", "en", count=1) == "One program"
    assert say("site.programs_found", "en", count=1200) == "1,200 programs"


@pytest.mark.parametrize(("name", "written"), [("נגב", "בנגב"), ("Negev", "ב־Negev")])
def test_a_prefix_takes_a_maqaf_only_before_a_foreign_name(name, written):
    assert written in say("seat.accept_only_hint", "he", name=name).replace("\u2068", "")

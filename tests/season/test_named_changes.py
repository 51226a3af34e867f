"""A stored document changes only through its own named methods."""

import ast
from pathlib import Path

import pytest

from matcher_lambda import api, season
from matcher_lambda.season.state.members import Member


def copies_outside_classes(path):
    outside = [
        node for node in ast.parse(path.read_text()).body if not isinstance(node, ast.ClassDef)
    ]
    uses = (node for top in outside for node in ast.walk(top) if isinstance(node, ast.Attribute))
    return [f"{path}:{use.lineno}" for use in uses if use.attr in ("copy_with", "model_copy")]


def test_no_function_edits_a_document_by_its_fields():
    paths = [path for one in (api, season) for path in Path(one.__file__).parent.rglob("*.py")]
    assert len(paths) > 50
    assert [place for path in paths for place in copies_outside_classes(path)] == []


def test_a_misspelt_field_is_an_error():
    with pytest.raises(TypeError, match="no field is_actve"):
        Member(name="Test").copy_with(is_actve=False)

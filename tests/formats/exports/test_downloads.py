"""Download, then upload, changes nothing."""

import io
import json

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from matcher_lambda import InputError
from matcher_lambda.formats.documents.canonical import canonical
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.vocabulary import STANDARD_ATTRIBUTES
from matcher_lambda.formats.loading.report import (
    Report,
    read_report,
    report_as_json,
    report_as_workbook,
)
from matcher_lambda.formats.sheets.writers.program_template import ProgramTemplate
from matcher_lambda.schemas import schema_of
from tests.support.markets import program
from tests.support.shared import CASES

ATTRIBUTES = (*STANDARD_ATTRIBUTES, "Youth movement")
VALUES = st.sampled_from(["Haifa", "חיפה", "1", "0", "x", "=1+1", "007", "a, b", "female"])
BOUNDS = st.fixed_dictionaries({}, optional={"min": st.integers(0, 3), "max": st.integers(3, 9)})


@st.composite
def reports(draw):
    names = draw(st.lists(st.sampled_from(["School", "מגדר", "Boys", "=A1", "P"]), unique=True))
    ids = draw(st.lists(st.sampled_from(["039337423", "12", "AB-1", "=cmd", "+5"]), unique=True))
    populations, members = [], {id_: {} for id_ in ids}
    for name in names:
        population = {"name": name, "gender": draw(st.none() | st.booleans()), **draw(BOUNDS)}
        cells = st.booleans()
        if draw(st.booleans()):
            population["attribute"] = draw(st.none() | st.sampled_from(ATTRIBUTES))
            population["overrides"] = draw(st.dictionaries(VALUES, BOUNDS, max_size=2))
            cells = st.none() | st.just(False) | VALUES
        for id_ in ids:
            members[id_][name] = draw(cells)
        populations.append(population)
    ranks = {id_: draw(st.sampled_from([None, 0, 1, 2.5, 300])) for id_ in ids}
    document = program("galil", draw(st.integers(0, 99)), ranks, populations, members)
    report = Report(program={**document, "name": "=Galil"}, names={i: f"={i}" for i in ids[1:]})
    return report.model_copy(update={"program": canonical(report.program)})


def read(content, name="galil.xlsx"):
    return read_report([File(name, content)], "galil", ATTRIBUTES)


@settings(max_examples=150)
@given(reports(), st.sampled_from(["he", "en"]))
def test_a_workbook_holds_a_report_exactly_and_runs_none_of_its_text(report, language):
    content = report_as_workbook(report, ATTRIBUTES, language)
    again = read(content).value
    assert Report(program=again.program, names=again.names) == report
    cells = [cell for sheet in load_workbook(io.BytesIO(content)) for row in sheet for cell in row]
    assert [cell.value for cell in cells if cell.data_type == "f"] == []


@given(reports())
def test_json_holds_a_report_exactly_and_fits_the_schema(report):
    content = report_as_json(report)
    assert read(content, "galil.json").value.program == report.program
    jsonschema.validate(json.loads(content), json.loads(schema_of("program")))


def test_the_schemas_accept_a_market_and_refuse_an_unknown_key():
    market = json.loads((CASES / "every-key.json").read_text("utf-8"))["market"]
    jsonschema.validate(market, json.loads(schema_of("market")))
    for wrong in ({"seats": 1}, {"capacity": -1}):
        with pytest.raises(jsonschema.ValidationError):
            jsonschema.validate(market["programs"][0] | wrong, json.loads(schema_of("program")))


def test_a_report_that_no_workbook_can_hold_is_not_given_changed():
    mixed = {"a": {"P": True}, "b": {"P": "some"}}
    report = Report(program=program("galil", 1, {"a": 1, "b": 1}, [{"name": "P"}], mixed))
    with pytest.raises(InputError, match="Use JSON"):
        report_as_workbook(report, ATTRIBUTES, "en")


@pytest.mark.parametrize("language", ["he", "en"])
def test_a_blank_workbook_offers_its_populations_as_headings(language):
    book = load_workbook(io.BytesIO(ProgramTemplate("G", None, {}, ATTRIBUTES, language).write()))
    populations, candidates, _ = book
    assert bool(candidates.sheet_view.rightToLeft) == (language == "he")
    assert candidates.column_dimensions["B"].number_format == "@"
    assert {rule.type for rule in candidates.data_validations.dataValidation} == {"decimal", "list"}
    populations["B2"] = 3
    for row in (["City", None, 2], ["City", None, 4, "Haifa"], ["Musician", 1]):
        populations.append(row)
    [offer] = (rule for rule in candidates.data_validations.dataValidation if "D1" in rule.sqref)
    assert offer.formula1 == f"'{populations.title}'!$A$5:$A$19"
    candidates["D1"] = "Musician"
    candidates.append(["Alef", "007", 1, "yes"])
    saved = io.BytesIO()
    book.save(saved)
    reading = read(saved.getvalue())
    assert reading.warnings == []
    assert reading.value.program.ranking[0].populations == {"Musician": True}
    assert reading.value.program.populations[0].bounds_for("Haifa") == (0, 4)

"""A reader refuses with problems that can be told, or accepts what the next step can use."""

import json
import zipfile
from contextlib import contextmanager
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic_core import to_json

from matcher_lambda import explain, match, verify
from matcher_lambda.core.result import ChoiceFunction, Mechanism
from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.json_document import read_document
from matcher_lambda.formats.documents.market_document import MarketDocument
from matcher_lambda.formats.documents.result_document import ResultDocument
from matcher_lambda.formats.documents.to_market import to_market
from matcher_lambda.formats.exports.audit import (
    Audit,
    Bundle,
    lottery_faults,
    read_bundle,
    write_bundle,
)
from matcher_lambda.formats.exports.council_files import report_html, report_workbook
from matcher_lambda.formats.feedback.advice import AdviceContext, advise
from matcher_lambda.formats.feedback.explanations import Narrator
from matcher_lambda.formats.feedback.preview import preview
from matcher_lambda.formats.input.files import File
from matcher_lambda.formats.input.problems import InputError
from matcher_lambda.formats.loading.market_file import read_market_document
from matcher_lambda.formats.loading.report import read_report, report_as_json, report_as_workbook
from matcher_lambda.formats.loading.roster_file import read_roster
from matcher_lambda.formats.sheets.cells.opening import open_sheets
from matcher_lambda.formats.sheets.readers.paste import read_paste
from matcher_lambda.formats.sheets.readers.program_list import read_program_list
from matcher_lambda.season.parties.programs import ProgramEntry
from matcher_lambda.wording import LANGUAGES
from tests.support import samples
from tests.support.bad_input import (
    as_csv,
    csv_files,
    examples,
    json_files,
    xlsx_files,
    zip_files,
)
from tests.support.markets import json_file
from tests.support.people import B
from tests.support.workbooks import edited_zip, workbook

ATTRIBUTES = ("gender", "school")
DOCUMENT = MarketDocument.model_validate(samples.MARKET)
MARKET = to_market(DOCUMENT)
RESULT = ResultDocument.of(MARKET, match(MARKET))
PAIR = {"candidate": B, "program": "negev", "real": True}
AUDIT = Audit(season="1", run="1", software="1", is_rehearsal=False, commitment="0", seed="test")
BUNDLE = write_bundle(Bundle(AUDIT, DOCUMENT, RESULT))
POPULATIONS_CSV, CANDIDATES_CSV = map(as_csv, samples.WORKBOOK.values())


def assert_can_be_told(problems):
    for problem in problems:
        assert all(problem.describe(language).encode() for language in LANGUAGES)


@contextmanager
def may_be_refused():
    try:
        yield
    except InputError as refusal:
        problems = refusal.problems
        assert any(problem.severity == "error" for problem in problems)
        assert_can_be_told(problems)


def accepted(read, *arguments):
    """What was read, or None if it was refused."""
    with may_be_refused():
        reading = read(*arguments)
        assert_can_be_told(reading.warnings)
        return reading.value
    return None


def assert_can_be_run(document, mechanism="pareto-2019", choice="2019"):
    stored = read_market_document(File("", document.model_dump_json().encode())).value
    market = to_market(stored)
    result = match(market, mechanism, choice, "test")
    written = File("", ResultDocument.of(market, result).to_json())
    assert verify(market, read_document(written, ResultDocument).to_result()) == []
    assert report_html(market, result, "he")
    assert open_sheets(File("", report_workbook(market, result, "en")))


def assert_can_be_checked(market, result):
    assert_can_be_told(verify(market, result))
    with may_be_refused():
        for language in LANGUAGES:
            assert all(map(Narrator(market, language).sentence, explain(market, result)))


@examples(120)
@given(
    json_files(samples.MARKET),
    st.sampled_from(get_args(Mechanism)),
    st.sampled_from(get_args(ChoiceFunction)),
)
def test_a_market_is_refused_or_can_be_matched_and_verified(content, mechanism, choice):
    if document := accepted(read_market_document, File("market.json", content)):
        assert_can_be_run(document, mechanism, choice)


@examples(120)
@given(json_files(json.loads(RESULT.to_json()) | {"blocking_pairs": [PAIR]}))
def test_a_result_is_refused_or_can_be_verified_and_explained(content):
    with may_be_refused():
        result = read_document(File("result.json", content), ResultDocument).to_result()
        assert_can_be_checked(MARKET, result)


@pytest.mark.parametrize(
    "contents",
    [
        st.tuples(json_files(samples.REPORT) | json_files(samples.EDITED_REPORT)),
        st.tuples(xlsx_files(samples.WORKBOOK)),
        st.tuples(csv_files(samples.POPULATION_ROWS), st.just(CANDIDATES_CSV))
        | st.tuples(st.just(POPULATIONS_CSV), csv_files(samples.CANDIDATE_ROWS)),
    ],
    ids=["json", "xlsx", "csv"],
)
@examples(50)
@given(data=st.data())
def test_a_report_is_refused_or_can_be_previewed_downloaded_and_run(contents, data):
    files = [File("galil", content) for content in data.draw(contents)]
    if report := accepted(read_report, files, "galil", ATTRIBUTES):
        setting = AdviceContext(
            "2019", True, {one.id: one for one in DOCUMENT.candidates}, ATTRIBUTES
        )
        assert_can_be_told(advise(report, setting))
        assert to_json(preview(report, setting, "he"))
        assert read_report([File("", report_as_json(report))], "galil", ATTRIBUTES)
        with may_be_refused():
            report_as_workbook(report, ATTRIBUTES, "he")
        programs = [report.program, DOCUMENT.programs[1]]
        assert_can_be_run(assemble_market(DOCUMENT.candidates, programs).value)


@examples(100)
@given(csv_files(samples.CANDIDATE_ROWS, "\t") | csv_files(samples.CANDIDATE_ROWS[1:], "\t"))
def test_a_paste_is_refused_or_gives_rows_that_a_report_can_hold(content):
    text = content.decode(errors="surrogateescape")
    if rows := accepted(read_paste, text, {"Musician": "binary", "School": "roster"}):
        ranking = [{"candidate": r.id, "rank": r.rank, "populations": r.populations} for r in rows]
        assert read_report([File("", to_json(samples.REPORT | {"ranking": ranking}))], None, ())


@pytest.mark.parametrize(
    "contents",
    [
        json_files(samples.ROSTER),
        xlsx_files({"Roster": samples.ROSTER_ROWS}),
        csv_files(samples.ROSTER_ROWS),
    ],
    ids=["json", "xlsx", "csv"],
)
@examples(40)
@given(data=st.data())
def test_a_roster_is_refused_or_can_be_run(contents, data):
    if roster := accepted(read_roster, File("roster", data.draw(contents))):
        ranked = [one.model_copy(update={"ranking": ("galil", "negev")}) for one in roster]
        assert_can_be_run(assemble_market(ranked, DOCUMENT.programs).value)


@examples(100)
@given(csv_files(samples.PROGRAM_ROWS) | xlsx_files({"Programs": samples.PROGRAM_ROWS}))
def test_a_list_of_programs_is_refused_or_can_be_stored(content):
    for row in accepted(lambda: read_program_list(open_sheets(File("list", content)))) or ():
        given = {"id": row.id, "name": row.id, "link": row.link, "emails": row.emails or ()}
        entry = ProgramEntry.model_validate(given | row.texts)
        assert ProgramEntry.model_validate_json(entry.model_dump_json()) == entry


@examples(100)
@given(zip_files(BUNDLE))
def test_an_audit_bundle_is_refused_or_can_be_recomputed(content):
    with may_be_refused():
        bundle = read_bundle(File("audit.zip", content))
        market, result = to_market(bundle.snapshot), bundle.result.to_result()
        assert "seed_not_committed" in lottery_faults(bundle, None)
        assert (
            verify(market, match(market, result.mechanism, result.choice, bundle.audit.seed)) == []
        )
        assert_can_be_checked(market, result)


def refusal_of(read, *arguments):
    with pytest.raises(InputError) as refused:
        read(*arguments)
    assert_can_be_told(refused.value.problems)
    return [problem.code for problem in refused.value.problems]


@pytest.mark.parametrize(
    "change", [{"capacity": 10**400}, {"populations": [{"name": "A", "min": 1e308}], "ranking": []}]
)
def test_a_count_that_no_spreadsheet_can_hold_is_refused(change):
    file = json_file(samples.REPORT | change)
    assert refusal_of(read_report, [file], "galil", ()) == ["json_too_large"]


def test_a_bundle_that_names_the_wrong_compression_is_refused():
    content = bytearray(BUNDLE)
    content[content.rindex(b"PK\x01\x02") + 10] = zipfile.ZIP_BZIP2
    assert refusal_of(read_bundle, File("audit.zip", bytes(content))) == ["not_an_audit"]


def test_a_heading_that_is_linked_to_an_impossible_row_is_refused():
    heading = '=IF(OR(Roster!$A$7="",Roster!$D$7<>""),"",Roster!$A$7)'
    content = workbook({"Roster": [["ID", heading, "Name"], [B, "x", "Test Bet"]]})
    file = File("", edited_zip(content, b"$7", b"$" + b"9" * 5000))
    assert refusal_of(read_roster, file) == ["heading_unreadable"]


def test_overlapping_merged_ranges_down_to_the_last_row_are_read():
    last = b'<row r="1048576"><c r="A1048576"><v>2</v></c></row></sheetData>'
    merged = b"".join(b'<mergeCell ref="B2:B%d"/>' % (1048576 - n) for n in range(1000))
    content = workbook({"Roster": [["ID", "School"], [1, "North High"]]})
    content = edited_zip(
        content, b"</sheetData>", b"%b<mergeCells>%b</mergeCells>" % (last, merged)
    )
    roster = read_roster(File("", content)).value
    assert [one.attributes for one in roster] == [{"school": "North High"}] * 2

"""With its own role's token, no input gets a 5xx, crashes a job, or spoils what comes next."""

from urllib.parse import quote

import pytest
from hypothesis import Phase, given
from hypothesis import strategies as st

from tests.support import samples
from tests.support.bad_input import (
    ODD_TEXTS,
    csv_files,
    examples,
    json_files,
    xlsx_files,
    zip_files,
)
from tests.support.bodies import BODIES, SETTINGS
from tests.support.people import A
from tests.support.stage import Stage
from tests.support.workbooks import edited_zip, members_of, zipped
from tests.support.world import Actor, codes

ODD_IN_ADDRESS = [quote(text, safe="", errors="surrogatepass") for text in ODD_TEXTS if text]
ODD_IN_ADDRESS += ["%ff", "%", quote("א" * 600), "official-0", "dry-x", "run-official-9"]


def requests_of(count):
    """Shrinking would replay each failure hundreds of times, at many requests a time."""
    return examples(count, phases=[Phase.generate])


@pytest.fixture(scope="module")
def before(s3_endpoint):
    return Stage(s3_endpoint, is_released=False)


@pytest.fixture(scope="module")
def after(s3_endpoint):
    return Stage(s3_endpoint, is_released=True)


@pytest.fixture(params=["before", "after"])
def stage(request):
    return request.getfixturevalue(request.param)


@pytest.fixture(scope="module")
def backup(after):
    """Of a season whose id is free on the other stage."""
    with after.undone():
        members = members_of(after.world.export("backup.zip"))
    record = "seasons/2030/season.json"
    members[record] = members[record].replace(b'"2030"', b'"2029"')
    return zipped({name.replace("/2030/", "/2029/"): one for name, one in members.items()})


def restore(stage, archive):
    return Actor(stage.world, stage.council.token, "council/restore").submit(archive)


def test_every_route_that_is_posted_to_has_a_sample(before):
    assert BODIES.keys() == {name for name, rule in before.rules.items() if "POST" in rule.methods}


@pytest.mark.parametrize("endpoint", [name for name, body in BODIES.items() if body])
@requests_of(2)
@given(data=st.data())
def test_a_bad_body_is_refused_or_does_no_harm(stage, endpoint, data):
    with stage.undone():
        answer = stage.call(endpoint, data.draw(json_files(BODIES[endpoint])))
        if stage.is_accepted(answer) and stage.listed() != stage.etags:
            stage.assert_can_be_shown_and_mailed()


@requests_of(30)
@given(data=st.data())
def test_a_bad_address_is_refused(stage, data):
    blanks = [(name, one) for name, rule in stage.rules.items() for one in sorted(rule.arguments)]
    rarer = [one for one in blanks if one[1] != "season_id"]
    endpoint, blank = data.draw(st.sampled_from(rarer) | st.sampled_from(blanks))
    odd = data.draw(st.sampled_from(ODD_IN_ADDRESS))
    assert not stage.is_accepted(stage.call(endpoint, **{blank: odd}))


@requests_of(10)
@given(
    st.sampled_from(["program_report.workbook", "program_report.document", "council_log.log"]),
    st.sampled_from(ODD_IN_ADDRESS),
)
def test_a_bad_query_is_refused_or_ignored(stage, endpoint, odd):
    answer = stage.call(endpoint, query=f"?revision={odd}&skip={odd}")
    assert stage.is_accepted(answer) == (endpoint == "council_log.log")


UPLOADS = {
    "ranking": json_files({"ranking": ["galil", "negev"]}),
    "report": json_files(samples.EDITED_REPORT) | xlsx_files(samples.WORKBOOK),
    "roster": json_files(samples.ROSTER) | csv_files(samples.ROSTER_ROWS),
    "programs": csv_files(samples.PROGRAM_ROWS) | xlsx_files({"Programs": samples.PROGRAM_ROWS}),
}


@pytest.mark.parametrize("kind", UPLOADS)
@requests_of(2)
@given(data=st.data())
def test_a_bad_upload_is_refused_or_can_be_run_and_released(before, kind, data):
    content = data.draw(UPLOADS[kind])
    with before.undone():
        if kind == "ranking":
            answer = before.candidate.submit(content, replaces=1)
        elif kind == "report":
            answer = before.program.submit(content, replaces=2)
        else:
            answer = before.council.submit(content, at=f"/{kind}")
        if before.is_accepted(answer):
            before.assert_can_be_shown_and_mailed()
            before.assert_can_be_released()


@requests_of(6)
@given(data=st.data())
def test_a_bad_backup_is_refused_or_restores_to_a_season_that_opens(before, backup, data):
    with before.undone():
        if before.is_accepted(restore(before, data.draw(zip_files(backup, "season.json")))):
            for path in ("", "/programs", "/log", "/runs", "/aftermarket"):
                assert before.council.get(f"/api/council/seasons/2029{path}").status_code < 500


@pytest.mark.parametrize("moment", ["9999-12-31T23:59:59Z", "0001-01-01T00:00:00+23:59"])
def test_a_time_at_the_calendars_edge_is_refused(before, moment):
    for path, content in [
        ("/settings", SETTINGS | {"deadline": moment}),
        ("/settings", SETTINGS | {"results_expected": moment}),
        (f"{before.world.path_of(A)}/extension", {"until": moment}),
    ]:
        assert codes(before.council.post(path, content)) == ["year_out_of_range"]


@pytest.mark.parametrize("zone", ["Factory", "localtime", "Asia"])
def test_a_time_zone_that_is_no_place_is_refused(before, zone):
    answer = before.council.post("/settings", SETTINGS | {"time_zone": zone})
    assert codes(answer) == ["unknown_time_zone"]


def test_a_handle_too_long_for_a_key_is_not_looked_up(before):
    """S3 would refuse the key, which would look like an outage. moto takes it."""
    events, lengths = before.world.s3.meta.events, []

    def measure(params, **_):
        lengths.append(len(params["Key"]))

    events.register("provide-client-params.s3.GetObject", measure)
    answer = before.council.get(f"/candidates/{'x' * 2000}")
    events.unregister("provide-client-params.s3.GetObject", measure)
    assert max(lengths) <= 1024
    assert codes(answer) == ["no_such_candidate"]


def test_an_inquiry_for_a_program_that_joined_after_the_run_fails_with_the_cause(before):
    with before.undone():
        run = before.council.do("/runs")["id"].removeprefix("dry-")
        before.council.do("/programs", {"programs": [{"id": "arava", "name": "Arava"}]})
        asked = {"file": "inquiry.html", "run": run, "program": "arava"}
        job = before.world.job(before.council.do("/exports", asked))
    assert [problem["code"] for problem in job["problems"]] == ["program_not_in_run"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b'"sealed":true', b'"sealed":[]'),
        (b'"key":"', b'"key":"z'),
        (b"Asia/Jerusalem", b"Asia"),
        (b'"programs":["negev"]', b'"programs":[]'),
        (b'"taken_in":0', b'"taken_in":null'),
        (b'"area":"advice"', b'"area":"x"'),
        (b'"what":"close"', b'"what":"x"'),
    ],
)
def test_a_backup_with_a_damaged_object_is_refused(before, backup, old, new):
    with before.undone():
        answer = restore(before, edited_zip(backup, old, new))
    assert (answer.status_code, codes(answer)) == (422, ["backup_damaged"])


@pytest.mark.parametrize("lost", ["/summary.json", "/submissions/program/"])
def test_a_backup_that_lacks_what_its_season_relies_on_is_refused(before, backup, lost):
    members = {name: one for name, one in members_of(backup).items() if lost not in name}
    with before.undone():
        assert codes(restore(before, zipped(members))) == ["backup_incomplete"]

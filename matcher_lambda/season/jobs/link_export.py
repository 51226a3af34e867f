"""Export everyone's personal link, for the council's own mail merge."""

from collections.abc import Sequence
from functools import partial

from matcher_lambda.formats.csv_export import to_csv
from matcher_lambda.formats.problems import Problem
from matcher_lambda.season.access import candidate_token, staff_token
from matcher_lambda.season.jobs.work import Work
from matcher_lambda.season.roster import candidate_handles, candidate_record
from matcher_lambda.season.settings import in_language

_HEADINGS = ("Role", "ID", "Name", "Email", "Link")


def export_links(work: Work) -> Sequence[Problem]:
    season = work.season
    language = season.language
    rows: list[Sequence[str | None]] = [_HEADINGS]
    for staff in season.record.staff:
        link = staff_token(season, staff).link(season.deployment, language)
        listings = [one for one in season.record.programs if one.id in staff.programs]
        rows += [("program", p.id, in_language(p.name, language), None, link) for p in listings]
    read = partial(candidate_record, season)
    candidates = work.gather("reading_roster", read, candidate_handles(season))
    for candidate in sorted(candidates, key=lambda candidate: candidate.id):
        link = candidate_token(season, candidate).link(season.deployment, language)
        rows.append(("candidate", candidate.id, candidate.name, candidate.email, link))
    season.store.create(season.keys.export(work.job.id), to_csv(rows))
    return ()

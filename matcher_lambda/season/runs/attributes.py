"""The roster's columns by which the council can break a run down, or that a file can carry."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from matcher_lambda.core.market import Candidate
from matcher_lambda.formats.documents.assembly import assemble_market
from matcher_lambda.formats.documents.market_document import CandidateDocument
from matcher_lambda.formats.exports.breakdown import attribute_meant, attributes_held
from matcher_lambda.season.jobs.progress import Work
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.runs.run_record import intake_of
from matcher_lambda.season.state.season import Season
from matcher_lambda.season.storage.refusals import ConflictError


def columns_of(season: Season) -> list[str]:
    """Those that programs see, and then those that only the council does."""
    return list(dict.fromkeys([*season.attributes, *season.record.private_columns]))


def chosen_columns(season: Season, typed: Iterable[str], *, for_program: bool) -> list[str]:
    """The columns that are meant, once each. Refuses one that the file's reader may not see."""
    known = columns_of(season)
    names = list(dict.fromkeys(attribute_meant(name, known) for name in typed))
    hidden = [name for name in names if name in season.record.private_columns]
    if for_program and hidden:
        raise ConflictError("column_not_for_programs", column=hidden[0])
    return names


def columns_to_export(work: Work) -> list[str]:
    """They are checked again, since a column may have been hidden while the job waited."""
    options = work.job.options
    asked = json.loads(options.get("attributes", "[]"))
    return chosen_columns(work.season, asked, for_program="program" in options)


def columns_of_run(season: Season, candidates: Iterable[Candidate]) -> list[str]:
    """A run lacks most of the council's own columns, and any that came after it."""
    record = season.record
    return list(
        dict.fromkeys([*attributes_held(candidates), *record.attributes, *record.private_columns])
    )


def with_columns(
    season: Season,
    run_id: str,
    candidates: Sequence[Candidate],
    columns: Iterable[str],
    people: Mapping[str, CandidateRecord],
) -> list[Candidate]:
    """A run's candidates, with those `columns` that the run lacks as `people` have them now."""
    held, intake = attributes_held(candidates), intake_of(run_id)
    lacking = [name for name in columns if name not in held]

    def now(id_: str) -> CandidateDocument:
        own = people.get(season.candidate(id_, intake).handle)
        # Whoever took an id over after the run is not the person whom the run placed.
        if own is None or (intake is not None and own.taken_in > intake):
            return CandidateDocument(id=id_)
        return CandidateDocument(id=id_, attributes={name: own.cell(name) for name in lacking})

    # As a run would read them: each column with its type, and each value in one spelling.
    read = assemble_market([now(own.id) for own in candidates], [], season.record.value_attributes)
    return [
        replace(own, attributes={**own.attributes, **dict.fromkeys(lacking), **more.attributes})
        for own, more in zip(candidates, read.value.candidates, strict=True)
    ]

"""Open a new season."""

from collections.abc import Iterator, Sequence

from matcher_lambda.formats.json_document import Document
from matcher_lambda.formats.market_checks import repeated
from matcher_lambda.formats.problems import Place, error, raise_errors
from matcher_lambda.formats.text import fold
from matcher_lambda.season import keys
from matcher_lambda.season.deployment import Deployment
from matcher_lambda.season.lottery import Lottery
from matcher_lambda.season.public import CurrentSeason, publish
from matcher_lambda.season.record import Kind, SeasonRecord, Staff
from matcher_lambda.season.refusals import ConflictError
from matcher_lambda.season.season import Season
from matcher_lambda.season.settings import Listing, NewSettings, SeasonId, Settings, in_language


class NewSeason(Document):
    id: SeasonId
    settings: NewSettings
    programs: tuple[Listing, ...]


def open_season(
    deployment: Deployment,
    new: NewSeason,
    by: str,
    kind: Kind = "real",
    lottery: Lottery | None = None,
) -> Season:
    """Create the season and show it on the site. Repeating this changes nothing."""
    twice = repeated(program.id for program in new.programs)
    raise_errors([error("duplicate_id", Place(path="programs"), id=id_) for id_ in twice])
    season_keys = keys.SeasonKeys(new.id)
    lottery = deployment.data.create_or_get(season_keys.lottery, lottery or Lottery.draw())
    wanted = SeasonRecord(
        id=new.id,
        kind=kind,
        settings=Settings(**dict(new.settings)),
        programs=new.programs,
        staff=tuple(_staff(deployment, new.id, new.programs)),
        commitment=lottery.commitment,
    )
    if deployment.data.create_or_get(season_keys.record, wanted) != wanted:
        raise ConflictError("season_exists", season=new.id)
    season = Season(deployment, wanted)
    season.log(by, "open")
    current = CurrentSeason(season=new.id)
    deployment.data.update(keys.CURRENT_SEASON, CurrentSeason, lambda _: current, current)
    publish(deployment)
    return season


def _staff(deployment: Deployment, season_id: str, programs: Sequence[Listing]) -> Iterator[Staff]:
    """One link for each institution, and one for each program that has none."""
    groups: dict[tuple[str, str], list[str]] = {}
    for program in programs:
        if program.institution is None:
            groups["program", program.id] = [program.id]
        else:
            name = fold(in_language(program.institution, "en"))
            groups.setdefault(("institution", name), []).append(program.id)
    for group, program_ids in groups.items():
        yield Staff(
            handle=deployment.handle(season_id, "staff", *group), programs=tuple(program_ids)
        )

"""`season.json`: all that the frozen pages know of a season. It holds nothing personal."""

from pydantic import Field

from matcher_lambda.season.state.deployment import Deployment
from matcher_lambda.season.state.own_pages import ParsedPages
from matcher_lambda.season.state.pages import Fact, ProgramPage
from matcher_lambda.season.state.season_record import SeasonRecord
from matcher_lambda.season.state.season_record.fields import Kind
from matcher_lambda.season.state.settings import Banner, Listing, Settings
from matcher_lambda.season.storage import keys
from matcher_lambda.season.storage.store import Record


class CurrentSeason(Record):
    """Which season the site shows to visitors."""

    season: str | None


class PublicSeason(Record):
    id: str
    kind: Kind
    settings: Settings
    programs: tuple[Listing, ...]
    commitment: str
    closed: bool
    released: bool
    seed: str | None
    # Whether a later round has been opened, and not yet run.
    in_round: bool = False
    banner: Banner | None = None
    facts: tuple[Fact, ...] = ()
    # By id, for each program whose page has been edited.
    pages: dict[str, ProgramPage] = Field(default_factory=dict)

    @classmethod
    def of(cls, record: SeasonRecord) -> "PublicSeason":
        return cls(
            id=record.id,
            kind=record.kind,
            settings=record.settings,
            programs=record.programs,
            commitment=record.commitment,
            closed=record.closed or record.sealed,
            released=record.release is not None,
            seed=record.release.seed if record.release else None,
            in_round=record.open_round is not None,
            banner=record.banner,
            facts=record.facts,
            pages=record.pages,
        )


class PublishedSeason(PublicSeason):
    """The API's answers leave out the council's own pages, which are long and seldom needed."""

    own_pages: ParsedPages = Field(default_factory=dict)


def publish(deployment: Deployment) -> None:
    """Write `season.json`, and again if the season changed meanwhile: writers can overlap."""
    latest = _current(deployment)
    while True:
        if latest is None:
            deployment.site.delete(keys.PUBLIC_SEASON)
        else:
            content = latest.model_dump_json().encode()
            deployment.site.publish(keys.PUBLIC_SEASON, content, "application/json", "no-cache")
        written, latest = latest, _current(deployment)
        if written == latest:
            return


def current_season_id(deployment: Deployment) -> str | None:
    current = deployment.data.get(keys.CURRENT_SEASON, CurrentSeason)
    return current.season if current else None


def _current(deployment: Deployment) -> PublishedSeason | None:
    season_id = current_season_id(deployment)
    if season_id is None:
        return None
    record = deployment.data.require(keys.SeasonKeys(season_id).record, SeasonRecord)
    return PublishedSeason(**dict(PublicSeason.of(record)), own_pages=record.own_pages.parsed())

"""What the programs are doing before the match: applicants, answers, visit days and teams."""

from matcher_lambda.api.council.common import season_routes
from matcher_lambda.api.endpoint import Answer
from matcher_lambda.api.permissions import CouncilAccess, council_in_season
from matcher_lambda.api.program.team import ShownColleague, shown_team
from matcher_lambda.api.program.visits import OwnDay, own_days
from matcher_lambda.season.storage.parallel import in_parallel
from matcher_lambda.season.workspace.activity import activity_by_program

routes = season_routes("activity")


class ProgramActivity(Answer):
    """The `unanswered` are applicants who have had no message. The shared link goes to `emails`."""

    applicants: int
    unanswered: int
    days: list[OwnDay]
    emails: list[str]
    colleagues: list[ShownColleague]


class Activities(Answer):
    """By the program's id."""

    programs: dict[str, ProgramActivity]


@routes.get("/programs/activity")
@council_in_season
def activity(council: CouncilAccess) -> Activities:
    """Each program's applicants in numbers, its visit days and its staff."""
    season, staff = council.season, council.season.record.staff
    teams = zip(staff, in_parallel(lambda own: shown_team(season, own), staff), strict=True)
    colleagues = {id_: team for own, team in teams for id_ in own.programs}
    return Activities(
        programs={
            id_: ProgramActivity(
                applicants=own.applicants,
                unanswered=own.unanswered,
                days=own_days(season, own.bookings).days,
                emails=season.addresses_of(season.staff_of(id_)),
                colleagues=colleagues[id_],
            )
            for id_, own in activity_by_program(season).items()
        }
    )

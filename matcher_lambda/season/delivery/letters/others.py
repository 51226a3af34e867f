"""Letters to those who have no link yet or none any more, and to the council itself."""

from matcher_lambda.season.clock.asks import asks_of
from matcher_lambda.season.delivery.letter import Letter, Letters, Writing, person_at, writes
from matcher_lambda.season.notices.addresses import address_handle
from matcher_lambda.season.parties.access import colleague_token
from matcher_lambda.season.parties.disputes import Dispute
from matcher_lambda.season.parties.roster import CandidateRecord
from matcher_lambda.season.parties.team import team_of
from matcher_lambda.season.state.copies import TO_THE_END
from matcher_lambda.season.state.links import Token
from matcher_lambda.wording import say


def _plain(
    to: Writing, address: str | None, subject: str, text: str, link: str | None = None
) -> Letters:
    return [Letter(address, to.language, to.say(subject), [text], link=link)]


@writes("other", "registration")
def registration(to: Writing) -> Letters:
    """Nothing that was typed is quoted, so that the form cannot carry a message to a stranger."""
    season, claim_id = to.season, to.facts["claim"]
    if (claim := to.read(season.keys.pending_claim(claim_id), CandidateRecord)) is None:
        return None
    token = Token("claim", season.record.id, to.notice.about + claim_id, 1, secret=season.secret)
    return _plain(
        to,
        claim.email,
        "confirm_subject",
        to.say("confirm"),
        token.link(season.site_url, to.language),
    )


@writes("other", "claim_refused", "id_taken", sort="ruling")
def ruling(to: Writing) -> Letters:
    dispute = to.read(to.season.keys.dispute(to.notice.to), Dispute)
    if dispute is None or dispute.loser is None:
        return None
    holder = person_at(to.season, to.season.candidate(dispute.claimant.id).handle)
    is_handed_over = holder and holder.is_at(dispute.claimant.email)
    if not (is_handed_over if to.notice.kind == "id_taken" else dispute.is_settled):
        return None
    return _plain(to, dispute.loser.email, "claim_refused_subject", to.say(to.notice.kind))


@writes("other", "merged_away", sort="council")
def merged_away(to: Writing) -> Letters:
    kept = person_at(to.season, to.notice.to)
    for earlier in kept.earlier if kept and to.facts["other"] in to.season.record.retired else ():
        if to.is_fact("address", address_handle(to.season, earlier.email or "")):
            return _plain(to, earlier.email, "council_subject", to.say("merged_away"))
    return None


@writes("other", "colleague")
def colleague(to: Writing) -> Letters:
    season = to.season
    for staff in (own for own in season.record.staff if to.is_fact("team", own.team)):
        own = team_of(season, staff).colleagues.get(to.notice.to)
        if own and to.is_fact("address", address_handle(season, own.email or "")):
            link = colleague_token(season, staff, own).link(season.site_url, to.language)
            greeting = to.say("for_staff", programs=", ".join(map(to.program, staff.programs)))
            subject, text = to.words("colleague")
            return [Letter(own.email, to.language, subject, [text], greeting, link)]
    return None


@writes("other", "budget", sort="ask")
def budget(to: Writing) -> Letters:
    text = say("council.budget_spent", to.language)
    return _plain(to, to.season.record.settings.contact, "budget_subject", text)


@writes("other", "ask")
def ask(to: Writing) -> Letters:
    for own in asks_of(to.season, TO_THE_END):
        if to.is_fact("ask", own.what):
            text = own.in_words(to.season, to.language)
            return _plain(to, to.season.record.settings.contact, "ask_subject", text)
    return None

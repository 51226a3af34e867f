"""What the trials found, in words."""

from matcher_lambda.core.empty_seats import EmptySeats
from matcher_lambda.wording import Language, say


def why_empty(own: EmptySeats, language: Language) -> str:
    causes = (
        say(f"trial.cause_{cause.replace('-', '_')}", language, count=seats)
        for cause, seats in sorted(own.causes.items(), key=lambda item: -item[1])
    )
    return "; ".join(causes)


def what_was_searched(tried: int, gains: int, language: Language) -> list[str]:
    found = say("trial.gains" if gains else "trial.no_gains", language, count=gains)
    return [found, say("trial.searched", language, count=tried)]

"""One event as an invitation, or its cancellation, by RFC 5546."""

from dataclasses import dataclass
from datetime import UTC, datetime

_FIRST_SEQUENCE = datetime(2020, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Event:
    """A later event with the same `uid` replaces this one in the reader's calendar."""

    uid: str
    title: str
    place: str
    starts_at: datetime
    ends_at: datetime
    organizer: str
    attendee: str
    is_cancelled: bool = False
    # How many versions went before. It sets two apart that are written within one second.
    earlier: int = 0

    @property
    def method(self) -> str:
        return "CANCEL" if self.is_cancelled else "REQUEST"


def calendar_file(event: Event, now: datetime) -> bytes:
    import icalendar  # most requests write no calendar

    entry, calendar = icalendar.Event(), icalendar.Calendar()
    facts = {
        "uid": event.uid,
        "summary": event.title,
        "location": event.place,
        "dtstart": event.starts_at.astimezone(UTC),
        "dtend": event.ends_at.astimezone(UTC),
        "dtstamp": now.astimezone(UTC),
        "sequence": max(int((now - _FIRST_SEQUENCE).total_seconds()), 0) + event.earlier,
        "status": "CANCELLED" if event.is_cancelled else "CONFIRMED",
    }
    for name, value in facts.items():
        entry.add(name, value)
    entry.add("organizer", f"mailto:{event.organizer}")
    # They have booked on the site, and nobody reads a calendar's reply.
    entry.add("attendee", f"mailto:{event.attendee}", {"PARTSTAT": "ACCEPTED", "RSVP": "FALSE"})
    for name, value in {
        "prodid": "-//Mechinot Match//EN",
        "version": "2.0",
        "method": event.method,
    }.items():
        calendar.add(name, value)
    calendar.add_component(entry)
    return bytes(calendar.to_ical())

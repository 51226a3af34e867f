"""What each route can be sent, with every field filled."""

from datetime import timedelta

from tests.support import people
from tests.support.people import DEADLINE, NAMES, A

LATER = (DEADLINE + timedelta(days=1)).isoformat()
SETTINGS = people.new_season()["settings"] | {
    "title": {"en": "Test Season", "he": "עונה"},
    "contact": "council@example.org",
    "languages": ["he", "en"],
    "time_zone": "Asia/Jerusalem",
    "results_expected": LATER,
    "israeli_ids": True,
    "logo": "data:image/png;base64,AAAA",
    "privacy": "None",
}
PROGRAM = people.PROGRAMS[0] | {"place": "Acre", "withdrawn": False, "link": "https://example.org"}
PERSON = {"id": "990000044", "name": "Test He", "email": "he@example.org"}
REGISTRATION = PERSON | {"gender": "male", "school": "North High", "city": "Acre"}
TICKET, HAND_IN = {"replaces": 1, "file_name": "a.csv"}, {"ticket": "a.b"}
SPREADSHEET = HAND_IN | {
    "read_as": {"sheets": ["Sheet"], "columns": {"A": "id"}, "higher_is_better": False}
}
SEEKER = {"candidate": "<seeker>", "beyond_quota": True}
# A valid body for each route that is posted to, or None if it reads none.
BODIES = {
    "visitor.registration": REGISTRATION,
    "visitor.lost_link": {"email": "alef@example.org", "id": A},
    "claim.confirm": None,
    "candidate.ticket": TICKET,
    "candidate.submit": HAND_IN,
    "candidate_aftermarket.seeking": {"seeking": True, "note": "Any"},
    "candidate_aftermarket.answer": {"program": "galil"},
    "program_report.ticket": TICKET,
    "program_report.check": HAND_IN,
    "program_report.submit": HAND_IN,
    "program_report.lookups": {"people": [{"id": A, "name": NAMES[A]}]},
    "program_report.paste": {"text": f"{A}\t1\tyes", "populations": {"Musician": "binary"}},
    "program.send": {"kind": "reserved", "candidates": [A], "line": "Welcome"},
    "program_aftermarket.assigned": {"id": A},
    "program_aftermarket.quotas": SEEKER,
    "program_aftermarket.offer": SEEKER,
    "program_aftermarket.withdraw": SEEKER,
    "council_setup.admit": {"name": "Other Member"},
    "council_setup.dismiss": {"name": "Other Member"},
    "council_setup.create": {
        "id": "2031",
        "settings": SETTINGS,
        "programs": [PROGRAM],
        "after": "2030",
    },
    "council_setup.save_settings": SETTINGS,
    "council_setup.show": None,
    "council_setup.save_lists": {"schools": ["North High"], "cities": {"Acre": "North"}},
    "council_programs.save": {"programs": [PROGRAM]},
    "council_programs.ticket": TICKET,
    "council_programs.check_list": SPREADSHEET,
    "council_programs.import_list": SPREADSHEET,
    "council_programs.link": None,
    "council_programs.extension": {"until": LATER},
    "council_programs.lift": {"candidate": A},
    "council_roster.roster_ticket": TICKET,
    "council_roster.check_roster": SPREADSHEET,
    "council_roster.find_changes": SPREADSHEET,
    "council_roster.import_roster": SPREADSHEET,
    "council_roster.remove_column": {"column": "Stream"},
    "council_readiness.refresh": None,
    "council_readiness.search": {"text": "Test", "group": "all", "skip": 0},
    "council_candidates.find": {"id": A},
    "council_candidates.correct": {
        "name": "Test",
        "email": "new@example.org",
        "attributes": {"gender": "male", "city": "Acre"},
    },
    "council_candidates.link": None,
    "council_candidates.extension": {"until": LATER},
    "council_candidates.add": PERSON | {"other_id": False, "attributes": {"city": "Acre"}},
    "council_repairs.erase": None,
    "council_repairs.withdraw": None,
    "council_repairs.change_id": {"id": PERSON["id"], "other_id": False},
    "council_repairs.merge": {"id": people.B},
    "council_disputes.settle_entry": {
        "program": "negev",
        "id": A,
        "action": "move",
        "to": people.C,
    },
    "council_disputes.settle_many": {"claims": ["x"], "for_claimant": True},
    "council_day.cancel_correction": None,
    "council_readiness.mail": {"audience": "candidates", "letter": "reminder"},
    "council_disputes.settle": {"for_claimant": True},
    "council_day.close": None,
    "council_day.reopen": None,
    "council_day.seal": {"acknowledged": ["golan"]},
    "council_day.run": {"acknowledged": ["golan"], "public_text": "1 2 3"},
    "council_day.release": {"run": "official-1", "touched": ["<seeker>"]},
    "council_runs.dry_run": {"mechanism": "da"},
    "council_runs.why": {"candidate": "Test", "program": "galil"},
    "council_records.resume": None,
    "council_records.export": {"file": "inquiry.html", "run": "official-1", "program": "galil"},
    "council_records.erase": {"confirm": "2030"},
    "council_restore.restore_ticket": None,
    "council_restore.restore": HAND_IN,
    "council_checkup.ticket": None,
    "council_checkup.echo": HAND_IN,
}

"""What each route can be sent, with every field filled."""

from datetime import timedelta

from tests.support import people
from tests.support.people import DEADLINE, NAMES, A

LATER = (DEADLINE + timedelta(days=1)).isoformat()
SETTINGS = people.new_season()["settings"] | {
    "title": {"en": "Test Season", "he": "עונה"},
    "contact": "council@example.org",
    "languages": ["he", "en"],
    "wording": "mechinot",
    "time_zone": "Asia/Jerusalem",
    "results_expected": LATER,
    "israeli_ids": True,
    "logo": "data:image/png;base64,AAAA",
    "privacy": "None",
    "confirm_by": LATER,
    "days_to_confirm": 7,
    "waiting_lists": True,
    "survey": True,
    "applications": True,
    "ask_phone": "optional",
    "ask_parent": "optional",
}
PROGRAM = people.PROGRAMS[0] | {"place": "Acre", "withdrawn": False, "link": "https://example.org"}
PERSON = {"id": "990000044", "name": "Test He", "email": "he@example.org"}
REGISTRATION = PERSON | {"gender": "male", "school": "North High", "city": "Acre"}
REGISTRATION |= {"phone": "050-234-5678", "parent_email": "p@example.org", "parent_consents": True}
DAY = {"starts_at": DEADLINE.isoformat(), "ends_at": LATER, "place": "Acre", "limit": 5}
REGIONS = [
    {"id": "north", "label": {"en": "North", "he": "צפון"}},
    {"id": "south", "label": "South"},
]
FACTS = [{"id": "region", "label": {"en": "Region", "he": "אזור"}, "options": REGIONS}]
PAGE = {"description": {"en": "Hikes", "he": "מסעות"}, "place": "Acre", "contact": "04-1234567"}
PAGE |= {"link": "https://example.org", "facts": {"region": ["north"]}}
TICKET, HAND_IN = {"replaces": 1, "file_name": "a.csv"}, {"ticket": "a.b"}
SPREADSHEET = HAND_IN | {
    "read_as": {"sheets": ["Sheet"], "columns": {"A": "id"}, "higher_is_better": False}
}
WORDS = {"subject": "News", "text": {"en": "Hello", "he": "שלום"}}
ADDRESSEES = {"audience": "selection", "candidates": ["<seeker>"], "programs": ["galil"]}
QUESTION = {"id": "track", "label": "Which track?", "kind": "choice", "required": False}
QUESTION |= {"options": ["Sea", {"value": "Desert", "label": {"en": "Desert", "he": "מדבר"}}]}
SEEKER = {"candidate": "<seeker>", "beyond_quota": True}
LANGUAGE = {"code": "qaa", "name": "Test", "direction": "rtl", "fallback": "en"}
# A valid body for each route that is posted to, or None if it reads none.
BODIES = {
    "visitor.registration": REGISTRATION,
    "visitor.lost_link": {"email": "alef@example.org", "id": A},
    "claim.confirm": None,
    "candidate.ticket": TICKET,
    "candidate.submit": HAND_IN,
    "candidate_aftermarket.seeking": {"seeking": True, "note": "Any"},
    "candidate_aftermarket.answer": {"program": "galil"},
    "candidate_aftermarket.confirm": {"seat": None, "waits": True},
    "candidate_aftermarket.survey": {"truthful": "yes", "experience": "good"},
    "program_aftermarket.confirm": {"candidate": "<seeker>"},
    "program_aftermarket.extend": {"candidate": "<seeker>", "until": LATER},
    "council_seats.record_placement": {
        "program": "negev",
        "instead_of": "galil",
        "beyond_quota": True,
        "passing_over": True,
    },
    "council_seats.record_answer": {"seat": "galil", "waits": True},
    "council_seats.extend": {"seat": "galil", "until": LATER},
    "council_seats.allowances": {"extra_seats": 1, "may_pass_over": True},
    "council_words.save_nouns": {
        "nouns": {"he": {"candidate": {"one": "חניך", "many": "חניכים", "feminine": "חניכה"}}}
    },
    "council_words.save_messages": {"language": "en", "messages": {"site.hello": "Hi, {name}"}},
    "council_words.save_language": LANGUAGE,
    "council_words.remove_language": {"code": "qaa"},
    "council_words.ticket": TICKET,
    "council_words.check": HAND_IN | {"language": "en"},
    "council_words.import_workbook": HAND_IN | {"language": "en"},
    "council_disputes.distinct": {"ids": [A, "990000044"]},
    "council_seats.free": None,
    "council_placements.refresh": None,
    "council_placements.search": {"text": "Test", "group": "all", "program": "galil", "skip": 0},
    "council_placements.lapse": {"candidates": ["<seeker>"]},
    "council_placements.notices": {"notice": "confirm"},
    "council_rounds.open_round": {"until": LATER},
    "council_rounds.cancel": None,
    "council_rounds.run": None,
    "council_rounds.release": {"run": "round-2"},
    "candidate_applications.apply": {"program": "galil", "day": None, "answers": {}},
    "program_questions.save_of_program": {"questions": [QUESTION]},
    "council_questions.save_of_council": {
        "questions": [QUESTION | {"for_programs": True, "column": "Track"}],
        "show_earlier": True,
    },
    "program_questions.of_applicant": {"id": A},
    "candidate_questions.answer": {"answers": {}},
    "candidate_applications.days": {"program": "galil"},
    "candidate_applications.cancel": {"program": "galil"},
    "program_visits.save": DAY | {"id": None},
    "program_visits.cancel": {"day": "x"},
    "program_team.add": {"name": "Test Staff", "email": "staff@example.org", "is_director": True},
    "program_team.remove": {"colleague": "x"},
    "program_page.save": PAGE | {"facts": {}, "logo": None, "picture": None},
    "program_page.ticket": TICKET,
    "program_page.submit": HAND_IN | {"kind": "logo"},
    "program_workspace.edit": {
        "edits": [{"row": A, "field": "rank", "value": "1", "seen": [None]}]
    },
    "program_workspace.correct": {"row": A, "id": people.B},
    "program_workspace.check": None,
    "program_workspace.changes": SPREADSHEET,
    "program_report.ticket": TICKET,
    "program_report.check": HAND_IN,
    "program_report.submit": HAND_IN,
    "program_report.lookups": {"people": [{"id": A, "name": NAMES[A]}]},
    "program_report.paste": {"text": f"{A}\t1\tyes", "populations": {"Musician": "binary"}},
    "program.send": {
        "kind": "reserved",
        "candidates": [A],
        "line": "Welcome",
        "names": {A: NAMES[A]},
    },
    "program_notices.audience": {"audience": "selection", "candidates": [A], "day": None},
    "program_notices.send": WORDS | {"audience": "group", "candidates": [], "day": None},
    "program_aftermarket.assigned": {"id": A},
    "program_aftermarket.search": {},
    "program_costs.costs": None,
    "program_aftermarket.quotas": SEEKER,
    "program_aftermarket.offer": SEEKER,
    "program_aftermarket.withdraw": SEEKER,
    "council_setup.admit": {"name": "Other Member", "role": "help_desk"},
    "council_setup.dismiss": {"name": "Other Member"},
    "council_authenticator.begin": None,
    "council_authenticator.confirm": {"setup": "0" * 32, "code": "123456"},
    "council_authenticator.sign_in": {"code": "123456"},
    "council_authenticator.rule": {"required": False},
    "council_authenticator.reset": {"name": "Other Member"},
    "council_setup.create": {
        "id": "2031",
        "settings": SETTINGS,
        "programs": [PROGRAM],
        "after": "2030",
    },
    "council_setup.save_settings": SETTINGS,
    "council_setup.show": None,
    "council_setup.save_lists": {"schools": ["North High"], "cities": {"Acre": "North"}},
    "council_programs.save": {"programs": [PROGRAM], "keep_pages": True},
    "council_own_pages.save": {"home": {"en": "# Welcome"}, "questions": {"en": "# Why?\nSo."}},
    "council_own_pages.preview": {"text": "# Welcome"},
    "council_programs.facts": {"facts": FACTS, "discard": True},
    "council_programs.ticket": TICKET,
    "council_programs.check_list": SPREADSHEET,
    "council_programs.import_list": SPREADSHEET | {"replace": ["0a"]},
    "council_programs.link": None,
    "council_programs.extension": {"until": LATER},
    "council_programs.lift": {"candidate": A},
    "council_roster.roster_ticket": TICKET,
    "council_roster.check_roster": SPREADSHEET,
    "council_roster.find_changes": SPREADSHEET,
    "council_roster.import_roster": SPREADSHEET,
    "council_market.ticket": TICKET,
    "council_market.check": SPREADSHEET,
    "council_market.review": SPREADSHEET,
    "council_market.load": SPREADSHEET,
    "council_roster.remove_column": {"column": "Stream"},
    "council_readiness.refresh": None,
    "council_readiness.search": {
        "text": "Test",
        "group": "all",
        "skip": 0,
        "risk": "at_risk",
        "called": False,
    },
    "council_candidates.find": {"id": A},
    "council_candidates.correct": {
        "name": "Test",
        "email": "new@example.org",
        "attributes": {"gender": "male", "city": "Acre"},
    },
    "council_candidates.link": None,
    "council_calls.note": {"text": "No answer", "shared": True, "name": people.NAMES[A]},
    "council_calls.remove": None,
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
    "council_announcements.announce": ADDRESSEES | WORDS | {"to_parents": True, "sms": "Hello"},
    "council_announcements.audience": ADDRESSEES | {"sms": "Hello", "letter": "reminder"},
    "council_outbox.give_order": {"ids": ["0a"], "cause": "refused"},
    "council_announcements.trial": WORDS | {"address": "council@example.org"},
    "council_announcements.banner": {"banner": {"text": "Closed today", "until": LATER}},
    "council_day.close": None,
    "council_day.reopen": None,
    "council_day.seal": {"acknowledged": ["golan"]},
    "council_day.run": {"acknowledged": ["golan"], "public_text": "1 2 3"},
    "council_day.release": {"run": "official-1", "touched": ["<seeker>"]},
    "council_runs.dry_run": {"mechanism": "da"},
    "council_trials.search": {"search": "each"},
    "council_trials.what_if": {
        "seats": {"galil": 3},
        "drop": [{"program": "galil", "population": "School"}],
        "without": ["negev"],
    },
    "council_runs.why": {"candidate": "Test", "program": "galil"},
    "council_fairness.breakdown": {"by": "gender"},
    "council_records.resume": None,
    "council_records.export": {"file": "inquiry.html", "run": "official-1", "program": "galil"},
    "council_records.erase": {"confirm": "2030"},
    "council_restore.restore_ticket": None,
    "council_restore.restore": HAND_IN,
    "council_checkup.ticket": None,
    "council_checkup.echo": HAND_IN,
}

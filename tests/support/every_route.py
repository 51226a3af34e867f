"""One season in which every route is called at least once, and succeeds."""

from tests.support.authenticator import CODES, Phone
from tests.support.bodies import DAY, FACTS, LANGUAGE, LATER, PAGE, QUESTION, SETTINGS, WORDS
from tests.support.markets import program
from tests.support.people import NAMES, PROGRAMS, ROSTER, A, B, C, D
from tests.support.pictures import picture
from tests.support.world import Actor

NEW, OTHER = "990000044", "990000051"
MARKET = {"candidates": [{"id": A}], "programs": []}


def call_every_route(world):
    play_the_year(world)
    _keep_records(world, world.council)


def play_the_year(world):
    for part in (
        _set_up,
        _authenticate,
        _enrol,
        _visits,
        _pages,
        _words,
        _repair,
        _report,
        _workspace,
        _match,
        _aftermarket,
        _rounds,
    ):
        part(world, world.council)


def _get(actor, *paths):
    for path in paths:
        assert actor.get(path).status_code == 200, path


def _set_up(world, council):
    for path in ("/members", "/members/dismiss"):
        council.do(f"/api/council{path}", {"name": "Other Member"})
    council.do("/settings", SETTINGS)
    council.do("/lists", {"schools": ["North High"]})
    council.do("/show")
    ticket = council.upload(b"ID,Name\ngolan,Golan\n", at="/programs")
    for path in ("/programs/checks", "/programs/submissions"):
        council.do(path, {"ticket": ticket})
    council.do("/programs", {"programs": PROGRAMS})
    Actor(world, council.token, "council/checkup").submit(b"echo")
    _get(council, "/api/council", "/api/council/members", "/settings", "/lists")
    _get(council, "/programs/template.xlsx", "/roster/template.xlsx")


def _authenticate(world, council):
    phone = Phone(world, "Third Member")
    phone.signed_in(steps_ahead=1).do(f"{CODES}/rule", {"required": False})
    council.do(f"{CODES}/reset", {"name": "Third Member"})
    _get(council, CODES)


def _enrol(world, council):
    _get(world.visitor, "/registration")
    world.visitor.do("/lost-link", {"id": A, "email": "alef@example.org"})
    ticket = council.upload(ROSTER.encode(), at="/roster")
    council.do("/roster/checks", {"ticket": ticket})
    _get(council, f"/roster/changes/{council.do('/roster/changes', {'ticket': ticket})['id']}")
    tables = {"ticket": council.upload(MARKET, at="/market")}
    council.do("/market/checks", tables)
    _get(council, f"/market/changes/{council.do('/market/changes', tables)['id']}")
    council.do("/market/submissions", tables)
    _get(council, "/market/template.xlsx")
    world.import_roster(f"ID,Stream\n{A},Science\n".encode())
    _get(council, "/roster/columns")
    council.do("/roster/columns/remove", {"column": "Stream"})
    for party in (A, "galil"):
        for path in ("link", "resend", "act", "revoke"):
            council.do(f"{world.path_of(party)}/{path}")
        for until in (LATER, None):
            council.do(f"{world.path_of(party)}/extension", {"until": until})
            _get(council, "/extensions")
    council.do("/mailings", {"audience": "everyone", "letter": "reminder"})
    council.do("/announcements", WORDS | {"audience": "everyone"})
    council.do("/announcements/audience", {"audience": "missing"})
    council.do("/announcements/test", WORDS | {"address": "council@example.org"})
    council.do("/banner", {"banner": None})
    _get(council, "/announcements", "/outbox", "/outbox/counts", "/agenda")
    for what in ("resend", "dismiss"):
        council.do(f"/outbox/{what}")


def _visits(world, council):
    staff, me, galil = world.program("galil"), world.candidate(A), {"program": "galil"}
    [day] = staff.do("/days", DAY)["days"]
    me.do("/applications/days", galil)
    for asker in (staff, council):
        asker.do("/questions", {"questions": [QUESTION]})
        _get(asker, "/questions")
    me.do("/answers", {"answers": {"track": "Desert"}})
    me.do("/applications", galil | {"day": day["id"], "answers": {"track": "Sea"}})
    staff.do("/applicants/answers", {"id": A})
    _get(me, "/answers")
    _get(me, "/applications")
    staff.do("/notices/audience", booked := {"audience": "day", "day": day["id"]})
    staff.do("/notices", booked | WORDS)
    [colleague] = staff.do("/team", {"name": "Test Staff"})["colleagues"]
    _get(staff, "/applicants", "/days", "/team")
    staff.do("/team/remove", {"colleague": colleague["handle"]})
    staff.do("/days/cancel", {"day": day["id"]})
    me.do("/applications/cancel", galil)
    _get(council, f"{world.path_of('galil')}/messages", "/programs/activity")


def _pages(world, council):
    staff = world.program("galil")
    council.do("/facts", {"facts": FACTS})
    council.do("/own-pages/preview", {"text": "# Welcome"})
    council.do("/own-pages", {"home": {"en": "# Welcome\n- See www.example.org"}})
    _get(council, "/own-pages")
    staff.do("/page", PAGE)
    staff.do("/page/submissions", {"ticket": staff.upload(picture(), at="/page"), "kind": "logo"})
    _get(staff, "/page")
    _get(world.visitor, "/days?program=galil", "/rule?program=galil")


def _words(world, council):
    council.do("/words/nouns", {"nouns": {"en": {"seat": {"one": "spot", "many": "spots"}}}})
    council.do("/words/languages", LANGUAGE)
    council.do("/words/messages", {"language": "qaa", "messages": {"site.next": "Txen"}})
    workbook = council.get("/words/translation.xlsx?language=qaa").data
    posted = {"language": "qaa", "ticket": council.upload(workbook, at="/words")}
    for path in ("/words/checks", "/words/submissions"):
        council.do(path, posted)
    _get(council, "/words", "/words/messages?language=qaa")
    council.do("/words/languages/remove", {"code": "qaa"})
    council.do("/words/nouns", {"nouns": {"en": {"seat": {}}}})


def _repair(world, council):
    world.register("Someone Else", A, "else@example.org")
    world.settle(for_claimant=False)
    council.do("/disputes", {"claims": [], "for_claimant": True})
    council.do("/candidates", {"id": NEW, "name": NAMES[A], "email": "alef@example.org"})
    council.do(world.path_of(NEW), {"attributes": {"school": "North High"}})
    for party in (A, B, NEW):
        [call] = council.do(f"{world.path_of(party)}/calls", {"text": "No answer"})["calls"]
    council.do(f"{world.path_of(NEW)}/calls/{call['id']}/remove")
    council.do("/readiness")
    council.do("/candidates/search")
    _get(council, "/readiness", "/disputes", "/doubts", world.path_of(world.card(NEW)["id"]))
    council.do("/doubts/distinct", {"ids": [A, NEW]})
    council.do(f"{world.path_of(NEW)}/id", {"id": OTHER})
    council.do(f"{world.path_of(A)}/merge", {"id": OTHER})
    for path in ("withdraw", "reinstate"):
        council.do(f"{world.path_of(A)}/{path}")


def _report(world, council):
    staff = world.with_submissions().program("golan")
    report = {"program": program("golan", 0, {B: 0}), "names": {B: NAMES[C]}}
    ticket = staff.upload(report, replaces=1)
    for path in ("/checks", "/submissions"):
        staff.do(path, {"ticket": ticket})
    staff.do("/lookups", {"people": [{"id": A, "name": NAMES[A]}]})
    staff.do("/pastes", {"text": f"{A}\t1"})
    staff.do("/messages", {"kind": "reserved", "candidates": [B]})
    _get(council, "/doubts", "/programs")
    council.do("/doubts", {"program": "golan", "id": B, "action": "accept"})
    council.do(f"{world.path_of('golan')}/lift", {"candidate": B})
    _get(
        staff, "/api/programs", "/report", "/report.xlsx", "/report.json", "/versions", "/messages"
    )
    _get(world.candidate(B), "", "/messages")


def _workspace(world, council):
    staff = world.program("negev")
    staff.do("/workspace/edits", {"edits": [{"row": NEW, "field": "listed", "value": True}]})
    staff.do("/workspace/id", {"row": NEW, "id": OTHER})
    staff.do("/workspace/checks")
    staff.do("/workspace/changes", {"ticket": staff.upload(staff.get("/workspace.xlsx").data)})
    _get(staff, "/workspace", "/workspace/unsubmitted")
    _get(council, "/programs/unsubmitted")


def _match(world, council):
    dry = council.do("/runs")["id"].removeprefix("dry-")
    for path in ("/close", "/reopen", "/close", "/seal"):
        council.do(path)
    world.run()
    council.do("/runs/official-1/why", {"candidate": A})
    council.do("/runs/official-1/breakdown", {"by": "school"})
    _get(
        council,
        "/attributes",
        "",
        "/counts",
        "/warnings",
        "/runs",
        "/runs/official-1/report",
        f"/runs/official-1/since/{dry}",
    )
    world.release()
    for path in ("/unseal", "/cancel-correction"):
        council.do(path)
    _get(world.candidate(A), "/result", "/data.html")
    _get(world.program("galil"), "/result", "/result.xlsx")
    world.program("galil").do("/result/costs")
    council.do("/runs/official-1/searches", {"search": "lists"})
    trial = council.do("/runs/official-1/trials", {"seats": {"galil": 3}})["id"]
    _get(council, "/runs/official-1/overview", "/runs/official-1/trials", f"/trials/{trial}")


def _aftermarket(world, council):
    staff, seeker, galil = world.program("galil"), world.candidate(D), {"program": "galil"}
    world.candidate(C).do("/aftermarket/give-up", galil)
    seeker.do("/aftermarket/seeking", {"seeking": True})
    staff.do("/aftermarket/search", {"text": D})
    staff.do("/aftermarket/assigned", {"id": D})
    offer = {"candidate": world.season.candidate(D).handle}
    for path in ("quotas", "offer", "withdraw", "offer"):
        staff.do(f"/aftermarket/{path}", offer)
    _get(seeker, "/aftermarket")
    seeker.do("/aftermarket/decline", galil)
    staff.do("/aftermarket/offer", offer)
    seeker.do("/aftermarket/accept", galil)
    for actor in (staff, council):
        _get(actor, "/aftermarket")


def _rounds(world, council):
    staff, member = world.program("galil"), {"candidate": world.season.candidate(A).handle}
    seat = f"{world.path_of(A)}/seat"
    council.do("/placements/notices", {"notice": "confirm"})
    staff.do("/aftermarket/extend", member | {"until": LATER})
    council.do(f"{seat}/extension", {"seat": "galil", "until": None})
    staff.do("/aftermarket/confirm", member)
    council.do(f"{seat}/answer", {"seat": "galil"})
    world.candidate(B).do("/aftermarket/answer", {"seat": "negev", "waits": True})
    world.candidate(B).do("/aftermarket/survey", {"truthful": "yes"})
    council.do(seat, {"program": None, "instead_of": "galil"})
    council.do(f"{world.path_of('golan')}/seats", {"extra_seats": 1})
    council.do("/placements/lapse", {"candidates": []})
    for step in (
        "/placements",
        "/placements/search",
        "/rounds/open",
        "/rounds/cancel",
        "/rounds/open",
        "/rounds/run",
    ):
        council.do(step)
    council.do("/rounds/release", {"run": council.get("/rounds").json["under_way"]["run"]["id"]})
    council.do("/rounds/open")
    council.do("/programs", {"programs": [PROGRAMS[1] | {"withdrawn": True}]})
    council.do(f"{world.path_of('golan')}/seats/free")
    _get(council, seat, "/rounds")
    _get(staff, "/aftermarket/group")


def _keep_records(world, council):
    _get(council, f"{world.path_of(B)}/history", "/home", "/api/council/years")
    _get(council, f"{world.path_of(B)}/erasure", "/jobs", "/log")
    council.do(f"/jobs/{world.erase(B)['id']}/resume")
    backup = world.export("backup.zip")
    council.do("/erase", {"confirm": "2030"})
    Actor(world, council.token, "council/restore").submit(backup)

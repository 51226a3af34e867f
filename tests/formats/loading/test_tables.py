"""A market of tables, as people type it."""

import json
import tomllib
from importlib.resources import files

import pytest

from matcher_lambda import InputError, load_market, match
from matcher_lambda.formats.input.problems import merge_alike
from matcher_lambda.formats.loading.market_file import read_market
from tests.support.any_market import any_market
from tests.support.bad_input import as_csv
from tests.support.markets import market_of
from tests.support.shared import DISTRICT, outside
from tests.support.tables import EXPECTED, TABLES, as_folder, as_workbook

PROGRAMS = "ID,Name,Seats\nn,North School,1\ns,South School,1\n"
PEOPLE = "ID,Gender,Choice 1,Choice 2\n007,f,n,s\n8,m,n,s\n9,m,South School,\n"
CHOICES = "ID,Program,Choice\n7,s,2\n007,n,1\n8,n,1st\n8,s,5\n9,south school,1\n"
SMALL = {"programs": PROGRAMS, "candidates": PEOPLE}


@pytest.fixture
def read(tmp_path):
    def read(tables):
        reading = read_market(as_folder(tmp_path / str(len([*tmp_path.iterdir()])), tables))
        return reading.value, [own.code for own in reading.warnings]

    return read


def ranks(market):
    return {p.id: {e.candidate: e.rank for e in p.ranking} for p in market.programs}


def test_the_district_is_one_market_in_every_form(tmp_path):
    (tmp_path / "all.xlsx").write_bytes(as_workbook(TABLES))
    (apart := tmp_path / "apart").mkdir()
    for name, text in TABLES.items():
        (apart / f"{name.title()}.xlsx").write_bytes(as_workbook({"sheet1": text}))
    document = load_market(DISTRICT / "market.json")
    for path in (DISTRICT / "tables", tmp_path / "all.xlsx", apart):
        market = load_market(path, on_warning=pytest.fail)
        assert (market.candidates, market.programs) == (document.candidates, document.programs)
        assert match(market, seed="district").assignment == EXPECTED


def test_chile():
    market = load_market(outside("chile/tables"), on_warning=pytest.fail)
    expected = json.loads(outside("chile/expected.json").read_text("utf-8"))
    assert match(market, seed="sae").assignment == expected


def test_ids_of_any_shape_are_all_read_from_long_tables(tmp_path):
    for seed in range(60):
        document = any_market(seed)
        people = [own for own in document["candidates"] if own["ranking"]]
        if not people or "Total" in (own["id"] for own in document["programs"]):
            continue
        ranked = [
            (p["id"], e["candidate"], e["rank"])
            for p in document["programs"]
            for e in p["ranking"]
            if any(own["id"] == e["candidate"] for own in people)
        ]
        tables = {
            "programs": [
                ["ID", "Seats"],
                *([p["id"], p["capacity"]] for p in document["programs"]),
            ],
            "choices": [["ID", "Program", "Choice"]]
            + [[c["id"], p, n + 1] for c in people for n, p in enumerate(c["ranking"])],
            "ranks": [["Program", "ID", "Ranking"], *ranked],
        }
        (folder := tmp_path / str(seed)).mkdir()
        for name, rows in tables.items():
            (folder / f"{name}.csv").write_bytes(as_csv(rows))
        market = read_market(folder).value
        assert {c.id: list(c.ranking) for c in market.candidates} == {
            c["id"]: c["ranking"] for c in people
        }, seed
        assert [
            (p.id, e.candidate, e.rank) for p in market.programs for e in p.ranking
        ] == ranked, seed


def test_a_total_under_the_programs_is_no_program(read):
    market, codes = read(SMALL | {"programs": f"{PROGRAMS}Total,,2\n"})
    assert ([own.id for own in market.programs], codes[0]) == (["n", "s"], "total_skipped")


@pytest.mark.parametrize(
    ("row", "is_read"),
    [("Total,,11", False), ("Total,,11 seats", False), ("Total,,12", True), ("Total,Oil,11", True)],
)
def test_a_total_under_the_ids_is_left_out_only_if_it_is_the_sum(read, row, is_read):
    programs = f"ID,Name,Seats\nn,North School,5\ns,South School,6\n{row}\n"
    market, codes = read(SMALL | {"programs": programs})
    assert [own.id for own in market.programs] == ["n", "s", *["Total"] * is_read]
    assert ("row_doubted" if is_read else "total_skipped") in codes


def test_a_sum_of_grades_is_no_candidate_and_a_third_rank_is_no_sum(read):
    people = "ID,Grade,Choice 1\ns1,64.1,n\ns2,91.2,n\nSum,70,n\nTotal,225.3,\n"
    market, _ = read(SMALL | {"candidates": people})
    assert [own.id for own in market.candidates] == ["s1", "s2", "Sum"]
    grid = "ID,n\ns1,1\ns2,2\nSum,3\n"
    market, _ = read(SMALL | {"candidates": people, "ranks": grid})
    assert ranks(market)["n"] == {"s1": 1, "s2": 2, "Sum": 3}


def test_two_tables_leave_it_to_the_lottery_and_say_so(read):
    for tables in (SMALL, {"programs": PROGRAMS, "choices": CHOICES}, SMALL | {"choices": CHOICES}):
        market, codes = read(tables | {"ranks": "Program,ID,Ranking\n"})
        lists = {own.id: own.ranking for own in market.candidates}
        assert lists == {"007": ("n", "s"), "8": ("n", "s"), "9": ("s",)}
        assert ([own.priority for own in market.programs], codes) == ([(), ()], ["all_by_lottery"])


@pytest.mark.parametrize("language", ["en", "he"])
@pytest.mark.parametrize("preset", ["projects", "schools"])
def test_tables_can_have_the_names_that_a_presets_site_asks_for(read, preset, language):
    text = (files("matcher_lambda.wording") / "presets" / f"{preset}.toml").read_text("utf-8")
    nouns = tomllib.loads(text)["nouns"]
    named = {nouns["program"][language][1]: PROGRAMS, nouns["candidate"][language][1]: PEOPLE}
    assert read(named) == read(SMALL)


def test_a_departments_own_headings_are_understood(read):
    choices = "Student,Project,Preference\nann,North School,1\nbo,South School,1\n"
    market, codes = read({"programs": PROGRAMS, "choices": choices})
    assert {own.id: own.ranking for own in market.candidates} == {"ann": ("n",), "bo": ("s",)}
    assert codes == ["guessed_id", "all_by_lottery"]
    ranked = "Project,Student,Rank\nNorth School,ann,1\nSouth School,bo,1\n"
    market, codes = read({"programs": PROGRAMS, "choices": choices, "ranks": ranked})
    assert (ranks(market), codes) == ({"n": {"ann": 1}, "s": {"bo": 1}}, ["guessed_id"] * 2)
    with pytest.raises(InputError) as refusal:
        read(SMALL | {"ranks": ranked})
    assert "ranks_not_found" in [own.code for own in refusal.value.problems]


def test_ranks_as_rows_as_scores_and_as_a_grid(read):
    expected = {"n": {"007": 1, "8": 2}, "s": {"8": 1, "9": None}}
    forms = (
        "Program,ID,Ranking\nn,7,1\ns,8,1\nNorth School,8,2\ns,9,\n",
        "ID,Program,Score\n7,n,90\n8,n,3.5\n8,s,2\n9,s,-\n",
        "ID,North School,s\n7,1,\n8,2,1\n9,,-\n",
    )
    assert [ranks(read(SMALL | {"ranks": form})[0]) for form in forms] == [expected] * 3


def test_a_programs_own_quota_replaces_that_row_alone(read):
    quotas = (
        "Program,Population,Minimum target,Maximum quota,Value\n"
        ",Gender,,2,\n,Gender,,1,male\n,Musician,1,,\ns,gender,1,3,\n"
    )
    listed = "Program,ID,Ranking,Musician\nn,7,1,yes\nn,8,2,no\ns,8,1,x\n"
    north, south = read(SMALL | {"quotas": quotas, "ranks": listed})[0].programs
    bounds = [[p.populations[0].bounds_for(v) for v in ("female", "male")] for p in (north, south)]
    assert bounds == [[(0, 2), (0, 1)], [(1, 3), (1, 1)]]
    assert [own.populations for own in north.ranking] == [{"Musician": True}, {}]


def test_a_rule_reads_names_answers_and_numbers_that_look_like_answers(read):
    rule = "Sibling at; Poor; Km (lowest first); lottery"
    people = (
        "ID,Sibling at,Poor,Km,Choice 1\n"
        "a1,north school,,1,n\na2,s,v,1,n\na3,s,,0,n\na4,,,1,n\na5,,,,n\n"
    )
    market, codes = read(
        {
            "programs": f"Name,ID,Seats,Priority\nNorth School,n,1,{rule}\nS,s,1,\n",
            "candidates": people,
        }
    )
    north = market_of(market.model_dump(mode="json")).programs[0]
    assert [(own.candidate, own.rank) for own in north.ranking] == [
        (f"a{n}", n) for n in range(1, 6)
    ]
    assert codes == []


@pytest.mark.parametrize(
    ("tables", "start", "cure"),
    [
        ({"programs": "ID,Name\nn,North\n"}, "programs.csv, row 1:", "Add one headed Seats"),
        ({"programs": "ID,Seats\nn,2\ns,many\n"}, "programs.csv, row 3, column B:", "number"),
        (
            {"programs": "ID,Name,Seats\nn,N,2\ns,South School,\n"},
            "programs.csv, row 3, column C:",
            "or 0",
        ),
        (
            {"programs": "ID,Name,Seats,Priority\nn,N,2,Gendr\ns,South School,1,\n"},
            "programs.csv, row 2, column D:",
            "gender",
        ),
        (
            {"choices": "ID,Program,Choice\n77,n,1\n"},
            "choices.csv, row 2, column A:",
            "add them there",
        ),
        (
            {"choices": "ID,Program,Choice\n7,Nort School,1\n"},
            "choices.csv, row 2, column B:",
            "North School",
        ),
        (
            {"choices": "ID,Program,Choice\n7,n,1\n7,s,1\n"},
            "choices.csv, row 3, column C:",
            "row 2",
        ),
        (
            {"choices": "ID,Program,Choice\n7,n,1\n7,n,2\n"},
            "choices.csv, row 3, column B:",
            "Remove one",
        ),
        ({"choices": "ID,Program,Choice\n7,n,\n"}, "choices.csv, row 2, column C:", "1 is first"),
        (
            {"choices": "ID,Program,Choice\n7,s,1\n"},
            "candidates.csv, row 2, column A:",
            "Remove one",
        ),
        ({"choices": PEOPLE}, "choices.csv:", "named candidates"),
        (
            {"ranks": "Program,ID,Ranking\nn,7,high\n"},
            "ranks.csv, row 2, column C:",
            "Enter a number",
        ),
        (
            {"ranks": "Program,ID,Ranking\nn,7,1\n,8,2\n"},
            "ranks.csv, row 3, column A:",
            "every row",
        ),
        ({"ranks": "Program,ID,Ranking\nn,7,1\nn,007,2\n"}, "ranks.csv, row 3, column B:", "row 2"),
        (
            {"ranks": "ID,North School,Sout School\n7,1,2\n"},
            "ranks.csv, row 1, column C:",
            "South School",
        ),
        (
            {"quotas": "Program,Population,Maximum quota\nx,Gender,1\n"},
            "quotas.csv, row 2, column A:",
            "add that",
        ),
        (
            {"quotas": "Program,Population,Maximum quota\n,Gendr,1\n"},
            "quotas.csv, row 2, column B:",
            "gender",
        ),
    ],
)
def test_a_mistake_names_its_file_its_row_and_its_cure(read, tables, start, cure):
    with pytest.raises(InputError) as refusal:
        read(SMALL | tables)
    said = next(own for own in refusal.value.problems if own.severity == "error").describe()
    assert said.startswith(start), said
    assert cure in said


def test_what_would_quietly_change_the_result_is_told(tmp_path):
    tables = {
        "programs": "ID,Seats,Priority\nn,1,Grade (highest first)\ns,1,\n",
        "candidates": "ID,Grade,Choice 1\n7,absent,n\n8,70,s\n",
        "ranks": "Program,ID,Ranking\nn,99,1\n",
        "quota": "Program,Population,Maximum quota\n,Gender,1\n",
    }
    said = [
        own.describe() for own in merge_alike(read_market(as_folder(tmp_path, tables)).warnings)
    ]
    starts = ('"quota.csv" was not read', "ranks.csv, row 2", "candidates.csv, row 2", "s has no")
    assert [any(own.startswith(start) for own in said) for start in starts] == [True] * 4, said


def test_a_correction_is_saved_for_one_table_or_for_a_workbook(tmp_path, terminal):
    tables = SMALL | {"ranks": "Who,Program,Points,Room\n7,n,1,a\n8,n,2,b\n"}
    (book := tmp_path / "all.xlsx").write_bytes(as_workbook(tables))
    folder = as_folder(tmp_path / "folder", tables)
    for market, file in ((folder, folder / "ranks.csv"), (book, book)):
        assert "Program, ID" in terminal("match", market, status=2).err
        terminal("check", file, "--column", "Who=id", "--lower-is-better", "--save")
        assert list(ranks(read_market(market).value)["n"].values()) == [1, 2]


def test_two_misread_tables_are_corrected_one_after_the_other(tmp_path, terminal):
    tables = {
        "programs": PROGRAMS.replace("Seats", "Places"),
        "candidates": PEOPLE.replace("ID", "Matric"),
        "ranks": "Who,Program,Ranking,Room\n7,n,1,a\n8,n,2,b\n",
    }
    folder = as_folder(tmp_path, tables)
    people, ranked = folder / "candidates.csv", folder / "ranks.csv"
    refused = terminal("check", people, "--column", "Nothing=id", "--save", status=1)
    assert ("Nothing was saved" in refused.err, [*folder.glob("*.json")]) == (True, [])
    terminal("check", people, "--column", "Matric=id", "--save", status=1)
    terminal("check", ranked, "--column", "Who=id", "--save")
    assert "Read as programs" in terminal("check", folder / "programs.csv").out
    tried = terminal("what-if", folder, "--seed", "1", "--seats", "n=2").out
    assert "8 gains: unplaced -> North School" in tried


@pytest.mark.parametrize("out", ["en.xlsx", "en", "he.xlsx", "he"])
def test_the_template_is_a_market_that_matches_and_verifies(tmp_path, terminal, out):
    terminal("template", "--out", tmp_path / out, "--language", out[:2])
    assert not read_market(tmp_path / out).warnings
    terminal("match", tmp_path / out, "--seed", "1", "--out", tmp_path / "result.json")
    terminal("verify", tmp_path / out, tmp_path / "result.json")
    seats = json.loads((tmp_path / "result.json").read_text("utf-8"))["assignment"]
    assert seats["101"] == seats["102"] == "north"


@pytest.mark.parametrize("noun", ["School", "Project"])
def test_programs_may_be_headed_by_another_noun(read, noun):
    market, codes = read(
        {
            "programs": f"{noun} ID,{noun},Seats\n1,North,1\n2,South,1\n",
            "candidates": "ID,Gender\n1,f\n2,m\n",
            "choices": f"ID,{noun} ID,Choice\n1,2,1\n2,1,1\n",
            "ranks": f"{noun} ID,Student ID,Rank\n2,1,1\n1,2,3\n",
            "quotas": f"{noun},Population,Maximum quota\n2,Gender,1\n",
        }
    )
    assert [(own.name, len(own.populations)) for own in market.programs] == [
        ("North", 0),
        ("South", 1),
    ]
    assert [own.ranking for own in market.candidates] == [("2",), ("1",)]
    assert (ranks(market), codes) == ({"1": {"2": 3}, "2": {"1": 1}}, [])


def test_the_quota_of_a_mistyped_school_does_not_become_everyones(read):
    with pytest.raises(InputError, match=r"quotas\.csv, row 2.*North School"):
        read(SMALL | {"quotas": "School,Population,Maximum quota\nNort School,Gender,1\n"})


def test_quotas_that_are_all_for_everyone_need_no_column_of_programs(read):
    market, _ = read(SMALL | {"quotas": "Population,Maximum quota\nGender,1\n"})
    assert [[one.name for one in own.populations] for own in market.programs] == [["Gender"]] * 2


@pytest.mark.parametrize(
    ("mark", "first", "value", "told"),
    [
        ("", "yes", True, ["rule_one_is_yes"]),
        (" (yes first)", "yes", True, []),
        (" (named first)", "named", "1", []),
    ],
)
def test_a_one_that_may_be_a_yes_or_a_program_is_not_guessed_silently(
    read, mark, first, value, told
):
    market, codes = read(
        {
            "programs": f"ID,Seats,Priority\n1,1,Sibling at{mark}\n2,1,Sibling at{mark}\n",
            "candidates": "ID,Sibling at,Choice 1\na,1,2\nb,,2\n",
        }
    )
    assert market.programs[1].priority[0].first == first
    assert (market.candidates[0].attributes["Sibling at"], codes) == (value, told)


def test_ranks_that_are_refused_are_not_said_to_be_absent(read):
    with pytest.raises(InputError) as refused:
        read(SMALL | {"ranks": "Program,ID,Remark\nn,8,good\n"})
    assert "all_by_lottery" not in [own.code for own in refused.value.problems]

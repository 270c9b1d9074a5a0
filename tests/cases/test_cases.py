"""Case files in many layouts. In the tables written here, | ends a line."""

import datetime as dt
import io
import json
import random
import zipfile

import openpyxl
import pytest

from epidash import InputError
from epidash.cases.choices import Account, Options, Question
from epidash.cases.reader import read_content, read_path
from tests.paths import FIXTURES, ROOT

SAMPLES = FIXTURES / "cases"
PUBLISHED = ROOT.parent / "shared" / "case-files"


def read(table, **arguments):
    content = table.replace("|", "\n").encode() if isinstance(table, str) else table
    return read_content(content, "data.csv", Options(**arguments), Account())


def counts(frame):
    """By measure, with None for an empty cell."""
    return {
        name.removeprefix("new_"): [None if value != value else value for value in frame[name]]
        for name in frame.columns[1:]
    }


def times(frame):
    return [str(time)[:10] for time in frame.iloc[:, 0]]


def workbook(merged=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize(
    ("name", "place", "first", "expected"),
    [
        (
            "long.csv",
            "avalon",
            "2020-03-11",
            {"cases": [950, 1200, -50, 400], "deaths": [1, 0, 2, 4]},
        ),
        ("long.csv", "Sao Nuno", "2020-03-11", {"cases": [1, 3, 2, 0], "deaths": [0, None, 1, 0]}),
        ("wide_cumulative_deaths.csv", "Avalon", "2020-03-11", {"deaths": [1, 4, 5, 1000]}),
        (
            "ministry_ru.csv",
            "Север",
            "2020-03-13",
            {"cases": [910, 870, 1005], "deaths": [1, 2, 1]},
        ),
        ("weeks.tsv", None, "2020-12-21", {"cases": [30, 50, 20]}),
    ],
)
def test_files(name, place, first, expected):
    frame = read_path(SAMPLES / name, place=place)
    assert (times(frame)[0], counts(frame)) == (first, expected)


def test_the_account_holds_what_was_understood():
    account = Account()
    frame = read_content((SAMPLES / "weeks.tsv").read_bytes(), "weeks.tsv", Options(), account)
    understood = {argument: choice.value for argument, choice in account.choices.items()}
    expected = {"date": "Meldewoche", "cases": "Fallzahl", "where.Altersgruppe": "00+"}
    assert expected.items() <= understood.items()
    assert (frame.attrs["kinds"], frame.attrs["period"]) == ({"new_cases": "new"}, "week")


@pytest.mark.parametrize(
    ("headings", "encoding"),
    [
        ("Дата;Новые случаи;Новые смерти", "cp1251"),
        ("Дата;Новые случаи;Новые смерти", "utf-16"),
        ("Сана\tҲолатҳои нав\tФавти нав", "utf-16-le"),
        ("تاريخ,موارد جديد,فوتي جديد", "cp1256"),
        ("DATE;NOUVEAUX CAS;NOUVEAUX DÉCÈS", "cp1252"),
        ("日期,新增确诊,新增死亡", "gb18030"),
        ("fecha,casos nuevos,muertes nuevas", "utf-8-sig"),
    ],
)
def test_languages_and_encodings(headings, encoding):
    separator = next(mark for mark in ";\t," if mark in headings)
    rows = "\r\n2020-03-01,5,1\r\n2020-03-02,9,0\r\n".replace(",", separator)
    assert counts(read((headings + rows).encode(encoding))) == {"cases": [5, 9], "deaths": [1, 0]}


@pytest.mark.parametrize(
    ("heading", "cells", "expected"),
    [
        ("date", "12/03/2020|13/03/2020", "2020-03-12 2020-03-13"),
        ("date", "3/13/20|3/12/20", "2020-03-12 2020-03-13"),
        ("date", "01.03.2020|02.03.2020", "2020-03-01 2020-03-02"),
        ("date", "March 1st, 2020|2 марта 2020 г.", "2020-03-01 2020-03-02"),
        ("date", "1 майи 2020|2-May-20", "2020-05-01 2020-05-02"),
        ("date", "20200301|20200302", "2020-03-01 2020-03-02"),
        ("date", "43891|43892", "2020-03-01 2020-03-02"),
        ("date", "2020-03-01T18:00:00Z|Mon Mar 02 2020 00:00 GMT+0100", "2020-03-01 2020-03-02"),
        ("date", "۱۳۹۹/۰۱/۰۱|2 Farvardin 1399", "2020-03-20 2020-03-21"),
        ("week", "202053|202101", "2020-12-28 2021-01-04"),
        ("week", "2014-W53|2015-W01", "2014-12-28 2015-01-04"),
        ("month", "Jan-20|02/2020", "2020-01-01 2020-02-01"),
        ("year;month", "2020;January|2020;February", "2020-01-01 2020-02-01"),
        ("year;month;day;week", "2020;3;1;9|2020;3;2;10", "2020-03-01 2020-03-02"),
        (
            "week start;week end",
            "2020-03-02;2020-03-08|2020-03-09;2020-03-15",
            "2020-03-08 2020-03-15",
        ),
        ("year", "2001|2002", "2001-12-31 2002-12-31"),
        ("days since first case", "0|3", "0 3"),
        ("time", "Day 1|Day 2", "1 2"),
        ("week", "51|52|1|2", "357 364 371 378"),
    ],
)
def test_times(heading, cells, expected):
    assert times(read(f"{heading};new cases|{cells.replace('|', ';5|')};5")) == expected.split()


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        *((cell, 1234) for cell in ("1,234", "1.234", "1 234", "1'234", "1.234,0", "۱٬۲۳۴")),
        ("12,5", 12.5),
        ("1,23,456", 123456),
        ("−3", -3),
    ],
)
def test_numbers(cell, value):
    assert counts(read(f"day;new cases|1;7|2;{cell}")) == {"cases": [7, value]}


@pytest.mark.parametrize(
    ("table", "place"),
    [
        ("2020-03-01\t5|2020-03-02\t9|2020-03-03\t4", None),
        ("Day,1,2,3|Cases,5,9,4", None),
        ("Date,2020-03-01,2020-03-02,2020-03-03,Total|New cases,5,9,4,18", None),
        ("day,total cases|1,5|2,14|3,|4,18", None),
        ("day,new cases|1,5|2,9|2,9|3,<5|4,4", None),
        ("day,Italy,Spain|1,1,5|2,2,9|3,1,4", "Spain"),
        ("day,place,new cases|1,Spain,5|2,SPAIN,9|3,Spain.,4|1,Italy,1", "Spain"),
        ("Region,Day,New cases|North,1,5|,2,9|,3,4|South,1,1|,2,2|,3,3", "North"),
        ("Date,Cases|#date,#affected|2020-03-01,5|2020-03-02,9|2020-03-03,4", None),
        ('"date" "cases"|"1" 2020-03-01 5|"2" 2020-03-02 9|"3" 2020-03-03 4', None),
        ("day,sex,cases|1,f,2|1,m,3|2,f,4|2,m,5|3,f,4|3,m,0", None),
        ("day,sex,cases|1,0,5|1,1,2|1,2,3|2,0,9|2,1,4|2,2,5|3,0,4|3,1,4|3,2,0", None),
        ("day,status,n|1,confirmed,5|1,cured,1|2,confirmed,9|2,cured,2|3,confirmed,4", None),
    ],
)
def test_layouts(table, place):
    assert counts(read(table, place=place)) == {"cases": [5, 9, 4]}


@pytest.mark.parametrize(
    ("table", "argument", "answer", "expected"),
    [
        ("day,cases|1,2|2,5|3,9", "kind.cases", {"kind": "cumulative"}, {"cases": [2, 3, 4]}),
        (
            "day,infected|1,2|2,9|3,3",
            "kind.cases",
            {"kind": "current"},
            {"current_cases": [2, 9, 3]},
        ),
        (
            "date,new cases|1/2/2020,1|2/1/2020,2",
            "date_order",
            {"date_order": "dmy"},
            {"cases": [2, 1]},
        ),
        (
            "date,new cases|99/01/01,1|99/01/02,2",
            "calendar",
            {"calendar": "solar-hijri"},
            {"cases": [1, 2]},
        ),
        ("day;new cases|1;1.250|2;2.500", "decimal", {"decimal": ","}, {"cases": [1250, 2500]}),
        ("day,new cases|1,1|1,2|2,3|2,4", "repeats", {"repeats": "sum"}, {"cases": [3, 7]}),
        (
            "day,region,new cases|1,A,1|1,B,2",
            "place",
            {"place": "(add all up)"},
            {"cases": [3]},
        ),
        ("day,S,I|1,9,1|2,7,3", "cases", {"current": "I"}, {"current_cases": [1, 3]}),
        (
            "day,age,new cases|1,0-14,1|1,0-59,5",
            "where.age",
            {"where": {"age": "0-59"}},
            {"cases": [5]},
        ),
    ],
)
def test_ambiguity_is_a_question_that_an_argument_settles(table, argument, answer, expected):
    with pytest.raises(Question, match=f"the {argument.split('.')[0]} argument") as asked:
        read(table)
    assert asked.value.argument == argument
    assert counts(read(table, **answer)) == expected


@pytest.mark.parametrize("totals", [[*range(1, 20), 0], [1, 1, 3, 3, 1, 1, 1, 1, 1, 1]])
def test_a_running_total_that_falls_is_not_taken_for_new_cases(totals):
    rows = "|".join(f"{day},{total}" for day, total in enumerate(totals))
    with pytest.raises(Question, match="running total"):
        read(f"day,cases|{rows}")


def test_places_of_one_name_are_not_added_up():
    table = "day,county,state,new cases|1,Lake,Ohio,1|1,Lake,Utah,2|1,Lane,Utah,4|1,Erie,Ohio,8"
    with pytest.raises(Question, match="several places called 'Lake'"):
        read(table, place="Lake")
    assert counts(read(table, place="Lake", where={"state": "Utah"})) == {"cases": [2]}
    assert counts(read(table, place="Utah")) == {"cases": [6]}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("", "empty"),
        ('{"cases": [1, 2]}', "not a table"),
        ("date,new cases|2020-03-01,900|2020-03-02,1,200", "Line 3 has more cells"),
        ("date,new cases|2020-02-28,1|2020-02-30,2", "Line 3: '2020-02-30'"),
        ("date,new cases|2020-0x-01,1|2020-03-02,2|2020-03-03,2", "Line 2: '2020-0x-01'"),
        ("date,new cases|01.03,5|02.03,9", "not a date with a year"),
        ("date,new cases|1441/07/20,5|1441/07/21,9", "lunar Hijri"),
        ("سال,هفته,موارد جدید|1399,1,5|1399,2,3", "Solar Hijri"),
        ("date,new cases|2020-11-03,1|2020-12-03,1|13/03/2020,2", "day and month swapped"),
        ("day,new cases|1,1|2,2|3,many", "Line 4: 'many'"),
        ('date,new cases,note|2020-03-01,5,"a|2020-03-02,9,b|2020-03-03,4,"c"', "quotation mark"),
        ("День,Случаи\n1,5,caf".encode() + b"\xe9", "Line 2 has a letter"),
    ],
)
def test_refusals(table, message):
    with pytest.raises(InputError, match=message):
        read(table)


def test_solar_hijri_dates_cannot_be_forced_to_be_gregorian():
    with pytest.raises(InputError, match="Solar Hijri"):
        read("date,new cases|1399/01/01,5|1399/01/02,3", calendar="gregorian")


def test_a_workbook_with_a_title_merged_headings_and_notes():
    rows = [
        ["Situation report", None, None, dt.date(2020, 3, 9)],
        [],
        ["Date", "Italy", None, "Spain"],
        [None, "New cases", "New deaths", "New cases", "New deaths"],
        [dt.date(2020, 3, 1), 5, 1, 1.234, 0],
        [dt.datetime(2020, 3, 2, 18), 9, 0, 8, 1],
        ["Total", 14, 1, 9.234, 1],
    ]
    content = workbook(["A3:A4", "B3:C3", "D3:E3"], Notes=[["By the ministry"]], Data=rows)
    frame = read(content, place="Spain", sheet=None)
    assert times(frame) == ["2020-03-01", "2020-03-02"]
    assert counts(frame) == {"cases": [1.234, 8], "deaths": [0, 1]}


def test_several_sheets_of_counts_are_a_question():
    north, south = ([["day", "new cases"], [1, n], [2, 0], [3, 1]] for n in (5, 7))
    content = workbook(North=north, South=south)
    with pytest.raises(Question, match="Which sheet"):
        read(content)
    assert counts(read(content, sheet="South")) == {"cases": [7, 0, 1]}


def packed(content):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as z:
        z.writestr("xl/workbook.xml", content)
    return stream.getvalue()


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: b"1" * 20_000_001, "at most 20 MB"),
        (lambda: b"1,1\n" * 1_000_100, "at most 1,000,000 rows"),
        (lambda: b"1," * 30_000, "at most 20,000 columns"),
        (lambda: packed(bytes(100_000_001)), "unpack to at most 100 MB"),
        (lambda: b"1,1\n" * 2000 + b"1," * 15_000, "20,000,000 cells"),
    ],
)
def test_limits(make, message):
    with pytest.raises(InputError, match=message):
        read(make())


def test_damaged_files_are_read_or_refused():
    generator = random.Random(1)
    samples = [path.read_bytes() for path in sorted(SAMPLES.iterdir())]
    outcomes = set()
    for _ in range(60):
        content = bytearray(generator.choice(samples))
        at = generator.randrange(len(content))
        content[at : at + generator.randrange(9)] = generator.choice(
            [b"", b'"', b",", b"\n", b"\xff"]
        )
        try:
            outcomes.add(read(bytes(content), place="Avalon").columns[0])
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"date", "refused"}


@pytest.mark.skipif(not PUBLISHED.is_dir(), reason="The publishers' files are not distributed.")
def test_published_files():
    files = json.loads((PUBLISHED / "expected.json").read_text("utf-8"))["files"]
    assert files
    for name, expected in files.items():
        frame = read_path(PUBLISHED / name, place=expected["place"])
        for measure in ("cases", "deaths"):
            if expected[f"total_{measure}"] is not None:
                assert frame[f"new_{measure}"].sum() == expected[f"total_{measure}"], name
        assert frame.iloc[:, 1].count() == expected["n_observations"], name


def test_words_and_codes_for_a_missing_count_are_left_empty_and_named(tmp_path):
    file = tmp_path / "cases.csv"
    file.write_text("Cases in thousands\nday,new cases\n1,4\n2,n/a\n3,-999\n4,5\n5,2\n")
    cases = read_path(file)
    assert cases["new_cases"].dropna().tolist() == [4, 5, 2]
    notes = " ".join(cases.attrs["notes"])
    assert "2 cell(s)" in notes
    assert "'n/a' on line 4" in notes
    assert "not multiplied" in notes

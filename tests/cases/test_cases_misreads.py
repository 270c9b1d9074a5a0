"""Files that look like something they are not. Each must be read right, or be a question."""

import datetime as dt
import io
import itertools
import re
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont

from epidash import InputError
from epidash.cases.choices import Account, Options, Question
from epidash.cases.reader import read_content
from tests.cases.test_cases import counts, read, times, workbook

NEW = [2, 5, 4, 9, 15, 12, 26, 41, 38, 60, 85, 79, 96, 88, 91, 70, 74, 52, 40, 43, 25, 14, 16, 7, 3]
TOTAL = list(itertools.accumulate(NEW))
LAST_WEEK = [sum(NEW[max(0, day - 6) : day + 1]) for day in range(len(NEW))]


def table(headings, *columns, step=1, first=dt.date(2020, 3, 2)):
    rows = (
        ",".join(map(str, (first + dt.timedelta(step * row), *cells)))
        for row, cells in enumerate(zip(*columns, strict=True))
    )
    return "\n".join([headings, *rows])


@pytest.mark.parametrize("place", ["New Zealand", "Nova Scotia", "Papua New Guinea", "Новгород"])
@pytest.mark.parametrize("heading", ["{}", "Cases_{}"])
def test_a_place_says_nothing_about_the_kind(place, heading):
    headings = f"date,{heading.format(place)},{heading.format('Fiji')},{heading.format('Chad')}"
    assert counts(read(table(headings, TOTAL, TOTAL, TOTAL), place=place)) == {"cases": NEW}


def test_new_cases_of_a_new_place():
    text = "day,New cases New York,New cases Ohio,New cases Utah|1,2,1,1|2,5,1,1"
    assert counts(read(text, place="New York")) == {"cases": [2, 5]}


@pytest.mark.parametrize(
    "heading",
    [
        "Daily total cases",
        "Total cases as of today",
        "Casos do novo coronavírus",
        "Всего случаев новой коронавирусной инфекции",
        "New Zealand cases",
    ],
)
def test_a_stray_word_for_new_does_not_hide_a_running_total(heading):
    assert counts(read(table(f"date,{heading}", TOTAL))) == {"cases": NEW}
    assert counts(read(table("date,Daily total cases", NEW))) == {"cases": NEW}


@pytest.mark.parametrize(
    ("heading", "values"), [("New cases", TOTAL), ("Daily total cases", TOTAL[:5])]
)
def test_words_that_the_shape_contradicts_are_a_question(heading, values):
    with pytest.raises(Question, match="running total"):
        read(table(f"date,{heading}", values))
    assert counts(read(table(f"date,{heading}", values), kind="new")) == {"cases": values}


@pytest.mark.parametrize("heading", ["New cases", "Total new cases", "New coronavirus cases"])
@pytest.mark.parametrize(
    "values", [[1, 3, 8, 20, 45, 80, 110, 125, 130, 131], [round(9 * 1.2**d) for d in range(30)]]
)
def test_new_cases_may_rise_throughout(heading, values):
    assert counts(read(table(f"date,{heading}", values))) == {"cases": values}


@pytest.mark.parametrize("heading", ["Severe cases", "imported cases", "Not confirmed"])
def test_some_of_the_cases_are_not_taken_for_all(heading):
    text = table(f"date,{heading}", NEW)
    with pytest.raises(Question, match="may not be all the cases"):
        read(text)
    assert counts(read(text, cases=heading)) == {"cases": NEW}


def test_what_is_not_understood_is_noted():
    notes = read(table("date,Suspected cases,xyz", NEW, NEW)).attrs["notes"]
    assert "'Suspected cases' was taken as all the cases" in notes[0]
    assert "left out: 'xyz'" in notes[1]


def test_footnote_marks_are_not_digits():
    frame = read("date,New cases¹|2020-03-01,1471²|2020-03-02³,26⁽¹⁾|2020-03-03,4①")
    assert (times(frame)[1], counts(frame)) == ("2020-03-02", {"cases": [1471, 26, 4]})


def test_raised_digits_in_a_workbook_are_not_digits():
    marked = CellRichText("1471", TextBlock(InlineFont(vertAlign="superscript"), "2"))
    frame = read(workbook(Data=[["day", "new cases"], [1, 5], [2, marked], [3, 4]]))
    assert counts(frame) == {"cases": [5, 1471, 4]}


@pytest.mark.parametrize("heading", ["PCR 検査陽性者数(単日)", "核酸检测阳性", "검사 양성"])
def test_positive_tests_are_cases(heading):
    assert counts(read(table(f"date,{heading}", NEW))) == {"cases": NEW}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Month,Day,New cases|March,30,1|March,31,2|April,1,3", "without a year"),
        ("Month,Day,New cases|3,1,1|3,2,2|4,1,3|4,2,3", "without a year"),
        ("Day,New cases|29,1|30,1|31,2|1,3|2,3", "days of a month"),
    ],
)
def test_days_of_the_month_are_not_day_numbers(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_day_numbers_beside_a_month():
    assert times(read("Month,Day,New cases|March,30,1|March,31,2|April,32,3")) == ["30", "31", "32"]
    assert times(read("Month,Day,New cases|March,1,1|April,2,3", date="Day")) == ["1", "2"]


@pytest.mark.parametrize("heading", ["weekly_cases", "Cases in the past 7 days"])
def test_rolling_sums_count_each_day_once(heading):
    frame = read(table(f"date,{heading}", LAST_WEEK), cases=heading)
    assert counts(frame) == {
        "cases": [sum(NEW[:4]), sum(NEW[4:11]), sum(NEW[11:18]), sum(NEW[18:])]
    }
    assert counts(read(table(f"date,{heading}", NEW, step=7), cases=heading)) == {"cases": NEW}


@pytest.mark.parametrize(
    ("name", "values", "answer"),
    [
        ("weekly_cases.csv", LAST_WEEK, {"kind": "rolling"}),
        ("new_cases_per_million.csv", NEW, {"cases": "Peru"}),
    ],
)
def test_a_name_that_suggests_sums_or_rates_is_a_question(name, values, answer):
    content = table("date,Peru,Chad,Fiji", values, values, values).encode()
    with pytest.raises(Question, match=f"the {next(iter(answer))} argument"):
        read_content(content, name, Options(place="Peru"), Account())
    frame = read_content(content, name, Options(place="Peru", **answer), Account())
    assert frame["new_cases"].sum() == sum(NEW)


@pytest.mark.parametrize(
    ("heading", "day", "period"),
    [
        *((h, 1, "week") for h in ("Week of", "Semaine du", "Неделя с", "ISO_WEEKSTARTDATE")),
        ("Week", 2, "week"),
        ("Week", 7, None),
        ("Week ending", 2, None),
        ("Date", 2, None),
    ],
)
def test_which_end_of_its_week_a_date_is(heading, day, period):
    frame = read(table(f"{heading},New cases", NEW, step=7, first=dt.date(2020, 3, day)))
    assert frame.attrs["period"] == period
    assert f"the {'first' if period else 'last'} day of the week" in frame.attrs["notes"][0]


def test_dated_by_overrules_the_heading():
    assert read(table("Date,New cases", NEW, step=7), dated_by="start").attrs["period"] == "week"
    assert read(table("Week of,New cases", NEW, step=7), dated_by="end").attrs["period"] is None
    months = "Date,New cases|2020-01-01,5|2020-02-01,9|2020-03-01,4"
    assert read(months, dated_by="start").attrs["period"] == "month"
    with pytest.raises(InputError, match="needs dates a week apart"):
        read(table("Date,New cases", NEW, step=10), dated_by="start")


@pytest.mark.parametrize("time", ["jour", "date"])
def test_a_column_named_as_counts_is_not_a_time(time):
    text = f"T;{time};P|50;2020-03-01;5|70;2020-03-02;9"
    frame = read(text, cases="P", tests="T", kind="new")
    assert counts(frame) == {"cases": [5, 9], "tests": [50, 70]}
    assert counts(read("T;day;P|50;1;5|70;2;9", cases="P", tests="T", kind="new")) == counts(frame)


def test_daily_counts_that_are_called_weekly_are_a_question():
    with pytest.raises(Question, match="rolling sums of 7 days"):
        read(table("date,New cases (weekly report)", NEW))


def test_a_table_that_carries_on_beside_itself():
    text = "Date,New cases,Date,New cases|2020-03-01,5,2020-03-03,4|2020-03-02,9,,"
    assert counts(read(text)) == {"cases": [5, 9, 4]}


def test_formulas_without_results():
    rows = [[1, 5, 5], [2, 9, "=C2+B3"], [3, 4, "=C3+B4"]]
    with pytest.raises(InputError, match="Line 3, column 'Total cases': Cell C3 has a formula"):
        read(workbook(Data=[["Day", "Recovered", "Total cases"], *rows]))
    with pytest.raises(InputError, match="Line 3, column 'Day': Cell A3 has a formula"):
        read(workbook(Data=[["Day", "New cases"], [1, 5], ["=A2+1", 9], ["=A3+1", 4]]))
    frame = read(workbook(Data=[["Day", "New cases", "Total cases"], *rows]))
    assert counts(frame) == {"cases": [5, 9, 4]}
    assert "2 formula(s), as in C3" in frame.attrs["notes"][0]


def test_formulas_with_results():
    source = zipfile.ZipFile(io.BytesIO(workbook(Data=[["Day", "New cases"], [1, 5], [2, "=4+5"]])))
    with source, zipfile.ZipFile(stream := io.BytesIO(), "w") as saved:
        for name in source.namelist():
            saved.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>9</v>", source.read(name)))
    frame = read(stream.getvalue())
    assert (counts(frame), frame.attrs["notes"][:-1]) == ({"cases": [5, 9]}, [])


@pytest.mark.parametrize(
    ("heading", "gap"), [("Date", ","), ("Date", ",,"), ("Date of death", ",,")]
)
def test_tables_side_by_side_keep_their_dates(heading, gap):
    frame = read(
        f"Date,New cases{gap}{heading},New deaths|2020-03-01,5{gap}2020-03-03,1|"
        f"2020-03-02,9{gap}2020-03-04,2|2020-03-03,4{gap},"
    )
    assert counts(frame) == {"cases": [5, 9, 4, None], "deaths": [None, None, 1, 2]}


@pytest.mark.parametrize(
    ("headings", "encoding"),
    [
        ("Date,Nouveaux cas,Nouveaux décès", "cp850"),
        ("Date,Nouveaux cas,Nouveaux décès", "mac_roman"),
        ("fecha,num_casos,num_def", "utf-8"),
        ("date,numconf,numdeaths", "utf-8"),
    ],
)
def test_deaths_are_found(headings, encoding):
    assert counts(read(table(headings, NEW, NEW).encode(encoding))) == {"cases": NEW, "deaths": NEW}


def test_a_season_is_not_a_week():
    rows = "|".join(f"2019/20,{week},5" for week in (51, 52, 1, 2))
    assert times(read(f"Season,Week,New cases|{rows}")) == ["357", "364", "371", "378"]
    with pytest.raises(InputError, match="same year"):
        read(f"Year,Week,New cases|{rows.replace('/20', '')}")


def test_a_place_that_begins_with_lower_or_upper_is_no_bound():
    headings = "date,Bavaria,Lower Saxony,Upper Nile,lower,upper limit,lower_95"
    with pytest.raises(InputError) as asked:
        read(f"{headings}|2021-03-01,1,2,3,4,5,6|2021-03-02,2,1,5,3,4,2")
    assert asked.value.options == ["Bavaria", "Lower Saxony", "Upper Nile"]

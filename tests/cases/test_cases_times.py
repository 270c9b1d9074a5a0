"""Units of time, dates in several columns, and the days that a fit gives each report."""

import datetime as dt

import pytest

import epidash
from epidash import InputError
from epidash.cases.choices import Question
from epidash.fitting.observations import all_reports
from tests.cases.test_cases import counts, read, times


def series(heading, cells):
    return "|".join([f"{heading},new cases", *(f"{cell},5" for cell in cells.split())])


def spans(frame):
    reports = all_reports(frame, "new_cases")[0]
    return (reports.ends - reports.starts).tolist()


@pytest.mark.parametrize("heading", ["time", "t", "step", "date"])
def test_a_heading_without_a_unit_is_a_question(heading):
    with pytest.raises(Question, match="the time_unit argument"):
        read(series(heading, "1 2 3"))


@pytest.mark.parametrize(
    ("unit", "heading", "days", "lengths"),
    [
        ("day", "days", "1 2 4", [1, 1, 1]),
        ("week", "time (weeks)", "7 14 28", [7, 7, 7]),
        ("fortnight", "biweek", "14 28 56", [14, 14, 14]),
        ("month", "month", "30 61 122", [30, 31, 30]),
        ("year", "year", "365 730 1461", [365, 365, 365]),
    ],
)
def test_each_numbered_step_covers_one_unit(unit, heading, days, lengths):
    for frame in (read(series(heading, "1 2 4")), read(series("time", "1 2 4"), time_unit=unit)):
        assert (times(frame), spans(frame)) == (days.split(), lengths)


def test_every_second_week_covers_two():
    assert spans(read(series("week", "2 4 6"))) == [14, 14, 14]


def test_decimal_years():
    text = series("time", "1950.01 1950.02916 1950.04833")
    with pytest.raises(Question, match="decimal years"):
        read(text)
    frame = read(text, time_unit="year")
    assert (times(frame), spans(frame)) == (["1950-01-04", "1950-01-11", "1950-01-18"], [7, 7, 7])


def test_twelfths_of_a_year_are_months():
    frame = read(series("year", "1931 1931.083 1931.167"), dated_by="start")
    assert (times(frame), spans(frame)) == (
        ["1931-01-01", "1931-02-01", "1931-03-01"],
        [31, 28, 31],
    )


def test_a_fit_to_fortnights_finds_the_rate_that_made_them(tmp_path):
    scenario = {"model": "sir", "population": 100_000, "initial": {"I": 10}, "days": 168}
    table = epidash.simulate(scenario | {"parameters": {"beta": 0.2, "gamma": 0.1}}).table
    fortnightly = -table["S"].iloc[::14].diff().dropna()
    file = tmp_path / "measles.csv"
    file.write_text("t,cases\n" + "".join(f"{d // 14},{n:.0f}\n" for d, n in fortnightly.items()))
    cases = epidash.read_cases(file, time_unit="fortnight")
    fit = epidash.fit(scenario | {"parameters": {"beta": 0.3, "gamma": 0.1}}, cases, ["beta"])
    assert fit.scenario["parameters"]["beta"] == pytest.approx(0.2, rel=0.01)


@pytest.mark.parametrize(
    ("heading", "cells", "arguments", "expected"),
    [
        ("year,weekofyear", "2017,52 2018,1", {}, "2017-12-25 2018-01-01"),
        ("år,veckonummer", "2021,5 2021,6", {}, "2021-02-01 2021-02-08"),
        ("years,month,day", "1860,6,30 1860,7,1", {}, "1860-06-30 1860-07-01"),
        ("year,month,date", "2020,2,29 2020,3,1", {}, "2020-02-29 2020-03-01"),
        ("year,month,time", "1931,Jan,1931.08 1931,Feb,1931.17", {}, "1931-01-01 1931-02-01"),
        ("biweek,year", "26,1906 1,1907", {}, "1906-12-30 1907-01-14"),
        ("year,day of year", "2020,60 2020,61", {}, "2020-02-29 2020-03-01"),
        ("a,week", "2020,1 2020,2", {"date": ["week", "a"]}, "2019-12-30 2020-01-06"),
        ("a,b", "2020,1 2020,2", {"date": "a + b", "time_unit": "month"}, "2020-01-01 2020-02-01"),
        ("a,b,c", "31,1,2020 1,2,2020", {"date": ["a", "b", "c"]}, "2020-01-31 2020-02-01"),
        (
            "date,date to",
            "2020-03-02,2020-03-08 2020-03-09,2020-03-15",
            {},
            "2020-03-08 2020-03-15",
        ),
    ],
)
def test_dates_in_several_columns(heading, cells, arguments, expected):
    assert times(read(series(heading, cells), **arguments)) == expected.split()


def test_parts_that_no_heading_explains_are_questions():
    text = series("a,b", "2020,1 2020,2 2021,1")
    with pytest.raises(Question, match=r"date='a \+ b'"):
        read(text)
    with pytest.raises(Question, match="Which part of the year"):
        read(text, date=["a", "b"])
    with pytest.raises(InputError, match="do not make a date"):
        read(text, date=["b", "new cases"])
    with pytest.raises(InputError, match="Line 4"):
        read(series("year,week", "2020,1 2020,2 2020,60"))


@pytest.mark.parametrize(
    ("heading", "cells", "arguments", "system", "first"),
    [
        ("year,week", "2019,1 2019,2", {}, "ISO", dt.date(2018, 12, 31)),
        ("year,week", "2019,1 2019,2", {"weeks": "mmwr"}, "MMWR", dt.date(2018, 12, 30)),
        ("MMWR year,week", "2019,1 2019,2", {}, "MMWR", dt.date(2018, 12, 30)),
        ("year,week", "2014,53 2015,1", {}, "MMWR", dt.date(2014, 12, 28)),
        ("year,week", "2015,52 2016,1", {}, "MMWR", dt.date(2015, 12, 27)),
        ("year,ISO week", "2015,52 2016,1", {}, "ISO", dt.date(2015, 12, 21)),
        ("year,week", "2015,53 2016,1", {}, "ISO", dt.date(2015, 12, 28)),
    ],
)
def test_the_system_of_weeks_is_said(heading, cells, arguments, system, first):
    frame = read(series(heading, cells), **arguments)
    assert (times(frame)[0], spans(frame)) == (str(first), [7, 7])
    assert f"Weeks were taken as {system} weeks" in frame.attrs["notes"][0]


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ('"day" "cases"|"1" 0 5|"2" 7 9|"3" 14 4', "0"),
        ('"day" "cases"|"1" 0 5|"2" 3 9|"3" 14 4', "0"),
        ('"cases" "week"|"11" 5 2|"12" 9 3|"15" 4 4', "14"),
        ('"cases" "day"|"1978-01-22" 5 1|"1978-01-23" 9 2|"1978-01-24" 4 3', "1978-01-22"),
        (",day,n|1,2,5|2,3,9|3,4,4", "2"),
        ("day,total cases,|1,5,70|2,14,80|3,18,20", "1"),
    ],
)
def test_row_names_are_neither_times_nor_counts(text, first):
    frame = read(text)
    assert (times(frame)[0], counts(frame)) == (first, {"cases": [5, 9, 4]})

"""Lists with a row for each patient: how they are counted, and that their cells stay private."""

import contextlib
import traceback

import pytest

from epidash import InputError
from epidash.cases.choices import Account, Options, Question
from epidash.cases.reader import read_content
from tests.cases.test_cases import counts, read, times

ONSETS = ["2021-03-01", "2021-03-01", "2021-03-04", "2021-03-02", "2021-03-04", "2021-03-04"]
DAILY = {"cases": [2, 1, 0, 3]}
WARD = (
    "Name,Born,Onset,Date of death,Status,District,Remarks|"
    "secret1,1980-05-06,,,confirmed,North,secret call|"
    "secret2,1971-07-08,2021-03-01,2021-03-04,confirmed,North,|"
    "secret3,1990-09-10,2021-03-01,,probable,South,secret trip|"
    "secret4,1955-11-12,ask secret2,,confirmed,South,|"
    "secret5,2001-12-13,2021-03-03,,confirmed,South,|"
    "secret6,1999-01-14,2021-03-03,,probable,North,"
)


@pytest.mark.parametrize(
    ("heading", "row"),
    [
        ("case_id,date_of_onset,sex,age", "P{n},{date},f,3{n}"),
        ("Case no.,Date of onset,Sex,Age", "{n},{date},m,2{n}"),
        ("id,ill,onset_date,sex,age", "{n},1,{date},f,4{n}"),
        ("id,ill,onset_date,sex,age", "{n},1.0,{date},f,4{n}"),
        ("Case,Date,Age,Weight", "{n},{date},1{n},5{n}"),
        ("№,Дата заболевания,Возраст", "{n},{date},1{n}"),
        ("date,district", "{date},North"),
        ("onset", "{date}"),
        ("Ward report|id,onset,sex|#id,#date,#sex", "P{n},{date},f"),
        ("id,onset,sex", "{n},P{n},{date},f"),
    ],
)
def test_rows_are_counted_by_date(heading, row):
    rows = (row.format(n=n, date=date) for n, date in enumerate(ONSETS, 1))
    frame = read("|".join([heading, *rows]))
    assert (times(frame)[0], counts(frame), frame.attrs["line_list"]) == (ONSETS[0], DAILY, True)


@pytest.mark.parametrize(
    "text",
    [
        "id,date,cases|1,2021-03-01,1|2,2021-03-02,0|3,2021-03-03,2",
        "id,date,sex,age,cases|1,2021-03-01,f,4,2|2,2021-03-01,m,4,0|3,2021-03-02,f,4,1",
        "date,sex,age,cases|2021-03-01,f,4,1|2021-03-01,m,4,0|2021-03-02,f,4,1",
        "onset date,case number|2021-03-01,1|2021-03-02,2|2021-03-03,3",
        "onset date,age 0-14,age 15+|2021-03-01,1,4|2021-03-02,0,7|2021-03-03,1,2",
        "date,region,deaths by age|2021-03-01,a,1|2021-03-01,b,4|2021-03-03,a,1",
    ],
)
def test_small_counts_are_not_patients(text):
    account = Account()
    with contextlib.suppress(Question):
        read_content(text.replace("|", "\n").encode(), "data.csv", Options(), account)
    assert not account.is_line_list


def test_a_list_of_deaths_gives_deaths():
    assert counts(read("id,sex,date of death|a,f,2021-03-01|b,m,2021-03-01")) == {"deaths": [2]}


def test_a_row_of_totals_is_no_patient():
    frame = read("id,ill,onset,age|1,1,2021-03-01,4|2,1,2021-03-01,50|Total,2,,54")
    assert counts(frame) == {"cases": [2]}


def test_weeks_without_counts_are_not_patients():
    with pytest.raises(InputError, match="no column of counts"):
        read("year,week|2020,1|2020,2|2020,3")


def test_numbers_that_may_be_counts_are_a_question():
    text = "date,sex,age,xyz|2021-03-01,f,4,7|2021-03-01,m,9,12|2021-03-02,f,5,3"
    with pytest.raises(Question, match="Is each row one patient"):
        read(text)
    assert counts(read(text, kind="line-list")) == {"cases": [2, 1]}


def test_the_date_is_chosen_and_rows_without_it_are_said():
    with pytest.raises(Question) as asked:
        read(WARD)
    assert asked.value.options == ["Onset", "Date of death"]
    frame = read(WARD, date="Onset")
    assert counts(frame) == {"cases": [2, 0, 2]}
    notes = " ".join(frame.attrs["notes"])
    assert "2 of the 6 rows had no date in 'Onset'" in notes
    assert "Line 5: the date could not be read" in notes


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ({"where": {"Status": "confirmed"}}, {"cases": [1, 0, 1]}),
        ({"where": {"Status": "probable"}, "place": "north"}, {"cases": [1]}),
        ({"deaths": "Date of death"}, {"cases": [2, 0, 2, 0], "deaths": [0, 0, 0, 1]}),
        ({"deaths": "Date of death", "cases": ""}, {"deaths": [1]}),
    ],
)
def test_filters_and_deaths(arguments, expected):
    assert counts(read(WARD, date="Onset", **arguments)) == expected


def test_rows_that_say_they_are_no_cases_are_a_question():
    text = "id,ill,onset,age|1,1,2021-03-01,4|2,0,2021-03-01,50|3,1,2021-03-02,7"
    with pytest.raises(Question, match="may be no cases"):
        read(text)
    assert counts(read(text, where={"ill": "1"})) == {"cases": [1, 1]}


def test_weeks_and_days_without_patients_are_zero():
    weekly = read("id,year,week,sex|a,2020,3,f|b,2020,3,m|c,2020,5,f")
    assert (counts(weekly), weekly.attrs["period"]) == ({"cases": [2, 0, 1]}, "week")
    assert counts(read("id,onset day,age|a,3,4|b,3,50|c,5,7")) == {"cases": [2, 0, 1]}
    by_chance = read("id,onset,sex|a,2021-03-01,f|b,2021-03-08,m")
    assert counts(by_chance) == {"cases": [1, 0, 0, 0, 0, 0, 0, 1]}


@pytest.mark.parametrize("text", [WARD, WARD.partition("|")[2]])
@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"date": "Onset"},
        {"date": "column 3"},
        {"date": "Name"},
        {"date": "nothing"},
        {"date": ["Name", "Remarks"]},
        {"date": "Onset", "where": {"Name": "nobody"}},
        {"date": "Onset", "where": {"Born": "never"}},
        {"date": "Onset", "where": {"Remarks": "none"}},
        {"date": "Onset", "where": {"Status": "none"}},
        {"date": "Onset", "place": "nowhere"},
        {"date": "Onset", "deaths": "Name"},
        {"date": "Onset", "cases": "Name"},
    ],
)
def test_no_personal_cell_is_repeated(text, arguments):
    try:
        frame = read(text, **arguments)
        said = [frame.to_csv(), repr(frame.attrs)]
    except InputError as error:
        said = [*traceback.format_exception(error), repr(vars(error))]
    assert not any(cell in "".join(said) for cell in ("secret", "1980", "1971", "1955"))


@pytest.mark.parametrize("wanted", ["Confirmed", "confirmed", " CONFIRMED "])
def test_labels_that_differ_in_case_or_spaces_are_one(wanted):
    labels = ["Confirmed,North", "Confirmed,North", "confirmed ,NORTH", "Suspected,South"] * 2
    rows = "".join(f"P{n},2021-03-01,{each}\n" for n, each in enumerate(labels))
    content, account = f"id,onset,Status,District\n{rows}".encode(), Account()
    cases = read_content(content, "a.csv", Options(where={"Status": wanted}), account)
    assert counts(cases) == counts(read(content, place="north")) == {"cases": [6]}
    status = account.choices["where.Status"]
    assert (status.value, status.options[:-1]) == ("Confirmed", ["Confirmed", "Suspected"])
    assert account.choices["where.District"].options[:-1] == ["North", "South"]

"""Comments and separators in text, workbooks of each format, and JSON."""

import io
import json
import random
import tracemalloc
import zipfile

import pytest
import xlsxwriter

from epidash import InputError
from epidash.cases.choices import Account, Options, Question
from epidash.cases.grid import read_grid
from tests.cases.test_cases import counts, read, times, workbook
from tests.paths import FIXTURES

DATES = ["2021-03-01", "2021-03-02", "2021-03-03"]
CASES, DEATHS = [5, 9, 4], [0, 2, 1]
ROWS = "2021-03-01,5|2021-03-02,9|2021-03-03,4"
RECORDS = [{"date": date, "new_cases": n} for date, n in zip(DATES, CASES, strict=True)]
# LibreOffice saved "report" in each format. It has a hidden sheet, and a remark in IV65000.
WORKBOOKS = FIXTURES / "workbooks"
REPORTS = ["report.xlsx", "report.xls", "report.ods"]


def cells(content):
    return read_grid(content, Options(), Account()).to_numpy().tolist()


@pytest.mark.parametrize(
    "text",
    [
        f'# @source="North, example.org", @meta={{"period":[1,2]}}, @n=3|date,new cases|{ROWS}',
        f'# A 5" disk; saved; by; hand|date,new cases|{ROWS}',
        "# 2020-01-01,7|" * 400 + f"date,new cases|{ROWS}",
        "date,new cases|#date,#affected|2021-03-01,5|#2021-03-02,77|2021-03-02,9|2021-03-03,4|# 1",
        f"# Notes|# date,new cases|#-----|{ROWS}",
        "# date new_cases|" + ROWS.replace(",", " "),
        "#,date,new cases|1,2021-03-01,5|2,2021-03-02,9|3,2021-03-03,4",
        "no,date,new cases|#1,2021-03-01,5|#2,2021-03-02,9|#3,2021-03-03,4",
        'date,new cases,note|2021-03-01,5,"see|#4"|2021-03-02,9,|2021-03-03,4,',
    ],
)
def test_comments_are_skipped_and_other_lines_with_a_hash_are_not(text):
    frame = read(text)
    assert (times(frame), counts(frame)) == (DATES, {"cases": CASES})


def test_comments_keep_the_line_numbers_and_serve_as_a_title():
    with pytest.raises(InputError, match="Line 5"):
        read("# One|day,new cases|1,5|# Two|2,many|3,4")
    assert counts(read(f"# New deaths, by day|date,count|{ROWS}")) == {"deaths": CASES}


@pytest.mark.parametrize("time", [DATES, ["1", "2", "3"]])
@pytest.mark.parametrize("text", ["WHO{0} Ministry", '"WHO{0} Ministry"', "a{0}b{0}c{0}d"])
@pytest.mark.parametrize("heading", ["source", "source{0} remarks"])
@pytest.mark.parametrize(("separator", "mark"), [",;", ",|", ";|", "|;", ";,", "\t;"])
def test_a_mark_inside_a_text_column_is_not_the_separator(separator, mark, heading, text, time):
    rows = [["day", "cases", heading.format(mark)]]
    rows += [[t, str(n), text.format(mark)] for t, n in zip(time, CASES, strict=True)]
    content = "\n".join(map(separator.join, rows)).encode()
    assert cells(content) == [[cell.strip('"') for cell in row] for row in rows]


@pytest.mark.parametrize("name", REPORTS)
def test_each_workbook_format_gives_the_same_counts(name):
    frame = read((WORKBOOKS / name).read_bytes())
    assert times(frame) == [*DATES, "2021-03-04"]
    assert counts(frame) == {"cases": [5, 9, 1471, 1.234], "deaths": [0, 0, 1, 0]}


@pytest.mark.parametrize("name", REPORTS)
def test_an_error_cell_is_named(name):
    with pytest.raises(InputError, match=r"'New cases': Cell B4 has the error #DIV/0!"):
        read((WORKBOOKS / name).read_bytes(), sheet="Broken")


@pytest.mark.parametrize("name", REPORTS)
def test_a_far_cell_adds_one_row_and_one_column(name):
    tracemalloc.start()
    grid = read_grid((WORKBOOKS / name).read_bytes(), Options(), Account())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (list(grid.index), list(grid.columns)) == ([1, 2, 3, 4, 5, 65000], [0, 1, 2, 255])
    # The full rectangle would take 8 bytes for each of 16 million cells.
    assert peak < 30_000_000


def written(rows, **far_cells):
    """A workbook from XlsxWriter. A pair is a formula with its result."""
    book = xlsxwriter.Workbook(stream := io.BytesIO())
    sheet = book.add_worksheet()
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, tuple):
                sheet.write_formula(row, column, value[0], None, value[1])
            else:
                sheet.write(row, column, value)
    for address, value in far_cells.items():
        sheet.write(address, value, book.add_format({"bold": True}))
    book.close()
    return stream.getvalue()


@pytest.mark.parametrize("value", ["x", 7, None])
def test_the_last_cell_of_a_sheet_changes_nothing(value):
    rows = [["date", "new cases"], *zip(DATES, CASES, strict=True)]
    assert counts(read(written(rows, XFD1048576=value))) == {"cases": CASES}


def test_a_zero_that_stands_for_no_result_is_named():
    with pytest.raises(InputError, match="Cell B3 has a formula that was saved without"):
        read(written([["day", "new cases"], [1, 5], [2, "=B2+4"], [3, 4]]))
    with pytest.raises(InputError, match="Cell B3 has a formula that was saved without"):
        read((WORKBOOKS / "uncalculated.xls").read_bytes())


def test_a_zero_among_stored_results_is_a_count():
    rows = [["day", "new cases"], [1, ("=2+3", 5)], [2, ("=1-1", 0)], [3, ("=2+2", 4)]]
    assert counts(read(written(rows))) == {"cases": [5, 0, 4]}


def test_not_available_is_a_missing_count():
    frame = read(workbook(Data=[["day", "new cases"], [1, 5], [2, "#N/A"], [3, 4]]))
    assert frame["new_cases"].dropna().tolist() == [5, 4]


def ods(rows):
    names = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    xml = f'<office:document {names}><table:table table:name="A">{rows}</table:table>'
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", xml + "</office:document>")
    return stream.getvalue()


def test_an_ods_file_can_repeat_cells_but_not_without_end():
    row = (
        '<table:table-row table:number-rows-repeated="{0}"><table:table-cell office:value="7" '
        'office:value-type="float" table:number-columns-repeated="{0}"/></table:table-row>'
    )
    assert cells(ods(row.format(2))) == [["7", "7"], ["7", "7"]]
    with pytest.raises(InputError, match="20,000,000 cells"):
        cells(ods(row.format(10_000)))


def test_an_ods_formula_without_a_result_is_marked():
    row = '<table:table-row><table:table-cell table:formula="of:=1+1"/></table:table-row>'
    assert cells(ods(row)) == [["#formula (A1)"]]


@pytest.mark.parametrize("name", REPORTS)
def test_a_damaged_workbook_is_read_or_refused(name):
    generator, whole = random.Random(1), (WORKBOOKS / name).read_bytes()
    codes = set()
    for _ in range(15):
        at = generator.randrange(8, len(whole))
        try:
            cells(whole[:at] + generator.randbytes(8) + whole[at + 8 : generator.choice([0, -1])])
        except InputError as error:
            codes.add(error.code)
    assert "workbook_damaged" in codes


def keyed(values):
    return dict(zip(DATES, values, strict=True))


@pytest.mark.parametrize(
    "value",
    [
        RECORDS,
        {"status": "ok", "updated": "2022-01-01", "result": {"count": 3, "records": RECORDS}},
        {"fields": [{"id": "date", "type": "text"}, {"id": "n", "type": "int"}], "data": RECORDS},
        [{"page": 1, "pages": 1}, RECORDS],
        [{"date": each["date"], "cases": {"new": each["new_cases"]}} for each in RECORDS],
        keyed({"new_cases": n} for n in CASES),
        {"country": "Chad", "timeline": {"new_cases": keyed(CASES)}},
        {"date": DATES, "new_cases": CASES},
        {"date": dict(enumerate(DATES)), "new_cases": dict(enumerate(CASES))},
        {"columns": ["date", "new_cases"], "data": list(zip(DATES, CASES, strict=True))},
        [["date", "new_cases"], *zip(DATES, CASES, strict=True)],
        # 1 March 2021 began 1,614,556,800 seconds after 1970 did.
        {
            "features": [
                {"attributes": {"Date": (1_614_556_800 + 86_400 * day) * 1000, "NewCases": n}}
                for day, n in enumerate(CASES)
            ]
        },
    ],
)
def test_json_shapes(value):
    frame = read(json.dumps(value, indent=1).encode())
    assert (times(frame), counts(frame)) == (DATES, {"cases": CASES})


def test_json_lines_with_missing_values_and_fractions():
    lines = ['{"day": 1, "new_cases": 1.234}', '{"day": 2, "new_cases": null, "new_deaths": 1}']
    assert counts(read("|".join(lines))) == {"cases": [1.234, None], "deaths": [None, 1]}


def test_json_counts_keyed_by_date():
    frame = read(json.dumps(keyed(CASES)), kind="new")
    assert (times(frame), counts(frame)) == (DATES, {"cases": CASES})
    frame = read(json.dumps({"new_cases": keyed(CASES), "new_deaths": keyed(DEATHS)}))
    assert counts(frame) == {"cases": CASES, "deaths": DEATHS}


OTHER = [each | {"new_cases": 1} for each in RECORDS]


@pytest.mark.parametrize(
    "value",
    [
        {"Chad": RECORDS, "Mali": OTHER},
        {"TCD": {"location": "Chad", "data": RECORDS}, "MLI": {"location": "Mali", "data": OTHER}},
        [
            {"country": "Chad", "cases": 18, "timeline": {"new_cases": keyed(CASES)}},
            {"country": "Mali", "cases": 3, "timeline": {"new_cases": keyed([1, 1, 1])}},
        ],
        keyed(
            [{"country": "Chad", "new_cases": n}, {"country": "Mali", "new_cases": 1}]
            for n in CASES
        ),
        keyed({"Chad": {"new_cases": n}, "Mali": {"new_cases": 1}} for n in CASES),
    ],
)
def test_places_in_json_are_a_question(value):
    with pytest.raises(Question) as asked:
        read(json.dumps(value))
    assert asked.value.argument == "place"
    assert counts(read(json.dumps(value), place="Chad")) == {"cases": CASES}


def test_several_tables_in_json_are_a_question():
    text = json.dumps({"daily": RECORDS, "lab": [{"day": d, "tests": 9} for d in DATES]})
    with pytest.raises(Question) as asked:
        read(text)
    assert (asked.value.argument, asked.value.options) == ("sheet", ["daily", "lab"])
    assert counts(read(text, sheet="daily")) == {"cases": CASES}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[{"day": 1, "cases": 5},|{"day": 2, "cas', "cut off at line 2"),
        ("[]", "not a table"),
        ("[[]]", "not a table"),
        ('{"error": "Not found"}', "not a table"),
        ('{"query": [{"days": 3, "top": 5}]}', "not a table"),
        ("[" * 100_000, "not a table"),
    ],
    ids=range(6),
)
def test_json_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


LONG = [
    ["date", "country", "sex", "new cases", "new deaths", "remark"],
    *(
        [date, place, sex, 2, 1, "ok"]
        for date in DATES
        for place in ("Chad", "Mali")
        for sex in "fm"
    ),
]
ACROSS = [
    ["country", *DATES, "2021-03-04", "type"],
    ["Chad", 5, 9, 4, 1, "new cases"],
    ["Mali", 1, 3, 1, 2, "new cases"],
]
IN_PARTS = [["year", "week", "new cases"], *([2021, week, week % 3] for week in range(5, 12))]
PATIENTS = [
    ["case id", "onset", "sex", "country"],
    *([f"P{n}", DATES[n % 3], "fm"[n % 2], "Chad"] for n in range(12)),
]


def broken_at(rows, addresses, fault):
    rows = [list(row) for row in rows]
    for address in addresses:
        rows[int(address[1:]) - 1][ord(address[0]) - ord("A")] = fault
    return rows


@pytest.mark.parametrize("fault", ["#REF!", "=A1"])
@pytest.mark.parametrize(
    ("rows", "address"),
    [
        *((LONG, address) for address in ("A1", "D1", "E1", "A2", "A6", "B6", "C6", "D2", "E11")),
        *((ACROSS, address) for address in ("B1", "C1", "E1", "A2", "C2")),
        *((IN_PARTS, address) for address in ("A4", "B2", "B4", "C8")),
        *((PATIENTS, address) for address in ("B2", "B7", "D5")),
    ],
)
def test_a_broken_cell_is_named_wherever_it_is_read(rows, address, fault):
    rows = broken_at(rows, [address], fault)
    with pytest.raises(InputError, match=f"Cell {address} has"):
        read(workbook(Data=rows), place="Chad")
    if fault == "#REF!":
        with pytest.raises(InputError, match=f"Line {address[1:]}.*#REF!"):
            read("|".join(",".join(map(str, row)) for row in rows), place="Chad")


@pytest.mark.parametrize("fault", ["#REF!", "=A1"])
@pytest.mark.parametrize("column", "ADE")
def test_a_column_that_is_broken_throughout_is_named(column, fault):
    rows = broken_at(LONG, [f"{column}{line}" for line in range(2, 14)], fault)
    with pytest.raises(InputError, match=f"Cell {column}2 has"):
        read(workbook(Data=rows), place="Chad")


@pytest.mark.parametrize("address", ["D4", "F2"])
def test_a_broken_cell_that_is_not_read_only_gets_a_note(address):
    frame = read(workbook(Data=broken_at(LONG, [address], "#REF!")), place="Chad")
    assert counts(frame) == {"cases": [4, 4, 4], "deaths": [2, 2, 2]}
    assert f"#REF! ({address})" in frame.attrs["notes"][0]

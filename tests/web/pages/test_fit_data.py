"""The Fit page's first step: reading in a job, the first rows, and the privacy of line lists."""

import base64
import datetime as dt
import io
import logging
import time
import zipfile
import zlib

import orjson
import pytest

from epidash.web.app import create_app
from epidash.web.pages.fit import page as fit
from epidash.web.pages.fit import reading, sources, uploads
from epidash.web.workspace import Workspace
from tests.cases.test_cases import workbook
from tests.web.pages.test_fit_page import ANSWERS, COUNTS, DAILY, SCHOOL, live, run_job, upload

LONG = "day,new cases,admitted\n" + "".join(f"{day},{day % 5},2\n" for day in range(1, 501))
SECRET = "Zzyzx"
ONSETS = [dt.date(2024, 3, 14 + day) for day, count in enumerate(COUNTS) for _ in range(count)]
PATIENTS = "case id,name,date of onset,sex,ward,age\n" + "".join(
    f"P{n},{SECRET} {n},{onset},{'fm'[n % 2]},{'ABC'[n % 3]},{n % 80}\n"
    for n, onset in enumerate(ONSETS)
)


@pytest.fixture(scope="module")
def client():
    return create_app().server.test_client()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    store = uploads.Store(tmp_path)
    monkeypatch.setattr(uploads, "files", lambda: store)
    return tmp_path


def run_reading(loaded, **corrections):
    sent = {"fit": loaded["fit"] | {"corrections": corrections}}
    return fit.PAGE.jobs["read"](Workspace.read(sent, "Test"), lambda share: None)


def data(client, loaded, **corrections):
    """What the first step shows, once any job has read the file."""
    run_reading(loaded, **corrections)
    return live(client, loaded, corrections=corrections)["data"]


def marked(summary):
    """The marks, by the text of the last row of headings."""
    table = summary["rows"]
    headings = [row for row in table["rows"] if row["is_heading"]][-1]["cells"]
    pairs = zip(headings, table["columns"], strict=True)
    return {heading: column["mark"] for heading, column in pairs if column["mark"]}


def control(summary, argument):
    return next(each for each in summary["choices"] if each["argument"] == argument)


def is_on_disk(folder, text):
    return any(text.encode() in path.read_bytes() for path in folder.rglob("*") if path.is_file())


@pytest.mark.parametrize(
    "content",
    [
        LONG,
        "day" + ",x" * 100 + "\n" + "1" + ",1" * 100,
        '[{"day": 1, "cases": 2}, {"day": 2, "cases": 3}]',
        workbook(Data=[["day", "cases"], [1, 2]]),
        DAILY.encode("utf-16"),
    ],
    ids=["long", "wide", "json", "workbook", "utf-16"],
)
def test_a_request_never_reads_a_file_that_may_be_slow(client, monkeypatch, content):
    monkeypatch.setattr(sources, "parse", lambda *_: pytest.fail("Read in a request"))
    loaded = upload(client, content)
    for step in ("data", "setup", "result"):
        answer = live(client, loaded, step=step)
        assert answer["data"]["isPending"]
        assert "job" not in answer


def test_each_correction_needs_a_job_and_keeps_the_controls_meanwhile(client):
    loaded = upload(client, LONG)
    assert data(client, loaded)["cards"][1]["value"] == "1,000"
    waiting = live(client, loaded, corrections={"deaths": "admitted"})["data"]
    assert (waiting["isPending"], waiting["isRead"]) == (True, False)
    assert "cards" not in waiting
    assert control(waiting, "cases")["value"] == "new cases"
    corrected = data(client, loaded, **{"deaths": "admitted", "kind.deaths": "new"})
    assert marked(corrected) == {"day": "Dates", "new cases": "Cases", "admitted": "Deaths"}


def test_a_reading_comes_back_whole():
    read = reading.parse(DAILY.encode(), "cases.csv", {})
    key, back = reading.unpack(reading.pack("key", read))
    assert key == "key"
    assert back.cases.equals(read.cases)
    assert back.cases.attrs == read.cases.attrs
    assert (back.account, back.rows) == (read.account, read.rows)
    assert reading.unpack(b'{"written by": "another version"}')[0] == ""


def test_more_times_than_a_live_answer_can_carry_are_refused(monkeypatch):
    monkeypatch.setattr(reading, "MAX_REPORTS", 499)
    assert "500 different times" in reading.parse(LONG.encode(), "cases.csv", {}).problem


def test_the_first_rows_are_shown_even_if_the_file_is_refused(client):
    summary = data(client, upload(client, "Report\nday,new cases\n1,5\n2,many\n3,4\n"))
    assert not summary["isRead"]
    assert [(row["line"], row["cells"]) for row in summary["rows"]["rows"]][2:4] == [
        (3, ["1", "5"]),
        (4, ["2", "many"]),
    ]


def test_a_taken_column_is_shown_however_far_to_the_right(client):
    rows = [f"2024-03-{14 + n}," + "x," * 80 + str(count) for n, count in enumerate(COUNTS)]
    headings = "date," + "".join(f"remark {n}," for n in range(80)) + "new cases"
    summary = data(client, upload(client, "\n".join([headings, *rows])))
    assert marked(summary) == {"date": "Dates", "new cases": "Cases"}
    assert summary["rows"]["extent"] == "6 of 11 rows, 30 of 82 columns, the taken columns first"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "country,2024-03-14,2024-03-15,2024-03-16\nChad,1,5,2\nMali,2,2,2",
            {"country": "Place"} | {f"2024-03-{day}": "Cases" for day in (14, 15, 16)},
        ),
        (
            "date,country,type,n\n"
            + "".join(
                f"2024-03-{day},{place},{kind},{day % 3}\n"
                for day in (14, 15, 16)
                for place in ("Chad", "Mali")
                for kind in ("new cases", "new deaths")
            ),
            {"date": "Dates", "country": "Place", "n": "Cases, Deaths"},
        ),
    ],
    ids=["dates across", "measures in rows"],
)
def test_columns_are_marked_in_other_layouts(client, text, expected):
    summary = data(client, upload(client, text), place="Chad", **{"kind.cases": "new"})
    assert marked(summary) == expected


def test_the_unit_of_time_is_asked_and_answered(client):
    loaded = upload(client, "t,new cases\n1,4\n2,9\n3,5\n")
    asked = data(client, loaded, date="t")
    assert asked["question"]["argument"] == "time_unit"
    assert {"value": "fortnight", "label": "Fortnights"} in control(asked, "time_unit")["options"]
    assert "day 42" in data(client, loaded, date="t", time_unit="fortnight")["cards"][0]["detail"]


def test_a_date_can_be_put_together_from_any_columns(client):
    loaded = upload(client, "a,b,new cases\n2021,9,4\n2021,10,9\n2021,11,5\n")
    dates = control(data(client, loaded), "date")
    assert {"a", "b"} <= {option["value"] for option in dates["options"]}
    summary = data(client, loaded, date=dates["joint"].join("ab"), time_unit="week")
    assert marked(summary) == {"a": "Dates", "b": "Dates", "new cases": "Cases"}
    assert summary["cards"][0]["detail"].startswith("1 Mar 2021")


def test_what_was_taken_is_said_in_words(client):
    summary = data(client, upload(client, PATIENTS), **{"where.sex": "f"})
    assert [(each["label"], each["source"]) for each in summary["taken"]] == [
        ("sex", "f"),
        ("Dates", "date of onset"),
        ("Cases", "one for each row"),
    ]


def test_any_table_can_be_called_a_line_list(client):
    loaded = upload(client, DAILY)
    offered = control(data(client, loaded), "kind.cases")["options"]
    assert "line-list" in [option["value"] for option in offered]
    assert data(client, loaded, **{"kind.cases": "line-list"})["cards"][1]["value"] == "10"


def test_a_line_list_can_be_filtered_but_not_by_who_someone_is(client):
    loaded = upload(client, PATIENTS)
    summary = data(client, loaded)
    assert summary["isLineList"]
    assert summary["cards"][1]["value"] == "235"
    filters = {each["argument"] for each in summary["choices"] if each.get("isUnused")}
    assert {"where.sex", "where.ward"} <= filters
    # A correction is kept by the browser, so no option may name a patient.
    assert SECRET.encode() not in orjson.dumps([summary["choices"], summary["notes"]])
    summary = data(client, loaded, **{"where.ward": "A"})
    assert summary["cards"][1]["value"] == "79"
    assert marked(summary) == {"date of onset": "Dates", "ward": "Filter"}


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return b"".join(map(archive.read, archive.namelist()))


def test_a_line_lists_rows_are_in_no_link_export_result_or_log(client, caplog):
    caplog.set_level(logging.DEBUG)
    loaded = upload(client, PATIENTS + f"P999,{SECRET},seen by {SECRET},f,A,3\n")
    assert run_reading(loaded) == {}
    first_step = live(client, loaded)
    assert SECRET.encode() in orjson.dumps(first_step["data"].pop("rows"))
    sent = {"scenario": SCHOOL, "fit": loaded["fit"] | {"answers": ANSWERS}}
    result = run_job(sent)
    sent |= {"scenario": result["fitted"], "observed": result["observed"]}
    sent = orjson.loads(orjson.dumps(sent, option=orjson.OPT_SERIALIZE_NUMPY))
    link = client.post("/_epidash/live/explore", json={"workspace": sent}).json["link"]
    outputs = [
        orjson.dumps([loaded, first_step, live(client, loaded, step="setup")]),
        orjson.dumps(result, option=orjson.OPT_SERIALIZE_NUMPY),
        unzipped(base64.b64decode(result["workbook"])),
        zlib.decompress(base64.urlsafe_b64decode(link[3:] + "==")),
    ]
    for kind in ("scenario", "csv", "xlsx", "report"):
        reply = client.post(f"/_epidash/export/{kind}", json={"workspace": sent})
        assert reply.status_code == 200, kind
        outputs.append(unzipped(reply.data) if reply.data.startswith(b"PK") else reply.data)
    assert not [output for output in outputs if SECRET.encode() in output]
    assert SECRET not in caplog.text


@pytest.mark.parametrize(
    "corrections",
    [
        {"date": "name"},
        {"where.name": "Nobody"},
        {"place": "Nowhere"},
        {"deaths": "name"},
        {"cases": "name"},
        {"date": "name + age"},
        {"kind.cases": "new"},
    ],
    ids=str,
)
def test_no_message_about_a_line_list_names_a_patient(client, corrections):
    loaded = upload(client, PATIENTS)
    run_reading(loaded, **corrections)
    answer = live(client, loaded, corrections=corrections)
    del answer["data"]["rows"]
    assert SECRET.encode() not in orjson.dumps(answer)


def test_an_unexpected_error_is_logged_without_its_message(client, monkeypatch, caplog):
    monkeypatch.setattr(reading, "read_content", lambda content, *_: float(content))
    answer = live(client, upload(client, f"day,name\n1,{SECRET}"))
    assert "could not read this file" in answer["needs"]
    assert "ValueError" in caplog.text
    assert SECRET not in caplog.text


@pytest.mark.parametrize("text", [PATIENTS[:200], PATIENTS * 5], ids=["small", "large"])
def test_an_upload_leaves_the_disk_within_the_stated_time(client, folder, monkeypatch, text):
    run_reading(upload(client, text))
    now = time.time()
    monkeypatch.setattr(time, "time", lambda: now + (uploads.KEEP_HOURS - 0.1) * 3600)
    uploads.sweep(folder)
    assert is_on_disk(folder, SECRET)
    # The last sweep before the time is up may come a minute early.
    monkeypatch.setattr(time, "time", lambda: now + uploads.KEEP_HOURS * 3600 - 60)
    uploads.sweep(folder)
    assert not is_on_disk(folder, SECRET)


def test_an_upload_can_be_deleted_at_once(client, folder):
    loaded = upload(client, PATIENTS)
    run_reading(loaded)
    client.post("/_epidash/fit/forget", json={"token": loaded["fit"]["source"]["token"]})
    assert not is_on_disk(folder, SECRET)
    assert "no longer on the server" in live(client, loaded)["needs"]


def test_a_file_deleted_during_its_reading_leaves_nothing(client, folder, monkeypatch):
    loaded = upload(client, PATIENTS)

    def parse_while_deleted(*arguments):
        sources.forget(loaded["fit"]["source"]["token"])
        return reading.parse(*arguments)

    monkeypatch.setattr(sources, "parse", parse_while_deleted)
    run_reading(loaded)
    assert not is_on_disk(folder, SECRET)

import csv
import io
import json
import socket

import pytest

from epidash.cli import main

SCENARIO = {"model": "sir", "parameters": {"beta": 0.5, "gamma": 0.2}, "days": 30}


def test_run_as_text(capsys):
    assert main(["run", "--model", "sir", "--preset", "liberia-2014", "--set", "beta=1"]) == 0
    assert "13.31" in capsys.readouterr().out


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_run_a_file_from_any_editor(tmp_path, capsys, encoding):
    file = tmp_path / "scenario.json"
    file.write_bytes(json.dumps(SCENARIO, indent=2).replace("\n", "\r\n").encode(encoding))
    assert main(["run", str(file), "--format", "json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["indicators"]["r0"] == pytest.approx(2.5)
    assert [row["day"] for row in printed["table"]] == list(range(31))


def test_another_preset_or_country_replaces_what_a_saved_file_holds(tmp_path, capsys):
    def scenario(*arguments):
        assert main(["run", *arguments, "--format", "json"]) == 0
        return json.loads(capsys.readouterr().out)["scenario"]

    file = tmp_path / "saved.json"
    file.write_text(json.dumps(scenario("--model", "seihfdr", "--preset", "liberia-2014")))
    for change in (["--preset", "sierra-leone-2014"], ["--country", "IND"]):
        fresh = scenario("--model", "seihfdr", "--preset", "liberia-2014", *change)
        assert scenario(str(file), *change) == fresh != scenario(str(file))


def test_run_as_csv(capsys):
    assert main(["run", "--model", "sis", "--preset", "sis-example", "--format", "csv"]) == 0
    rows = list(csv.DictReader(io.StringIO(capsys.readouterr().out)))
    assert list(rows[0]) == ["day", "S", "I", "new_infections", "new_deaths", "Rt"]
    assert float(rows[-1]["I"]) == pytest.approx(60, rel=1e-3)


def test_json_stays_strict_when_r0_is_infinite(capsys):
    main(["run", "--model", "si", "--format", "json"])
    assert json.loads(capsys.readouterr().out)["indicators"]["r0"] is None


@pytest.mark.parametrize(
    ("command", "expected"), [("models", "svis-mass-action"), ("presets", "second-hand")]
)
def test_lists(capsys, command, expected):
    assert main([command]) == 0
    assert expected in capsys.readouterr().out


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["run"], "--model"),
        (["run", "missing.json"], "missing.json"),
        (["run", "--model", "sirr"], "Did you mean"),
        (["run", "--model", "sir", "--set", "beta=nan"], "parameters.beta"),
        (["run", "--model", "sir", "--set", "beta"], "NAME=NUMBER"),
        (["run", "--model", "sir", "--format", "xml"], "--format"),
        (["walk"], "walk"),
    ],
)
def test_errors_are_one_line_with_status_2(capsys, arguments, expected):
    assert main(arguments) == 2
    out, error = capsys.readouterr()
    assert (out, error.count("\n")) == ("", 1)
    assert expected in error


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (b'{"model": "sir",\n"days": }', "line 2"),
        (b'{"model": "sir", "model": "si"}', "'model' twice"),
        (b'{"version": 2, "model": "sir", "weather": 1}', "newer"),
        (b'{"model": "\xe9"}', "UTF-8"),
        (b"[]", "one JSON object"),
        (b"[" * 100_000, "nested"),
        (b" " * 1_000_001, "1 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_name_the_cause(tmp_path, capsys, content, expected):
    (tmp_path / "bad.json").write_bytes(content)
    assert main(["run", str(tmp_path / "bad.json")]) == 2
    assert expected in capsys.readouterr().err


def test_a_port_in_use(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["serve", "--port", str(taken.getsockname()[1])]) == 2
    assert "Cannot listen" in capsys.readouterr().err

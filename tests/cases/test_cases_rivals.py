"""Files in which several columns, definitions or regions could be meant."""

import itertools

import pytest

from epidash.cases.choices import Question
from epidash.cli import main
from tests.cases.test_cases import counts, read
from tests.cases.test_cases_misreads import NEW, TOTAL, table

HALF = [count // 2 for count in NEW]
REST = [count - half for count, half in zip(NEW, HALF, strict=True)]
ADD_UP = "(add all up)"


@pytest.mark.parametrize("swapped", [False, True])
@pytest.mark.parametrize(
    ("new", "total"),
    [
        (NEW[:12] + [""] * 13, TOTAL),
        (NEW[:12] + [0] * 13, TOTAL),
        ([""] * 12 + NEW[12:], TOTAL),
        ([*NEW[:9], "", "", *NEW[11:]], TOTAL),
        (NEW, TOTAL[:12] + [""] * 13),
        (NEW, TOTAL[:12] + TOTAL[11:12] * 13),
        (NEW, [*TOTAL[:-1], ""]),
        (NEW, [""] * 12 + TOTAL[12:]),
    ],
)
def test_the_complete_column_is_taken(new, total, swapped):
    text = table("date,new cases,total cases", new, total)
    if swapped:
        text = table("date,total cases,new cases", total, new)
    assert counts(read(text)) == {"cases": NEW}


@pytest.mark.parametrize(
    ("headings", "columns"),
    [
        ("cases,confirmed", (NEW, HALF)),
        ("new cases,total cases", (HALF, TOTAL)),
        ("new cases,total cases", ([""] * 9 + NEW[9:], TOTAL[:12] + [""] * 13)),
        ("confirmed cases,confirmed and probable cases", (HALF, NEW)),
        ("confirmed,suspected", (NEW, HALF)),
        ("cases,cases revised", (NEW[:12] + [""] * 13, NEW)),
        ("cases by onset date,cases by report date,cases by test date", (NEW, NEW[::-1], HALF)),
        ("cases_pcr,cases_antigen", (NEW, HALF)),
    ],
)
def test_columns_that_disagree_are_a_question(headings, columns):
    with pytest.raises(Question, match="Several columns could hold the cases") as asked:
        read(table(f"date,{headings}", *columns))
    assert set(headings.split(",")) <= set(asked.value.options)


def test_parts_are_offered_as_a_sum():
    text = table("date,confirmed cases,probable cases", HALF, REST)
    with pytest.raises(Question) as asked:
        read(text)
    assert counts(read(text, cases=asked.value.options[2])) == {"cases": NEW}


def test_deaths_follow_the_definition_of_the_cases():
    headings = "date,confirmed cases,suspected cases,confirmed deaths,suspected deaths"
    frame = read(table(headings, NEW, REST, HALF, REST), cases="confirmed cases")
    assert counts(frame) == {"cases": NEW, "deaths": HALF}


def test_cases_by_type_of_test_are_not_tests():
    frame = read(table("fecha,num_casos,num_casos_prueba_pcr,num_casos_prueba_ag", NEW, HALF, REST))
    assert counts(frame) == {"cases": NEW}
    assert counts(read(table("date,cases,cases tested", HALF, NEW)))["tests"] == NEW


def test_daily_tests_are_preferred_unless_they_stop():
    headings, earlier = "date,cases,new tests,total tests", [900 + total for total in TOTAL]
    assert counts(read(table(headings, HALF, NEW, earlier)))["tests"] == NEW
    assert counts(read(table(headings, HALF, NEW[:9] + [""] * 16, TOTAL)))["tests"] == NEW


def test_measures_are_not_offered_as_places():
    with pytest.raises(Question, match="the cases argument"):
        read(table("date,ILITOTAL,NUM. OF PROVIDERS,TOTAL PATIENTS", NEW, HALF, REST))


@pytest.mark.parametrize(
    ("headings", "place"),
    [("SE,MG,RJ", "SE"), ("AR,CL,UY", "AR"), ("cases_DE,cases_FR,cases_IT", "DE")],
)
def test_a_code_that_is_also_a_word_is_a_place(headings, place):
    text = table(f"date,{headings}", NEW, HALF, REST)
    with pytest.raises(Question, match="3 places"):
        read(text)
    assert counts(read(text, place=place)) == {"cases": NEW}


def long_table(heading, regions):
    rows = (f"{day},{name},{n}" for name, values in regions.items() for day, n in enumerate(values))
    return "|".join([f"day,{heading},new cases", *rows])


@pytest.mark.parametrize("place", [None, ADD_UP])
def test_levels_of_regions_are_not_added_up(place):
    regions = {"Avalon,Nation": NEW, "North,Region": HALF, "South,Region": REST}
    text = long_table("Area name,Area type", regions | {"Upton,District": HALF})
    with pytest.raises(Question, match=r"overlap.*'Area type'"):
        read(text, place=place)
    assert counts(read(text, place=place, where={"Area type": "Region"})) == {"cases": NEW}
    assert counts(read(text, place="Avalon")) == {"cases": NEW}


def test_a_region_that_is_the_sum_of_others_is_noticed():
    apart = {"North": HALF, "South": REST, "Far": TOTAL, "Isle": [1] * len(NEW)}
    total = read(long_table("region", apart), place=ADD_UP)["new_cases"].sum()
    assert total == sum(itertools.chain(*apart.values()))
    with pytest.raises(Question, match="'Mainland' is the sum of others"):
        read(long_table("region", apart | {"Mainland": NEW}), place=ADD_UP)


def test_a_place_is_found_with_an_addition_or_a_footnote():
    text = 'day,country,new cases|1,"Taiwan, China",5|1,Thailand,1|2,"Taiwan, China^2",9'
    assert counts(read(text, place="Taiwan")) == {"cases": [5, 9]}


def test_thousands_that_are_only_sometimes_grouped():
    assert counts(read('day,new cases|1,17400|2,"23,200"|3,27300'))["cases"][1] == 23200
    with pytest.raises(Question, match="Which mark is decimal"):
        read('day,new cases|1,1740|2,3|3,"2,200"|4,2')


def test_the_result_says_what_was_read():
    attrs = read("when,New,Total deaths|2020-03-01,1000,1|2020-03-02,234,3", cases="New").attrs
    assert attrs["sources"] == {"new_cases": "New", "new_deaths": "Total deaths"}
    assert attrs["totals"] == {"new_cases": 1234, "new_deaths": 3}
    assert (attrs["time_source"], attrs["first"], attrs["last"]) == (
        "when",
        "2020-03-01",
        "2020-03-02",
    )
    assert "from 'New': 1,234 in all, from 2020-03-01 to 2020-03-02" in attrs["notes"][-1]


def test_the_command_line_says_what_was_read(tmp_path, capsys):
    file = tmp_path / "cases.csv"
    rows = (f"2020,3,{day},{count}\n" for day, count in enumerate(NEW, 1))
    file.write_text("a,b,c,cases\n" + "".join(rows))
    main(["rt", str(file), "--mean", "4", "--sd", "2", "--date", "a", "--date", "b", "--date", "c"])
    assert f"'cases': {sum(NEW):,} in all, from 2020-03-01 to 2020-03-25" in capsys.readouterr().err

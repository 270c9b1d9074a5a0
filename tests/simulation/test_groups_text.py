"""Reading a pasted table of groups."""

import pytest

from epidash.errors import InputError
from epidash.simulation.groups_text import read_groups

CONTACTS = [[12, 0.5], [2, 7]]


@pytest.mark.parametrize(
    "text",
    [
        "Town\t0.8\t12\t0.5\nVillage\t0.2\t2\t7",
        "\tShare\tTown\tVillage\r\nTown\t80%\t12\t0,5\r\nVillage\t20 %\t2\t7\r\n",
        "\ufeffMy survey\n\nGroup;Share;Town;Village;\nTown;0,8;12;0,5;\nVillage;0,2;2;7;\n;;;;",
        'group,share,a,b\n"Town",80,12,"0,5"\nVillage, 20, 2, 7',
        "Town 0,8 12 0,5\nVillage 0,2 2 7",
        "Share\tTown\tVillage\nTown\t4,000\t12\t.5\nVillage\t1,000\t2\t7",
        "Town\t800.0\t12\t0.5\nVillage\t200.0\t2\t7",
        "Town;3.200;12;5E-1\nVillage;800;2;7",
        "Town\t4\xa0000\xa0000\t12\t0,5\nVillage\t1\xa0000\xa0000\t2\t7",
        "\tVillage\tTown\tPeople\nTown\t0.5\t12\t800\nVillage\t7\t2\t200",
        "People,Group,Town,Village\n800,Town,12,0.5\n200,Village,2,7",
        "Share,Town,Village\n0.8,12,0.5\n0.2,2,7",
        "||Share|Town|Village|\n|-|-|-|-|\n| Town | 80 | 12 | 0.5 |\n| Village | 20 | 2 | 7 |",
    ],
)
def test_every_spelling_gives_the_same_groups(text):
    labels, shares, contacts = read_groups(text)
    assert (labels, contacts) == (["Town", "Village"], CONTACTS)
    assert shares[0] / sum(shares) == pytest.approx(0.8)


def test_labels_stay_text_and_may_be_missing():
    labels = read_groups("<b>=1+1</b>\t.8\t12\t.5\n007\t.2\t2\t7").labels
    assert labels == ["<b>=1+1</b>", "007"]
    assert read_groups(".8,12,.5\n.2,2,7") == (["Group 1", "Group 2"], [0.8, 0.2], CONTACTS)
    assert read_groups("age,share,0,20\n0,.8,12,.5\n20,.2,2,7").labels == ["0", "20"]


@pytest.mark.parametrize("text", ["12 0.5\n2 7", ",20+,0–19\n20+,7,2\n0–19,0.5,12"])
def test_contacts_alone_are_for_the_present_bands(text):
    assert read_groups(text, ["0-19", "20+"]) == (["0-19", "20+"], None, CONTACTS)


@pytest.mark.parametrize(
    ("text", "code", "named"),
    [
        (" \n", "groups_missing", "no table"),
        ("a,1,1", "groups_count", "has 1"),
        ("a,.8,12,.5\nb,.2,2", "groups_uneven", "'b'"),
        ("a,.8,12,.5,1\nb,.2,2,7,1", "groups_shape", "5 cells"),
        (",share,a,b\na,.8,12,.5\nb,.2,2,7\nTotal,1,14,7.5", "groups_shape", "'Total'"),
        ("a,.8,l2,.5\nb,.2,2,7", "groups_not_a_number", "'l2'"),
        ("a,.8,-1,.5\nb,.2,2,7", "groups_not_a_number", "'-1'"),
        ("a,.8,,.5\nb,.2,2,7", "groups_not_a_number", "empty"),
        ("a,.8,12,.5\na,.2,2,7", "ages_labels", "'a'"),
        ("a,.8,12,.5\nb,.4,2,7", "ages_shares", "1.2"),
        ("a,1,12,.5\nb,0,2,7", "ages_shares", "'b'"),
        ("1,12,.5\n2,2,7", "ages_shares", "1; 2"),
        ("a,12,.5\nb,2,7", "groups_without_shares", "share"),
    ],
)
def test_an_error_names_its_cause(text, code, named):
    with pytest.raises(InputError) as raised:
        read_groups(text, ["0-19", "20+"])
    assert raised.value.code == code
    assert named in str(raised.value)

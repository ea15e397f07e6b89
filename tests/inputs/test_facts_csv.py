import pytest

from tests.inputs.reading import listing, read, read_with_warnings, refusal, roles
from tests.inputs.scene import save

HEADER = "predicate,start,end,arg1,arg2\n"
CLEAN = HEADER + "holds,0,1234.5,hand,café\nlit,2,4,,\n"
EXPECTED = {("holds", ("hand", "café")): [[0, 1234.5]], ("lit", ()): [[2, 4]]}


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " | "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("1234.5", '"1234,5"'),
        CLEAN.replace("1234.5", '"1,234.5"'),
        CLEAN.replace("1234.5", "1.2345E+03"),
        CLEAN.replace(",", ";").replace("1234.5", "1.234,5"),
        CLEAN.replace(",", ";").replace("1234.5", "1\xa0234,5"),
        CLEAN.replace("hand", '"hand" '),
        CLEAN.replace("4,,", "4"),
        CLEAN.replace("\n", ",,\n"),
        CLEAN.replace("\n", "\n\n,,,,\n# a remark\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(HEADER, "Predicate,START,End,Arg 1,arg_2\n"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Facts from start to end,,,,\n\n" + CLEAN,
        "[draft] facts\n" + CLEAN,
        CLEAN + HEADER + "lit,3,4,,",
        "arg2,end,arg1,start,predicate\ncafé,1234.5,hand,0,holds\n,4,,2,lit\n",
        ',predicate,start,end,arg1,arg2\n0,"holds","0","1234.5",hand,café\n1,lit,2,4,,\n',
    ],
)
def test_as_people_save_it(text, tmp_path):
    facts = read(save(tmp_path / "a.csv", text))
    assert listing(facts) == EXPECTED
    assert (roles(facts), facts.frames) == ({"café": False, "hand": True}, 1235)


def test_another_number_settles_what_a_comma_means(tmp_path):
    path = save(tmp_path / "a.csv", "predicate;start;end\nlit;0,5;1,250\n")
    assert listing(read(path)) == {("lit", ()): [[0.5, 1.25]]}


def test_an_unknown_column_is_pointed_out(tmp_path):
    _, warnings = read_with_warnings(
        save(tmp_path / "a.csv", "predicate,start,end,who\nup,0,1,red")
    )
    assert ["the column 'who' is not used" in warning for warning in warnings] == [True]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("predicate;start;end\nlit;0;1,250", "2: end is '1,250', which may be 1250 or a fraction"),
        ("predicate;start;end\nlit;0;1.250", "2: end is '1.250', which may be 1250 or a fraction"),
        (HEADER + "\nlit,9,4", "3: the interval [9, 4] is reversed"),
        (HEADER + "lit,0,soon", '2: expected a finite number for end, found "soon"'),
        (HEADER + "lit,NaN,1", "2: expected a finite number for start"),
        (HEADER + "on,0,5,1,5,red,green", "2: this row has more cells than the header"),
        (HEADER + "on,0,5,,green", "2: arg1 is empty, but a later one is not"),
        (HEADER + ",0,5,red", "2: the predicate is missing"),
        (HEADER + 'on,0,5,"red\nlit,0,1', "2: a quotation mark here is not closed"),
        ("predicate,start,stop\n", "1: the header has no column 'end'"),
        ("predicate,start,end,arg2\n", "1: the header has no column 'arg1'"),
        ("predicate,start,end,End\n", "1: there are two columns named 'End'"),
        ("on,0,5,red,green\n", "1: a table of facts needs the header"),
    ],
)
def test_refusals(text, message, tmp_path):
    assert refusal(save(tmp_path / "a.csv", text)).startswith(f"a.csv:{message}")

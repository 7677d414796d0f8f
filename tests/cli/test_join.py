import pytest

PEOPLE = 'id,name\n1,"Núñez, José"\n2,Ann\n3,\n'
JOINED = 'left_id,left_name,right,distance\n1,"Núñez, José","nunez, josef",1\n2,Ann,Anne,1\n'


def test_lines(sennit):
    sennit.write("right", "\nplant\nplan\nplot\na\tb\n")
    left = "plan\nab\npolt\n"
    assert sennit("join", "-", "right", "-k1", stdin=left).lines == [
        "plan\tplant\t1",
        "plan\tplan\t0",
        'ab\t"a\tb"\t1',
    ]
    assert sennit("join", "-", "right", "-k1", "--best", "--transpositions", stdin=left).lines == [
        "plan\tplan\t0",
        'ab\t"a\tb"\t1',
        "polt\tplot\t1",
    ]
    assert sennit("join", "right", "-k1", "--json").json == [
        {"left": "plant", "left_line": 2, "right": "plan", "right_line": 3, "distance": 1}
    ]
    assert sennit("join", "right", "-k0", code=1).out == ""


@pytest.mark.parametrize(
    "content",
    [
        PEOPLE,
        "\ufeffid;name\r\n1;Núñez, José\r\n2;Ann\r\n3;\r\n",
        '"id"\t"name"\r\n"1"\t"Núñez, José"\r\n"2"\t"Ann"\r\n'.encode("utf-16"),
        "sep=|\nid|name\n1|Núñez, José\n2|Ann",
        "Our people;;\n;;\nid; name ;\n1;Nu\u0301n\u0303ez, Jose\u0301;\n;;\n2; Ann\u00a0;\n3\n",
    ],
)
def test_exports_give_the_result_of_a_clean_table(sennit, content):
    sennit.write("left", content)
    sennit.write("right", "Anne\nnunez, josef\nx\n")
    options = ["--left-column", "Name", "-k1", "-i", "--ignore-accents"]
    assert sennit("join", "left", "right", *options).out == JOINED


def test_one_column_needs_no_quotes(sennit):
    table = "name\nLee, Ann\nLee,\u00a0Anne\n"
    assert sennit("join", "-", "--column", "name", "-k1", stdin=table).lines[1:] == [
        '"Lee, Ann","Lee, Anne",1'
    ]


def test_json_has_whole_rows_under_distinct_names(sennit):
    table = 'name,,x,x\nAnn,1,"two\nlines",3\nAnne\n'
    assert sennit("join", "-", "--column", "name", "-k1", "--json", stdin=table).json == [
        {
            "left": "Ann",
            "left_line": 2,
            "left_row": {"name": "Ann", "2": "1", "x": "two\nlines", "x_4": "3"},
            "right": "Anne",
            "right_line": 4,
            "right_row": {"name": "Anne", "2": "", "x": "", "x_4": ""},
            "distance": 1,
        }
    ]


def test_a_cell_is_never_printed_as_a_formula(sennit):
    arguments, table = ["join", "-", "--column", "a", "-k1"], 'a,b\n=A1,-1.5\n@A1,"say ""-"""\n'
    assert sennit(*arguments, stdin=table).lines[1] == '\'=A1,-1.5,\'@A1,"say ""-""",1'
    assert sennit(*arguments, "--raw", stdin=table).lines[1] == '=A1,-1.5,@A1,"say ""-""",1'


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("id,who\n1,a\n", [], "no column is named 'name'; there are 'id', 'who'"),
        ("", [], "no column is named 'name'"),
        ("name,name\na,b\n", [], "more than one column is named 'name'"),
        ("id,name\n1,a\n2,b,c\n", [], ":3: 3 fields where the header has 2"),
        ("name\na\n", ["--best"], "--best needs RIGHT"),
        ("name\na\n", ["-"], "only one side can be standard input"),
    ],
)
def test_errors(sennit, table, options, message):
    assert message in sennit("join", "-", "--column", "name", "-k1", *options, stdin=table, code=2).err

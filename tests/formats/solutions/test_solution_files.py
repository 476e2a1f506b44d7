"""Solution files give back every name and bit, and what is not one is refused."""

import csv
import gzip
import io
import re

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support.check import WRITERS, read_back
from support.cli import DATA, ROOT, affsolve, made_up_result

from affsolve import FormatError, Problem, read
from affsolve.formats.solutions.csv_writer import solution_csv
from affsolve.formats.solutions.reader import read_solution
from affsolve.formats.text.decoding import LINE_LIMIT

BAKERY = read(DATA / "bakery.mps")
SAMPLES = ROOT / "tests" / "samples" / "solutions"
TABLE = (SAMPLES / "bakery.v1.csv").read_text()
AWKWARD = ["=1+1", "'=1+1", "'", "-x", " @a", "\t+1", 'a,"b"', "a\r\nb", "status", "blé", "1e5", ""]


def claim_of(content, problem=BAKERY, file="file"):
    data = content.encode() if isinstance(content, str) else content
    return read_solution(io.BytesIO(data), file, problem)


@pytest.mark.parametrize("ending", ["json", "csv"])
@pytest.mark.parametrize(
    ("model", "status"),
    [("bakery", "optimal"), ("workshop", "infeasible"), ("windfall", "unbounded")],
)
def test_stored_files_of_version_1_still_open(model, status, ending):
    run = affsolve("check", DATA / f"{model}.mps", SAMPLES / f"{model}.v1.{ending}", "--json")
    assert (run.code, run.err, run.json["proved"]) == (0, "", status)


@pytest.mark.parametrize("file", WRITERS)
@given(
    st.dictionaries(
        st.text(st.characters(codec="utf-8", exclude_characters="\0")),
        st.floats(allow_nan=False, allow_infinity=False),
        min_size=1,
    )
)
@example(dict.fromkeys(AWKWARD, -0.0))
def test_names_and_bits_come_back(file, values):
    x = np.array(list(values.values()))
    problem = Problem(0 * x, np.eye(len(x)), row_names=values, col_names=values)
    claim = read_back(problem, made_up_result("stalled", x=x, duals=-x, objective=x[0]), file)
    assert (claim.x.tobytes(), claim.duals.tobytes()) == (x.tobytes(), (-x).tobytes())
    assert (claim.status, claim.sense, claim.objective) == ("stalled", "minimize", x[0])


def test_csv_holds_no_formula_and_no_ragged_line():
    problem = Problem(np.zeros(len(AWKWARD)), col_names=AWKWARD)
    result = made_up_result("stalled", x=np.full(len(AWKWARD), np.nan))
    lines = list(csv.reader(io.StringIO("".join(solution_csv(problem, result)), newline="")))
    assert {len(line) for line in lines} == {6}
    assert not any(re.match(r"\s*[-=+@]", cell) for line in lines for cell in line)
    assert [line[1].removeprefix("'") for line in lines[5:]] == AWKWARD
    assert {line[2] for line in lines[5:]} == {""}


def test_csv_is_harmless_in_a_terminal_and_with_semicolons():
    names = ["a;=2+2;", "a;'=2+2;", "b\t@c", "\x1b[31m", "\\x1b[31m", "x;y"]
    problem, x = Problem(np.zeros(len(names)), col_names=names), np.arange(6.0)
    text = "".join(solution_csv(problem, made_up_result("stalled", x=x)))
    assert not re.search(r"\x1b|[;\t][=@]", text)
    assert 'column,"x;y",' in text
    assert claim_of(text, problem).x.tolist() == x.tolist()
    stored = text.replace("\\x1b[31m_2", "\x1b[31m").replace("b\t'@c", "b\t@c")
    assert claim_of(stored, problem).x.tolist() == x.tolist()


def test_vector_may_be_longer_than_a_line_of_a_model():
    x = np.arange(LINE_LIMIT // 20) / 7
    claim = read_back(Problem(x), made_up_result("stalled", x=x), "solution.json")
    assert np.array_equal(claim.x, x)


def test_table_survives_sorting_and_another_locale():
    header, *lines = TABLE.replace(",", ";").replace(".", ",").splitlines()
    claim, first = claim_of("\n".join([header, *sorted(lines)])), claim_of(TABLE)
    assert (claim.status, claim.objective) == (first.status, first.objective)
    assert np.array_equal([claim.x, claim.duals], [first.x, first.duals])


@pytest.mark.parametrize(
    "content",
    [
        '{"x": {"cakes": 6, "bread": 10.5, "rolls": 3}}',
        '{"x": [10.5, 3, 6], "solver": "mine"}',
        '{"bread": 10.5, "rolls": 3, "cakes": 6}',
        "bread,10.5\nrolls,3\ncakes,6",
        "name,value\rbread,10.5\rrolls,3\rcakes,6\r",
        '\ufeff"Variable","Level"\r\n"bread","10.5"\r\n"rolls",3\r\n"cakes",6\r\n,\r\n',
        ",0\nbread,10.5\nrolls,3.0\ncakes,6.0\n",
        "\n bread , 1.05E+01\n\nrolls, 3\ncakes, +6\n",
        "Name;Wert\nbread;10,5\nrolls;3\ncakes;6\n",
        "bread\t10.5\nrolls\t3\ncakes\t6\n".encode("utf-16"),
        "nom,quantité\nbread,10.5\nrolls,3\ncakes,6".encode("latin-1"),
        "sep=|\n# by hand\nbread|10.5\nrolls|3\ncakes|6",
        "My plan;;;\n;;;\n;Name;Wert;\n;bread;10,50 €;\n;rolls;3;\n;cakes;600%;".encode("cp1252"),
        'bread,"10,5"\nrolls,3\ncakes,6',
        "bread\t10,5\nrolls\t3,000\ncakes\t6",
        "bread   10.5\nrolls    3\ncakes    6",
        pytest.param(gzip.compress(b"bread,10.5\nrolls,3\ncakes,6"), id="gzip"),
    ],
)
def test_values_as_people_save_them(content):
    claim = claim_of(content)
    assert (claim.x.tolist(), claim.status, claim.duals) == ([10.5, 3, 6], None, None)


@pytest.mark.parametrize(
    ("names", "content"),
    [
        (["x", "status"], '{"x": 1, "status": 2}'),
        (["x", "format_version"], '{"x": 1, "format_version": 2}'),
        (["x", "y"], '{"x": {"x": 1, "y": 2}}'),
        (["x", "y"], "x,value\nx,1\ny,2"),
        (["x[1,2]", "x[2,1]"], 'x[1,2],1\n"x[2,1]",2'),
        (["=a", "'b"], "'=a,1\n'b,2"),
    ],
)
def test_names_that_look_like_something_else(names, content):
    assert claim_of(content, Problem([0, 0], col_names=names)).x.tolist() == [1, 2]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (bytes(range(256)), "binary"),
        ((DATA / "farmer.mps").read_text(), "not a solution"),
        ("<html>\n</html>", "line 1: this is not a solution"),
        ("name,value\n", "not a solution"),
        ("[10, 3, 6]", "not a solution"),
        ("[" * 100_000, "not a solution"),
        ('{"format_version": 1, "problems": []}', "not a solution"),
        ('{"x":\n{"bread": 1', "line 2: the JSON is broken"),
        ('{"x": {"bread": 1, "buns": 2}}', "no column 'buns'"),
        ('{"buns\\u001b": 2}', r"no column 'buns\x1b'"),
        ('{"bread": 1}', "column 'rolls' is missing, and of 1 more"),
        ('{"bread": 1, "bread": 1}', "'bread' is given twice"),
        ('{"x": [1, 2]}', "2 numbers, but the model has 3 columns"),
        ('{"x": [1, 2, 3], "duals": 4}', "dual of each row"),
        ('{"x": [1, NaN, 3]}', "'rolls' is not a finite number"),
        ('{"x": [1, 1e999, 3]}', "'rolls' is not a finite number"),
        ('{"x": [1, true, 3]}', "'rolls' is not a finite number"),
        ('{"x": [1, null, 3]}', "'rolls' is empty"),
        ('{"x": [1, 2, 3], "objective": NaN}', "objective is not a finite"),
        ('{"status": "great"}', "status 'great' is none of"),
        ('{"status": "optimal", "sense": []}', "sense '[]' is none of"),
        ('{"format_version": 2, "status": "great"}', "format_version is 2"),
        ('{"format_version": true, "status": "optimal"}', "format_version must"),
        ("bread,1\nrolls,2\nbread,1", "line 3: the value of column 'bread' is given twice"),
        ("bread,nan", "line 1: the value of column 'bread' is not a finite"),
        ("bread,1_0", "not a finite number"),
        ("bread\t1,500", "not a finite number"),
        ("bread,1\nrolls,2,5", "line 2: expected a name and a value"),
        ("bread," + "1" * 200_000, "line 1"),
        (TABLE.replace("format_version,,1", "format_version,,2"), "format_version is 2"),
        (TABLE.replace("format_version,,1,,\n", ""), "format_version line is missing"),
        (TABLE.replace("dual,certificate", "certificate,dual"), "header must be"),
        (TABLE.replace("row,oven", "row,stove"), "line 10: the model has no row 'stove'"),
        (TABLE.replace("row,oven", "line,oven"), "'line' is no kind"),
        (TABLE.replace(".", ","), "more cells than the header"),
        (TABLE + "status,infeasible", "status is given twice"),
        (TABLE[: TABLE.index("row,hours")], "row 'hours' is missing"),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_refusal_names_the_cause(content, cause):
    with pytest.raises(FormatError, match=re.escape(cause)):
        claim_of(content)


@given(st.integers(0, len(TABLE)), st.integers(0, 40), st.text(',;"\n\r{[.1e-', max_size=4))
def test_damaged_table_is_read_or_refused(start, length, patch):
    try:
        claim = claim_of(TABLE[:start] + patch + TABLE[start + length :])
    except FormatError as error:
        message = str(error)
    else:
        message = claim.status or str(claim.x.tolist())
    assert message.isprintable()


def test_stored_names_of_a_windows_1252_model_still_fit():
    problem = Problem([1], col_names=["€"])
    assert read_solution(io.BytesIO(b'{"x": {"\\u0080": 2}}'), "file", problem).x.tolist() == [2]

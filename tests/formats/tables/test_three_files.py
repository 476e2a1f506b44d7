"""The three CSV files, as programs and people write them."""

import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.csv import MATRICES, VECTORS, A, B, C, load, refusal

from affsolve import read
from affsolve.formats.text.decoding import DENSE_LINE_LIMIT, LINE_LIMIT

MODEL = [[1, 1.5, 1, 0], [1, 3, 0, 1]], [4, 6.5], [-1, -2.5, 0, 0]


def parts(problem):
    assert problem.row_lower.tolist() == problem.row_upper.tolist()
    return problem.A.toarray().tolist(), problem.row_lower.tolist(), problem.c.tolist()


@pytest.mark.parametrize("vectors", VECTORS)
@pytest.mark.parametrize("matrix", MATRICES)
def test_every_dialect_gives_the_clean_model(matrix, vectors):
    problem = load(MATRICES[matrix], *VECTORS[vectors])
    assert parts(problem) == MODEL
    assert problem.warnings == ()
    assert list(problem.row_names) == ["r1", "r2"]


@given(st.data())
def test_random_matrices_survive_every_pandas_layout(data):
    height, width = data.draw(st.integers(1, 5)), data.draw(st.integers(1, 5))
    cells = st.sampled_from([0.0, 1.0, 2.0, -1.0, 0.5, 1e-7])
    matrix, b, c = (
        [[data.draw(cells) for _ in range(columns)] for _ in range(rows)]
        for rows, columns in ((height, width), (height, 1), (width, 1))
    )
    header, index = data.draw(st.booleans()), data.draw(st.booleans())

    def written(rows):
        lines = [[""] * index + list(range(len(rows[0])))] * header
        lines += [[k] * index + row for k, row in enumerate(rows)]
        return "|".join(",".join(map(str, line)) for line in lines)

    problem = load(*map(written, (matrix, b, c)))
    assert parts(problem) == (matrix, np.ravel(b).tolist(), np.ravel(c).tolist())


@pytest.mark.parametrize(
    "matrix",
    [
        ',x," y,""z"""|cap,1,2|"#two\nlines",3,4',
        'row,col,value|cap,x,1|cap," y,""z""",2|"#two\nlines",x,3|"#two\nlines"," y,""z""",4',
    ],
)
def test_labels_are_matched_by_name(matrix):
    problem = load(matrix, 'name,value|"#two\nlines",6|cap,5', '" y,""z""",x|8,7')
    rows = [problem.row_names.index(name) for name in ("cap", "#two\nlines")]
    columns = [problem.col_names.index(name) for name in ("x", ' y,"z"')]
    assert problem.A.toarray()[rows][:, columns].tolist() == [[1, 2], [3, 4]]
    assert (problem.row_lower[rows].tolist(), problem.c[columns].tolist()) == ([5, 6], [7, 8])


def test_labels_that_are_numbers():
    vector = "name,value|2,5|1,6"
    by_label = load("row,col,value|1,2,3", vector, vector)
    assert (by_label.A.toarray().tolist(), by_label.row_names) == ([[0, 0], [3, 0]], ("2", "1"))
    assert load("row,col,value|1,2,3", vector, vector, index_base=1).A[0, 1] == 3
    assert parts(load(",0|0,1|1,2", ",0|1,6|0,5", "1"))[1] == [5, 6]


def test_model_without_entries_or_rows():
    assert load("row,col,value", "name,value", "name,value|x,1").A.shape == (0, 1)
    assert parts(load("row,col,value", "0", "1,2")) == ([[0, 0]], [0], [1, 2])


COUNTING = "0,1,2|4,5,6", "0|7", "1|2|3"


@pytest.mark.parametrize(
    ("files", "keywords", "model"),
    [
        (("1,234;2", "1", "1;1"), {"decimal": ","}, ([[1.234, 2]], [1], [1, 1])),
        (("1,234;2", "1", "1;1"), {"decimal": "."}, ([[1234, 2]], [1], [1, 1])),
        (("1.234;2", "1", "1;1"), {"decimal": ","}, ([[1234, 2]], [1], [1, 1])),
        (("1;2", "1.234", "1;1"), {"decimal": "."}, ([[1, 2]], [1.234], [1, 1])),
        (
            ("1,2,3|4,5,6", "1,5|2", "1,1,1"),
            {"decimal": ","},
            ([[1, 2, 3], [4, 5, 6]], [1.5, 2], [1, 1, 1]),
        ),
        (("1,5|2,5", "1|2", "1"), {"decimal": ","}, ([[1.5], [2.5]], [1, 2], [1])),
        (("1;2|3;4", "0,5|1,5", "1;1"), {"decimal": ","}, ([[1, 2], [3, 4]], [0.5, 1.5], [1, 1])),
        (
            ("row,col,value|1,1,5", "1|2", "1|2"),
            {"index_base": 0},
            ([[0, 0], [0, 5]], [1, 2], [1, 2]),
        ),
        (
            ("row,col,value|1,1,5", "1|2", "1|2"),
            {"index_base": 1},
            ([[5, 0], [0, 0]], [1, 2], [1, 2]),
        ),
        (COUNTING, {"numeric_labels": True}, ([[4, 5, 6]], [7], [1, 2, 3])),
        (COUNTING, {"numeric_labels": False}, ([[0, 1, 2], [4, 5, 6]], [0, 7], [1, 2, 3])),
        (("5,6", "0|7", "1,1"), {"numeric_labels": True}, ([[5, 6]], [7], [1, 1])),
    ],
)
def test_doubt_names_the_flag_that_settles_it(files, keywords, model):
    (keyword,) = keywords
    assert f"--{keyword.replace('_', '-')}" in refusal(*files)
    assert parts(load(*files, **keywords)) == model


@pytest.mark.parametrize(
    ("files", "matrix", "warning"),
    [
        (("1,234;0,5", "1", "1;1"), [[1.234, 0.5]], None),
        (("1,234;2", "7,5", "1;1"), [[1.234, 2]], None),
        (("1,5;2", "0,5", "1;1"), [[1.5, 2]], None),
        (("1,5|2,5|3,5", "1|2|3", "0|1"), [[1, 5], [2, 5], [3, 5]], None),
        (("1,234;2", "0,5;", "1;1"), [[1.234, 2]], None),
        (("1.234,2", "1.234", "1,1"), [[1.234, 2]], None),
        (("1.234,5;1.000.000", "1", "1;1"), [[1234.5, 1e6]], None),
        (("1'234.5;2", "1", "1;1"), [[1234.5, 2]], None),
        (("1.234;0,5", "1", "1;1"), [[1234, 0.5]], "groups thousands"),
        (("1.234\t2", "1", "1\t1"), [[1.234, 2]], "--decimal"),
        (("1,1,5|2,3,6", "1|2", "1|2|3"), [[1, 1, 5], [2, 3, 6]], "would fit as triplets"),
        (("row,col,value|1,1,5|2,3,6", "1|2", "1|2|3"), [[5, 0, 0], [0, 0, 6]], None),
        (("1,1,5|2,2,6", "1|2", "1|2"), [[5, 0], [0, 6]], "read as triplets"),
        (("row,col,value|0,0,1|0,0,2", "1", "1"), [[3]], "summed"),
        (("0,1|4,5", "0|7", "0|1|2"), [[4, 5]], "Taken for labels"),
        (("0,1|4,5", "0|7", "1|2"), [[0, 1], [4, 5]], "--numeric-labels"),
        (("5,7|6,8", "day,need|1,5|2,6", "1|1"), [[5, 7], [6, 8]], "Taken for labels"),
        (("row,col,value", "0", "1"), [[0]], "no entries"),
        (("a,b,c|0,1,1|0,1,2", "0|3|2", "0|1|2|0"), [[0, 1, 1], [0, 1, 2]], "Taken for labels"),
        (("2024|x,y|1,2", "1", "1,1"), [[1, 2]], "title"),
        (("#3,4|1,2", "1", "1,1"), [[1, 2]], "is a comment"),
    ],
)
def test_what_was_decided_is_said(files, matrix, warning):
    problem = load(*files)
    assert problem.A.toarray().tolist() == matrix
    assert [warning in text for text in problem.warnings] == [True] * bool(warning)


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ((A, "4|6|8", C), "A.csv: the matrix has 2 rows, but b.csv has 3 values"),
        ((A, "0|4|6", C), "A.csv: the matrix has 2 rows, but b.csv has 3 values"),
        (("1,5|2,6|3,7", "1|2|3", "1"), "the matrix has 2 columns, but c.csv has 1 value"),
        ((A, B, "1|2"), "A.csv: the matrix has 4 columns, but c.csv has 2 values"),
        (("1,.5,2", B, C), "it is 1 by 3, b.csv has 2 values and c.csv has 4 values"),
        (("1,2,3,4|1,2,3", B, C), "line 2: the line has 3 cells, but other lines have 4"),
        (("1,2,3|1,2,3,4", B, C), "line 1: the line has 3 cells"),
        (("1,2,3,4|1,,3,4", B, C), "line 2: cell 2 is empty"),
        (("1,2,3,4|,2,3,4", B, C), "line 2: cell 1 is empty"),
        ((",2.5,3,4|1,2,3,4", B, C), "line 1: cell 1 is empty"),
        ((",1,1,0|1,1,0,1", B, C), "1 row below the header on line 1"),
        (("1,2,3,4|l,2,3,4", B, C), "line 2: cell 1 is 'l'"),
        (("1,2,3,x|1,2,3,4", B, C), "line 1: cell 4 is 'x'"),
        (("1,2,3,4|1,2,3,-inf", B, C), "line 2: cell 4 is '-inf', which is infinite"),
        (("1;2,5;3;4|1;2.5;3;4", B, C), "line 2: '2.5' has another decimal mark"),
        (('1,2,3,4|1,"2,3,4', B, C), "line 2: a quote is opened"),
        (('1,2,3,4|1,"2"5,3,4', B, C), "line 2: text follows a closing quote"),
        ((A, "nan|4|6", C), "b.csv, line 1: cell 1 is 'nan'"),
        ((A, "4|#N/A|6", C), "b.csv, line 2: cell 1 is '#N/A'"),
        ((A, "1,2|3,4", C), "b.csv: expected one row or one column"),
        ((A, B, ""), "c.csv: the file is empty"),
        ((A, B, "# none"), "c.csv: the file is empty"),
        ((A, B, "row,col,value|c,1,2,3,4"), "c.csv, line 2: the line has 5 cells"),
        (("row,col,value|0,1e12,1", B, C), "line 2: the column '1e12' is out of range"),
        (("row,col,value|0,0,1|2,0,1", B, C), "line 3: the row '2' is out of range"),
        (("row,col,value|-1,1,1", B, C), "line 2: the row '-1' is out of range"),
        (("row,col,value|0,0.5,1", B, C), "line 2: the column '0.5' is not a whole number"),
        (("row,col,value|a,x,1", "b,1", "x,1"), "the row 'a' is not among the labels of b.csv"),
        (("x,y|1,2", "1", "x,1|z,1"), "the column 'y' is not among the labels of c.csv"),
        (("x1,x2|1,2", "1", "X2,1|X1,1"), "the column 'x1' is not among"),
        (("x,x|1,2", "1", "1,1"), "line 1: the label 'x' is repeated"),
        (("%%MatrixMarket matrix|2 4 1|1 1 1", B, C), "Matrix Market"),
    ],
)
def test_refused(files, message):
    assert message in refusal(*files)


def test_dense_line_may_be_long():
    row = " ".join(["0.000000000000000000e+00"] * (LINE_LIMIT // 8))
    problem = load(f"{row} 2|{row} 3", "1|2", f"{row} 4")
    assert (problem.A.shape, problem.A.data.tolist()) == ((2, LINE_LIMIT // 8 + 1), [2, 3])


def test_dense_file_is_stored_sparse():
    size = 3000
    text = "|".join(["0," * (size - 1) + "7"] * size).replace("|", "\n").encode()
    tracemalloc.start()
    try:
        assert load(text, "5|" * size, "5|" * size).A.nnz == size
        assert tracemalloc.get_traced_memory()[1] < 8 * size * size / 3
    finally:
        tracemalloc.stop()


def test_endless_line_is_refused():
    class Endless:
        def read(self, size):
            return b"1," * 99_999

    with pytest.raises(ValueError, match=f"line 1: the line is longer than {DENSE_LINE_LIMIT:,}"):
        read(Endless(), Endless(), Endless())


@pytest.mark.parametrize(
    ("line", "others"), [(b"a,x,1\n", ()), (b"0,0,1\n", (B, C)), (b"1,1,1,1,1,1\n", (B, C))]
)
def test_flood_of_entries_is_refused(line, others):
    assert "too many for the model's size" in refusal(line * 2_100_000, *others)


@pytest.mark.parametrize(
    "keywords", [{"index_base": 2}, {"decimal": ";"}, {"reader": "x"}, {"reader": "pysmps"}]
)
def test_bad_keyword(keywords):
    with pytest.raises(ValueError, match=next(iter(keywords))):
        load(A, B, C, **keywords)


def test_two_files_are_no_model():
    with pytest.raises(TypeError, match="three files"):
        read("A.csv", "b.csv")


NAMED_TRIPLETS = "row,col,value|p,x,1|p,y,2|q,y,3"


def test_total_under_a_vector_gets_a_warning():
    problem = load(NAMED_TRIPLETS, "p,4|q,6|Sum,10", "x,0.3333|y,0.3333|Total,0.6667")
    assert problem.warnings == (
        "'Sum' in b.csv looks like a total, but is read as a row without entries.",
        "'Total' in c.csv looks like a total, but is read as a column without entries.",
    )
    assert load(NAMED_TRIPLETS, "p,4|q,6", "x,1|y,2|unused,4").warnings == ()
    assert load(f"{NAMED_TRIPLETS}|q,z,1", "p,4|q,6", "x,1|y,2|z,3").warnings == ()


@pytest.mark.parametrize("value", ["", "about 6", "[6]"])
def test_spoilt_first_value_is_found_behind_a_missing_label(value):
    message = refusal(NAMED_TRIPLETS, "p,4|q,6", f"name,value|x,{value}|y,2|z,3")
    assert message.endswith("c.csv: line 2 there has no number, so it is taken for a header")

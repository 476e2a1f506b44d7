"""Reads CSV models from strings, in which | ends a line."""

import gzip
import io

import numpy as np
import pytest

from affsolve import FormatError, read


def stream(text, name):
    file = io.BytesIO(text.replace("|", "\n").encode() if isinstance(text, str) else text)
    file.name = name
    return file


def load(*texts, **keywords):
    names = ["t.csv"] if len(texts) == 1 else ["A.csv", "b.csv", "c.csv"]
    return read(*map(stream, texts, names), **keywords)


def refusal(*texts, **keywords):
    with pytest.raises(FormatError) as caught:
        load(*texts, **keywords)
    return str(caught.value)


def numbers(problem):
    vectors = problem.c, problem.row_lower, problem.row_upper, problem.col_lower, problem.col_upper
    return [np.asarray(part).tolist() for part in (problem.A.toarray(), *vectors)]


A, B, C = "1,1.5,1,0|1,3,0,1", "4|6.5", "-1|-2.5|0|0"

MATRICES = {
    "plain": A,
    "savetxt": "# my matrix|1.0e+00 1.5e+00 1.0e+00 0.0e+00|1.0e+00 3.0e+00 0.0e+00 1.0e+00",
    "matlab": "   1.0e+00\t   1.5e+00\t   1\t   0\t|   1\t   3\t   0\t   1\t",
    "pandas": ",0,1,2,3|0,1,1.5,1,0|1,1,3,0,1",
    "pandas with blanks": " 0 1 2 3|0 1 1.5 1 0|1 1 3 0 1",
    "R": '"","V1","V2","V3","V4"|"1",1,1.5,1,0|"2",1,3,0,1',
    "R table": '"V1" "V2" "V3" "V4"|"1" 1 1.5 1 0|"2" 1 3 0 1',
    "all quoted": '"1","1.5","1","0"|"1","3","0","1"',
    "quoted commas": '1,"1,5",1,0|1,3,0,1',
    "excel": "\ufeffsep=;\r|Mein Plan, neu;;;;\r|;;;;\r|1;1,5;1;0;\r|;;;;\r|1;3;0;1;\r|",
    "excel from B2": "Plan;;;;|;;;;|;1;1,5;1;0|;1;3;0;1",
    "utf-16": "1\t1,5\t1\t0\r\n1\t3\t0\t1\r\n".encode("utf-16"),
    "blanks and commas": "1 1,5 1 0|1 3 0 1",
    "typed": "The matrix of 2024||1, 1.5, 1, 0|1,\t3,\t0,\t1,",
    "gzip": gzip.compress(b"1,1.5,1,0\n1,3,0,1"),
    "from 0": "0,0,1|0,1,1.5|0,2,1|1,0,1|1,1,3|1,3,1",
    "from 1": "i,j,x|1,1,1|1,2,1.5|1,3,1|2,1,1|2,2,3|2,4,1",
    "floats": "# row col value|0.0 0.0 1|0.0 1.0 1.5|0.0 2.0 1|1.0 0.0 1|1.0 1.0 3|1.0 3.0 1",
    "permuted": "Value;Col;Row|1;0;0|1,5;1;0|1;2;0|1;0;1|3;1;1|1;3;1",
    "indexed": ",row,col,value|0,0,0,1|1,0,1,1.5|2,0,2,1|3,1,0,1|4,1,1,3|5,1,3,1",
}

VECTORS = {
    "columns": (B, C),
    "rows": ("4,6.5", "-1 -2.5 0 0"),
    "headed": ("right hand side|4|6.5", "Costs|c|-1|-2.5|0|0"),
    "series": (",0|0,4|1,6.5", ",0|0,-1|1,-2.5|2,0|3,0"),
    "frames": (",0,1|0,4,6.5", ",0,1,2,3|0,-1,-2.5,0,0"),
    "R": ('"","x"|"1",4|"2",6.5', '"","x"|"1",-1|"2",-2.5|"3",0|"4",0'),
    "excel": ("4;;|;;|6,5;;", "-1;-2,5;0;0"),
    "labelled rows": ("b,4,6.5", "c,\N{MINUS SIGN}1,\N{MINUS SIGN}2.5,0,0"),
}

TABLE = "obj,x,1|obj,y,2.5|cap,x,1|cap,y,1|cap,sense,<=|cap,rhs,8"

LINES = TABLE.split("|")

DIALECTS = [
    TABLE,
    "row,column,value|" + TABLE,
    "Constraint,Variable,Coefficient|" + TABLE,
    'My plan||# a comment, with a " in it|' + TABLE + " # the capacity",
    "Maximize the profit|Row,Col,Value|" + TABLE,
    TABLE.replace("obj,x", "OBJ,x").replace("rhs", "RHS").replace("sense", "Sense"),
    TABLE.replace(",", " "),
    TABLE.replace(",", " , "),
    TABLE.replace(",", "\t").replace("|", "\r\n").encode("utf-16"),
    TABLE.replace("|", "\n").replace(",", "|").encode(),
    "sep=;|Plan;;;|;;;|" + TABLE.replace(",", ";").replace(".", ",").replace("|", ";|"),
    "," + TABLE.replace("|", "|,"),
    '"' + TABLE.replace(",", '","').replace("|", '"|"') + '"',
    "value,row,col|" + "|".join(",".join(line.split(",")[k] for k in (2, 0, 1)) for line in LINES),
    *(
        header + "|" + "|".join(f"{k},{line}" for k, line in enumerate(LINES, 1))
        for header in (",row,col,value", ",0,1,2", "row,col,value")
    ),
]

"""The words that open the sections of an LP file."""

from enum import IntEnum


class Section(IntEnum):
    NONE = 0
    MINIMIZE = 1
    MAXIMIZE = 2
    ROWS = 3
    CUTS = 4
    BOUNDS = 5
    GENERAL = 6
    BINARY = 7
    SEMI = 8
    SOS = 9
    GENERAL_CONSTRAINTS = 10
    PIECEWISE = 11
    SCENARIO = 12
    END = 13


_SPELLINGS = {
    Section.MINIMIZE: "min, minimize, minimise, minimum",
    Section.MAXIMIZE: "max, maximize, maximise, maximum",
    Section.ROWS: "subject to, such that, st, st., s.t, s.t., lazy constraints",
    Section.CUTS: "user cuts",
    Section.BOUNDS: "bound, bounds",
    Section.GENERAL: "gen, general, generals, integer, integers",
    Section.BINARY: "bin, binary, binaries",
    Section.SEMI: "semi, semis, semi-continuous",
    Section.SOS: "sos",
    Section.GENERAL_CONSTRAINTS: "general constraints, general constraint, gencons",
    Section.PIECEWISE: "pwl, pwlobj",
    Section.SCENARIO: "scenario",
    Section.END: "end",
}
KEYWORDS = {word: section for section, words in _SPELLINGS.items() for word in words.split(", ")}

# These may stand in a file only if they are empty.
UNSUPPORTED = {
    Section.SEMI: "semi-continuous variables",
    Section.SOS: "special ordered sets",
    Section.GENERAL_CONSTRAINTS: "general constraints",
    Section.PIECEWISE: "piecewise-linear terms",
    Section.SCENARIO: "several scenarios",
}

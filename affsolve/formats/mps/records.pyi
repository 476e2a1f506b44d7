from enum import IntEnum

class Section(IntEnum):
    NO_DATA = 0
    ROWS = 1
    USERCUTS = 2
    COLUMNS = 3
    RHS = 4
    RANGES = 5
    BOUNDS = 6

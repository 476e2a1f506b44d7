from affsolve.formats.lp.statements import Statements
from affsolve.formats.lp.tokens import Tokens

class Parser:
    statements: Statements
    objective_name: str
    constant: float
    maximize: bool
    used_columns: int
    """How many had come before the first bound or list."""
    first_lines: dict[str, int]
    """Where the file first does each thing that deserves a warning."""
    def __init__(self, tokens: Tokens) -> None: ...
    def read(self) -> None: ...

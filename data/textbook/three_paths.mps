* Chosen so that the three kinds of interior method take paths that are easy to tell apart.
* The optimum is 57, at (19, 0).
NAME three_paths
OBJSENSE
    MAX
ROWS
 N  obj
 L  r1
 L  r2
 L  r3
COLUMNS
    x1   obj  3
    x1   r1   4
    x1   r2   4
    x1   r3   -1
    x2   obj  2
    x2   r1   3
    x2   r2   4
    x2   r3   5
RHS
    rhs  r1   76
    rhs  r2   81
    rhs  r3   28
ENDATA

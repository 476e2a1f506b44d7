NAME          sample
OBJSENSE
  MAX
ROWS
 N  profit
 L  cap 1
 G  a,b
 E  #3
 L  free
 G  empty
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         profit               3
    x         cap 1                1
    x         a,b                0.1
    x         free                 1
    MARKER    'MARKER'                 'INTEND'
    y"        profit               1
    y"        cap 1                1
    y"        a,b                 -1
    y"        #3                   1
    3         profit               2
    3         cap 1                1
    3         #3                   1
    fixed     profit              -1
    fixed     #3                   1
    fixed     free             1e-07
    idle      profit               0
RHS
    RHS       profit            -2.5
    RHS       cap 1                6
    RHS       a,b                0.3
    RHS       #3                   2
    RHS       free              1e30
    RHS       empty               -1
RANGES
    RNG       a,b                6.7
BOUNDS
 UP BND       x                    5
 FR BND       y"
 MI BND       3
 UP BND       3                    3
 FX BND       fixed                1
ENDATA

\* Problem: g *\

Maximize
 p: + 2 x(2) + 3 x(1) - z
\* constant term = 7 *\

Subject To
 a: + x(2) + x(1) - ~r_2 = 1

Bounds
 0 <= ~r_2 <= 3
 0 <= x(2) <= 3
 0 <= x(1) <= 3
 z >= -2

End

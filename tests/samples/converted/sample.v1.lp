\Problem name: sample
Maximize
 profit: + 3 x + y" + 2 _3 - fixed + 0 idle + 2.5
Subject To
 cap_1: + x + y" + _3 <= 6
 a,b_lower: + 0.1 x - y" >= 0.3
 a,b_upper: + 0.1 x - y" <= 7
 #3: + y" + _3 + fixed = 2
 _free: + x + 1e-07 fixed <= 1e30
 empty: + 0 x >= -1
Bounds
 0 <= x <= 5
 y" free
 -inf <= _3 <= 3
 fixed = 1
Generals
 x
End

\* my_plan *\
Maximize
OBJ: - end + 3 make_('a',_1) + 2 make_('b_c',_2)
Subject To
_C1: gen - make_('a',_1) = 0
_dummy: __dummy = 0
_C2: __dummy <= 3
cap_1: make_('a',_1) + make_('b_c',_2) <= 4
Bounds
 -2 <= end
 gen free
 make_('a',_1) <= 3
 make_('b_c',_2) <= 3
End

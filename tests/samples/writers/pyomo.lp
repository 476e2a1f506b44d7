\* Source Pyomo model name=unknown *\

max 
o:
+7 ONE_VAR_CONSTANT
+3 x(a)
+2 x(b_c)
-1 z

s.t.

r_l_c_:
+1 x(a)
+1 x(b_c)
>= 1

r_u_c_:
+1 x(a)
+1 x(b_c)
<= 4

bounds
   1 <= ONE_VAR_CONSTANT <= 1
   0 <= x(a) <= 3
   0 <= x(b_c) <= 3
   -2 <= z <= +inf
end

"""Measures an answer as the other methods measure their iterates: on the equilibrated model.

At this method's loose tolerance, an iterate can hide a broken row by running away. The other
methods never offer the judge such a point.
"""

import numpy as np

from affsolve.forms.standard_form import standard_form
from affsolve.judge.answer import Answer
from affsolve.methods.point import measure
from affsolve.problem import Problem
from affsolve.result import Residuals


def scaled_residuals(problem: Problem, answer: Answer) -> Residuals:
    form = standard_form(problem)
    activities = np.clip(answer.audit.activities, problem.row_lower, problem.row_upper)
    x = (np.concatenate([answer.x, activities]) - form.origin)[form.source] / form.x_unit
    point = measure(form, x, answer.y / form.y_unit, "", 0.0)
    return Residuals(point.primal_infeasibility, point.dual_infeasibility, point.gap)

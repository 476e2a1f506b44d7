"""The work of `affsolve bench`: many models, judged against known answers.

Start at `run.py`. It makes a `job` of each model and gives it to one of the `executors`, where
`rows.py` solves it once for each of the `contestants`. Only `highs.py` imports HiGHS.
"""

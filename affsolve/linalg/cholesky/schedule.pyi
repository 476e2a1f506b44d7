from affsolve.linalg.cholesky.supernodes import Layout

class Schedule:
    task_count: int
    def __init__(self, layout: Layout) -> None: ...

"""Columns that are multiples of one another: the dearer yields; equally dear ones are summed."""

from libc.math cimport fabs, isinf
from libc.stdlib cimport qsort

from affsolve.presolve.certificates cimport begin_ray, finish_ray
from affsolve.presolve.rules.fixed_columns cimport fix_column
from affsolve.presolve.model cimport COL, Line
from affsolve.presolve.rounding cimport (
    CONFLICT, Interval, cancelled, clamped, difference, end, interval, minus, over, times
)
from affsolve.presolve.postsolve cimport Point, weighted
from affsolve.presolve.twins cimport Twin, merge_twins


cdef struct Sum:
    int kept, col
    double ratio
    Interval kept_bounds, col_bounds


cdef int merge_parallel_columns(Model model) except -1:
    return merge_twins(model, COL, merge_all)


cdef int by_family_and_price(const void* left, const void* right) noexcept nogil:
    cdef const Twin* a = <const Twin*>left
    cdef const Twin* b = <const Twin*>right
    if a.leader != b.leader:
        return a.leader - b.leader
    if a.key != b.key:
        return 1 if a.key > b.key else -1
    return a.index - b.index


cdef int merge_all(Model model, Twin* twins, int count) except -1:
    cdef int k, start = 0
    for k in range(count):
        twins[k].key = model.costs[twins[k].index] / twins[k].ratio
    qsort(twins, count, sizeof(Twin), by_family_and_price)
    for k in range(1, count + 1):
        if k == count or twins[k].leader != twins[start].leader:
            reduce_family(model, twins + start, k - start)
            start = k
    return 0


cdef int reduce_family(Model model, Twin* family, int count) except -1:
    """The family is sorted by the price of a unit of its leader."""
    cdef int k, kept = 1
    for k in range(1, count):
        if price_gap(model, &family[kept - 1], &family[k]) == 0:
            add_into(model, &family[kept - 1], &family[k])
        else:
            family[kept] = family[k]
            kept += 1
        model.spend(0)
    yield_to_unbounded(model, family, kept, 1)
    return yield_to_unbounded(model, family, kept, -1)


cdef inline double price_gap(Model model, const Twin* left, const Twin* right) noexcept:
    return difference(model.costs[right.index] / right.ratio, model.costs[left.index] / left.ratio)


cdef int yield_to_unbounded(Model model, const Twin* family, int count, int direction) except -1:
    """If a member can grow without end, dearer ones shrink to their bounds. And conversely."""
    cdef const Twin* unbounded = NULL
    cdef const Twin* member
    cdef double bound
    cdef int k
    for k in range(count):
        member = &family[k if direction > 0 else count - 1 - k]
        if not model.cols[member.index].alive:
            continue
        if unbounded:
            bound = end(model.cols[member.index].bounds, -direction * member.ratio)
            if not isinf(bound):
                fix_column(model, member.index, bound)
            elif is_surely_dearer(model, member, unbounded, direction):
                prove_ray(model, unbounded, member, direction)
        elif isinf(end(model.cols[member.index].bounds, direction * member.ratio)):
            unbounded = member
        model.spend(0)
    return 0


cdef bint is_surely_dearer(Model model, const Twin* dear, const Twin* cheap, int way) noexcept:
    cdef double origin = max(price_origin(model, dear), price_origin(model, cheap))
    return way * price_gap(model, cheap, dear) > CONFLICT * origin


cdef inline double price_origin(Model model, const Twin* member) noexcept:
    cdef int j = member.index
    return max(fabs(model.costs[j]), model.cost_origins[j]) / fabs(member.ratio)


cdef int prove_ray(Model model, const Twin* cheap, const Twin* dear, int direction) except -1:
    cdef double* ray = begin_ray(model)
    ray[cheap.index], ray[dear.index] = direction / cheap.ratio, -direction / dear.ratio
    return finish_ray(model)


cdef int add_into(Model model, const Twin* kept, const Twin* gone) except -1:
    cdef Line* column = &model.cols[kept.index]
    cdef Sum* record = <Sum*>model.tape.push(undo, sizeof(Sum))
    record.kept, record.col, record.ratio = kept.index, gone.index, gone.ratio / kept.ratio
    record.kept_bounds, record.col_bounds = column.bounds, model.cols[gone.index].bounds
    model.tape.carry(False, kept.index, gone.index, record.ratio)
    cdef Interval taken = times(record.col_bounds, -record.ratio)
    column.origin = max(
        column.origin,
        fabs(record.ratio) * model.cols[gone.index].origin,
        cancelled(column.bounds, taken),
    )
    model.remove(COL, gone.index)
    model.set_bounds(COL, kept.index, minus(column.bounds, taken))
    return 0


cdef void undo(const void* data, Point* point) noexcept:
    """Split the sum, keeping one part as near zero as the bounds allow."""
    cdef const Sum* record = <const Sum*>data
    cdef double total = point.x[record.kept]
    cdef Interval kept_bounds = weighted(point, record.kept_bounds)
    cdef double part = clamped(0, over(minus(interval(total, total), kept_bounds), record.ratio))
    part = clamped(part, weighted(point, record.col_bounds))
    point.x[record.col] = part
    point.x[record.kept] = clamped(difference(total, record.ratio * part), kept_bounds)
    point.z[record.col] = record.ratio * point.z[record.kept]

"""Python's builtin functions, but for those on numbers."""

from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.iterators import first_items
from distsim.compiler.runtime.machine import machine, per_type, steps
from distsim.compiler.runtime.mappings import Items, Live, Values
from distsim.compiler.runtime.protocols import as_index, gt, in_any_order, lt, must_have_rank, stamp
from distsim.compiler.runtime.sequences import LONGEST, Range
from distsim.compiler.runtime.sets import add_all, new_set

WIDEST_RANGE = 2**61  # so that no length or last step can overflow


def len_(value: Any, /) -> Any:
    return value.__len__()


def bool_(value: Any = False, /) -> bool:
    return not not value  # noqa: SIM208


def range_(first: Any, stop: Any = ..., step: Any = 1, /) -> Any:
    if stop is ...:
        return Range(0, range_end(first), 1)
    if as_index(step) == 0:
        machine.refuse("a range with the step 0")
    return Range(range_end(first), range_end(stop), range_end(step))


def short_range(first: int, stop: Any = ..., step: int = 1, /) -> Any:
    """For the runtime's own loops, which need no checks."""
    return Range(0, first, 1) if stop is ... else Range(first, stop, step)


def range_end(given: Any) -> int:
    if not -WIDEST_RANGE < as_index(given) < WIDEST_RANGE:
        machine.stop("a range outgrows 61 bits")
    return as_index(given)


def list_(items: Any = (), /) -> Any:
    made = heap.allocate(list)
    made.push_all(items)
    return made


@per_type
def tuple_(items: Any = (), /) -> Any:
    return items if type(items) is tuple else stored(items)


def stored(items: Any) -> Any:
    made = heap.allocate(tuple)
    made.push_all(items)
    return made


def set_(items: Any = (), /) -> Any:
    made = new_set(set)
    add_all(items, made)
    return made


@per_type
def frozenset_(items: Any = (), /) -> Any:
    if isinstance(items, frozenset):
        return items
    made = new_set(frozenset)
    add_all(items, made)
    return made


def dict_(pairs: Any = (), /) -> Any:
    made = heap.allocate(dict)
    made.update(pairs)
    return made


def dict_from_keys(keys: Any, value: Any = None, /) -> Any:
    return {key: value for key in keys}  # noqa: C420


def any_(items: Any, /) -> bool:
    for item in items:  # noqa: SIM110
        if item:
            return True
    return False


def all_(items: Any, /) -> bool:
    for item in items:  # noqa: SIM110
        if not item:
            return False
    return True


def min_(first: Any, second: Any = ..., /, *rest: Any, key: Any = None, default: Any = ...) -> Any:
    return extreme(min, lt, first, second, rest, key, default)


def max_(first: Any, second: Any = ..., /, *rest: Any, key: Any = None, default: Any = ...) -> Any:
    return extreme(max, gt, first, second, rest, key, default)


def extreme(python: Any, beats: Any, first: Any, second: Any, rest: Any, key: Any, default: Any) -> Any:
    if second is ...:
        if key is None and isinstance(first, (set, frozenset)):
            for item in in_any_order(first):
                must_have_rank(item)
        return best_of(python, beats, in_any_order(first) if key is None else first, key, default)
    if default is not ...:
        machine.refuse("a default beside several values")
    if key is None and not rest:
        return second if beats(second, first) else first
    return best_of(python, beats, (first, second, *rest), key, default)


def best_of(python: Any, beats: Any, items: Any, key: Any, default: Any) -> Any:
    found = False
    best: Any
    best_rank: Any
    for item in items:
        rank = item if key is None else key(item)
        if found:
            wins = bool(beats(rank, best_rank))  # noqa: F821
            best_rank = machine.pick(wins, rank, best_rank)  # noqa: F821
            if key is not None:
                best = machine.pick(wins, item, best)  # noqa: F821
        else:
            best, best_rank, found = item, rank, True
    if found:
        return best_rank if key is None else best
    if default is ...:
        machine.raises(ValueError)
        machine.retry(python, ())
    return default


def sorted_(items: Any, /, *, key: Any = None, reverse: Any = False) -> Any:
    made = list(in_any_order(items) if key is None else items)
    made.sort(key=key, reverse=reverse)
    return made


def reversed_(items: Any, /) -> Any:
    return items.__reversed__()


def enumerate_(items: Any, /, start: Any = 0) -> Any:
    number = as_index(start)
    for item in items:
        yield number, item
        number += 1


def zip_(first: Any, /, *rest: Any, strict: Any = False) -> Any:
    """The first operand drives the loop, and the others are read by index."""
    most = len(first) + 1 if isinstance(first, (list, tuple, Range, dict, set)) else LONGEST
    others = machine.mapped(rest, lambda other: indexable(other, most))
    index, before = 0, stamp(rest)
    for item in first:
        if stamp(rest) != before:
            machine.stop("cannot compile a loop that changes an operand of zip")
        if any_ends_at(others, index, True):
            if index == most:
                machine.stop("cannot compile a loop that changes an operand of zip")
            if strict:
                machine.stop("cannot compile a strict zip of unequal lengths")
            return
        yield machine.prepended(item, machine.mapped(others, lambda other: other.at(index)))  # noqa: B023
        index += 1
    if strict and any_ends_at(others, index, False):
        machine.stop("cannot compile a strict zip of unequal lengths")


def any_ends_at(operands: Any, index: int, wanted: bool) -> bool:
    for at in steps(len(operands)):  # noqa: SIM110
        if (index >= len(operands.at(at))) == wanted:
            return True
    return False


def transposed(rows: Any, /, *, strict: Any = False) -> Any:
    """`zip(*rows)`."""
    listed = list(rows)
    for row in listed:
        if not isinstance(row, (list, tuple, Range)):
            machine.refuse("zip of rows that are not lists or tuples")
        if strict and len(row) != len(listed[0]):
            machine.stop("cannot compile a strict zip of unequal lengths")
    return columns_of(listed)


def columns_of(rows: Any) -> Any:
    index = 0
    while rows and all(index < len(row) for row in rows):
        yield tuple(row.at(index) for row in rows)
        index += 1


@per_type
def indexable(items: Any, most: int) -> Any:
    """Of a container, only as much is copied as can be needed."""
    if isinstance(items, (Values, Items)):
        return Live(items, list(first_items(items.mapping.places(), most)))
    if isinstance(items, (list, tuple, Range)):
        return items
    return list(first_items(items, most))


def map_(function: Any, items: Any, /) -> Any:
    for item in items:
        yield function(item)


def filter_(function: Any, items: Any, /) -> Any:
    for item in items:
        if item if function is None else function(item):
            yield item


def iter_(items: Any, /) -> Any:
    yield from items


def next_(items: Any, default: Any = ..., /) -> Any:
    """An iterator is used only once, so this is always the first item."""
    if not machine.is_iterator(items):
        machine.refuse("next of this object")
    for item in items:
        return item
    if default is ...:
        machine.stop("next() finds no item")  # what a StopIteration does depends on who meets it
    return default


def member_with_value(enum: Any, value: Any) -> Any:
    for member in enum:
        if member is value or member.value == value:
            return member
    machine.raises(ValueError)
    machine.refuse("this value of an Enum")


def cast(_: Any, value: Any) -> Any:
    return value

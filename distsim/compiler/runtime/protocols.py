"""Small operations that work on any value, with checked arithmetic."""

from collections import deque
from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.machine import machine, per_type, routine, steps
from distsim.compiler.user_classes import parts_used_by


def lt(left: Any, right: Any) -> Any:
    return left < right


def le(left: Any, right: Any) -> Any:
    return left <= right


def gt(left: Any, right: Any) -> Any:
    return left > right


def ge(left: Any, right: Any) -> Any:
    return left >= right


def added(left: Any, right: Any) -> Any:
    return left + right


def same(left: Any, right: Any) -> bool:
    """Equality as containers see it. For them a NaN equals itself but no other, and ours have no identity."""
    if left == right:
        return True
    if isinstance(left, float) and isinstance(right, float) and left != left and right != right:
        machine.stop("cannot compile a NaN in a container")
    return False


@per_type
def as_index(value: Any) -> int:
    if not isinstance(value, int):
        machine.refuse("something else in place of an integer")
    return machine.as_word(value)


def shorter(one: Any, other: Any) -> int:
    return len(one) if len(one) < len(other) else len(other)


def unpacked(items: Any, count: int, star: int | None) -> Any:
    if len(items) != count if star is None else len(items) < count - 1:
        machine.raises(ValueError)
        machine.refuse("an assignment of too few or too many values")
    return items


def power(base: int, exponent: int) -> int:
    result = 1
    while True:
        if exponent & 1:
            result *= base
        exponent >>= 1
        if not exponent:
            return result
        base *= base


@per_type
def must_have_rank(key: Any) -> None:
    """Without a total order, a result would depend on the order of the comparisons."""
    if isinstance(key, (set, frozenset)) or (isinstance(key, float) and key != key):
        machine.refuse("a ranking of sets or NaNs")
    if isinstance(key, (tuple, list, deque)):
        all_must_have_rank(key)
    if machine.is_instance(key) and machine.computed(parts_used_by, type(key), "__lt__") is not None:
        all_must_have_rank(key.as_tuple("__lt__"))


@routine()
def all_must_have_rank(keys: Any) -> None:
    for at in steps(len(keys)):
        must_have_rank(keys.at(at))


def in_any_order(items: Any) -> Any:
    """For a loop whose result does not depend on the order, which not every set knows."""
    if isinstance(items, (set, frozenset)):
        yield from items.contents()  # type: ignore[union-attr]
    else:
        yield from items


@per_type
def stamp(items: Any) -> int:
    """Changes when an iterator that has been made, but has not begun, would notice."""
    if machine.is_record(items):
        total = 0
        for at in steps(machine.field_count(items)):
            total += stamp(machine.field(items, at))
        return total
    if isinstance(items, (dict, set, deque)):
        return len(items) + (machine.header(items, heap.CHANGES) << 31)
    return 0


def must_have_stamp(items: Any, expected: int) -> None:
    if stamp(items) != expected:
        machine.stop("cannot compile an iterator whose container has changed since it was made")

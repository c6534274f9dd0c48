"""Sets and frozensets. Each operation visits its operands as CPython's does, which decides the order."""

import sys
from typing import Any

from distsim.compiler import retries
from distsim.compiler.runtime import heap
from distsim.compiler.runtime.heap import BITS, CHANGES, DATA, FLAGS, NEXT
from distsim.compiler.runtime.machine import machine, per_type, routine, steps
from distsim.compiler.runtime.protocols import in_any_order
from distsim.compiler.runtime.set_table import SetTable, is_live

WRAPS = True
FINGER = CHANGES  # where `pop` goes on
SUBSET_READS_ALL = sys.version_info < (3, 12)  # of an iterator, even once the answer is known


def new_set(cls: type) -> Any:
    """Its table is made when the first key comes."""
    return heap.allocate(cls)


def is_set(value: Any) -> bool:
    return isinstance(value, (set, frozenset))


def is_view(other: Any) -> bool:
    """Python hands an operator with a view of keys over to the view, which has its own ways."""
    if other.family() is not set:
        machine.refuse("this operand beside a set")
    return not is_set(other)


@routine(2)
def included(one: Any, other: Any, relation: Any) -> Any:
    """An order between sets or views of keys."""
    is_view(other)
    if not relation(len(one), len(other)):
        return False
    if relation(0, 1):
        return all(key in other for key in in_any_order(one))
    return all(key in one for key in in_any_order(other))


def changed_copy(original: Any, change: Any, other: Any) -> Any:
    result = set(original)
    change(other, result)
    return result


def those_within(keys: Any, within: Any) -> Any:
    result = new_set(set)
    if is_set(keys):
        result.inherit_order(keys)
    add_where(keys, within, True, result)
    return result


@per_type
@routine(2)
def add_all(other: Any, target: Any) -> None:
    if is_set(other):
        target.merge(other)
        return
    if type(other) is dict:
        target.expect(len(other))
    for key in other:
        target.insert(key)


@per_type
@routine(2)
def remove_all(other: Any, target: Any) -> None:
    if other is target:
        target.empty()
        return
    for key in in_any_order(other):
        target.take_out(key)
    target.tidy()


@per_type
@routine(2)
def toggle_all(other: Any, target: Any) -> None:
    if other is target:
        target.empty()
        return
    keys = other if is_set(other) or type(other) is dict else set(other)
    if is_set(keys):
        target.inherit_order(keys)
    for key in in_any_order(keys):
        if key in target:
            target.take_out(key)
        else:
            target.insert(key)


@per_type
@routine(3)
def add_common(other: Any, own: Any, result: Any) -> None:
    result.inherit_order(own)
    if is_set(other):
        result.inherit_order(other)
    if other is own:
        result.merge(own)
    elif is_set(other) and len(other) > len(own):
        add_where(own, other, True, result)
    elif machine.is_iterator(other):
        for key in other:
            if key in own:
                result.insert(key)
                if len(result) >= len(own):  # Python asks for no more
                    return
    else:
        add_where(other, own, True, result)


@per_type
@routine(3)
def add_uncommon(other: Any, own: Any, result: Any) -> None:
    result.inherit_order(own)
    if (is_set(other) or type(other) is dict) and len(own) >> 2 <= len(other):
        add_where(own, other, False, result)
    else:
        result.merge(own)
        remove_all(other, result)


def add_where(keys: Any, within: Any, wanted: bool, result: Any) -> None:
    for key in in_any_order(keys):
        if (key in within) == wanted:
            result.insert(key)


class FrozenSet(SetTable):
    def family(self) -> type:
        return set

    def __bool__(self) -> bool:
        return len(self) > 0

    def __iter__(self) -> Any:
        self.must_know_order()
        return self.contents()

    def empty(self) -> None:
        for field in steps(BITS + 1):
            if field != NEXT and field != FLAGS and field != DATA and field != FINGER:
                machine.set_header(self, field, 0)

    def copy(self) -> Any:
        return self if isinstance(self, frozenset) else self.union()

    def union(self, other: Any = (), *others: Any) -> Any:
        result = new_set(type(self))
        result.merge(self)
        if other is not self:
            add_all(other, result)
        for at in steps(len(others)):
            if others[at] is not self:
                add_all(others[at], result)
        return result

    def union_of_all(self, others: Any) -> Any:
        listed, result = list(others), self.union()
        for other in listed:
            if other is not self:
                add_all(other, result)
        return result

    def intersection(self, other: Any) -> Any:
        result = new_set(type(self))
        add_common(other, self, result)
        return result

    def difference(self, other: Any) -> Any:
        result = new_set(type(self))
        add_uncommon(other, self, result)
        return result

    def symmetric_difference(self, other: Any) -> Any:
        result = new_set(type(self))
        add_all(other, result)
        toggle_all(self, result)
        return result

    def __or__(self, other: Any) -> Any:
        return changed_copy(self, add_all, other) if is_view(other) else self.union(other)

    def __and__(self, other: Any) -> Any:
        return other & self if is_view(other) else self.intersection(other)

    def __sub__(self, other: Any) -> Any:
        return changed_copy(self, remove_all, other) if is_view(other) else self.difference(other)

    def __xor__(self, other: Any) -> Any:
        return changed_copy(self, toggle_all, other) if is_view(other) else self.symmetric_difference(other)

    @routine(2)
    def isdisjoint(self, other: Any) -> bool:
        if is_set(other) and len(other) > len(self):
            return not any(key in other for key in self.contents())
        return not any(key in self for key in in_any_order(other))

    @routine(2)
    def issuperset(self, other: Any) -> bool:
        return all(key in self for key in in_any_order(other))

    def issubset(self, other: Any) -> bool:
        if SUBSET_READS_ALL and machine.is_iterator(other):
            return self.issubset(list(other))
        return len(self.intersection(other)) == len(self)

    def equals(self, other: Any) -> bool:
        if other.family() is not set or len(self) != len(other):
            return False
        return machine.is_same(self, other) or self.issuperset(other)

    def ordered(self, other: Any, relation: Any) -> Any:
        return included(self, other, relation)


class Set(FrozenSet):
    def add(self, key: Any) -> None:
        heap.must_be_own(self)
        self.insert(key)

    def discard(self, key: Any) -> None:
        heap.must_be_own(self)
        self.take_out(key)

    def remove(self, key: Any) -> None:
        if key not in self:
            machine.raises(KeyError)
            machine.retry(retries.throw, KeyError, key)
        self.discard(key)

    def pop(self) -> Any:
        heap.must_be_own(self)
        self.must_know_order()
        if not self:
            machine.raises(KeyError)
            machine.refuse("pop from an empty set")
        place = machine.header(self, FINGER) & self.mask()
        while not is_live(self.hash_at(place)):
            place = place + 1 & self.mask()
        self.delete_at(place)
        machine.set_header(self, FINGER, place + 1)
        return self.key_at(place)

    def clear(self) -> None:
        heap.must_be_own(self)
        self.empty()

    def update(self, other: Any, *others: Any) -> None:
        heap.must_be_own(self)
        add_all(other, self)
        for at in steps(len(others)):
            add_all(others[at], self)

    def difference_update(self, other: Any) -> None:
        heap.must_be_own(self)
        remove_all(other, self)

    def symmetric_difference_update(self, other: Any) -> None:
        heap.must_be_own(self)
        toggle_all(other, self)

    def intersection_update(self, other: Any) -> None:
        heap.must_be_own(self)
        common = machine.like(self, heap.new_header(heap.HEADER_BYTES))
        add_common(other, self, common)
        for field in steps(BITS + 1):
            if field != NEXT and field != FINGER:
                mine = machine.header(self, field)
                machine.set_header(self, field, machine.header(common, field))
                machine.set_header(common, field, mine)

    # With a view of keys on the right, Python makes a new set in place of changing this one.

    def __ior__(self, other: Any) -> Any:
        if not is_set(other):
            return self | other
        self.update(other)
        return self

    def __iand__(self, other: Any) -> Any:
        if not is_set(other):
            return self & other
        self.intersection_update(other)
        return self

    def __isub__(self, other: Any) -> Any:
        if not is_set(other):
            return self - other
        self.difference_update(other)
        return self

    def __ixor__(self, other: Any) -> Any:
        if not is_set(other):
            return self ^ other
        self.symmetric_difference_update(other)
        return self

"""Tuples and ranges, and what lists share with them."""

from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.heap import CAPACITY, DATA, SIZE
from distsim.compiler.runtime.machine import machine, per_type, routine, steps
from distsim.compiler.runtime.protocols import as_index, same, shorter

WRAPS = True
LONGEST = 1 << 28


class Sequence:
    """Needs `__len__`, `at` and `family`."""

    def __len__(self) -> int:
        raise NotImplementedError

    def at(self, index: int) -> Any:
        raise NotImplementedError

    def family(self) -> type:
        return tuple

    def __bool__(self) -> bool:
        return len(self) > 0

    def __iter__(self) -> Any:
        index = 0
        while index < len(self):
            yield self.at(index)
            index += 1

    def __reversed__(self) -> Any:
        return self.backwards(len(self) - 1)

    def backwards(self, index: int) -> Any:
        while 0 <= index < len(self):
            yield self.at(index)
            index -= 1

    def position(self, key: Any) -> int:
        index, size = as_index(key), len(self)
        if machine.rarely(not machine.below(index, size)):
            index += size
            if not machine.below(index, size):
                machine.raises(IndexError)
                machine.refuse("an index out of range")
        return index

    def __getitem__(self, key: Any) -> Any:
        return self.at(self.position(key))

    @routine()
    def find(self, value: Any) -> int:
        for index in steps(len(self)):
            if same(self.at(index), value):
                return index
        return -1

    def __contains__(self, value: Any) -> bool:
        return self.find(value) >= 0

    def index(self, value: Any) -> int:
        found = self.find(value)
        if found < 0:
            machine.raises(ValueError)
            machine.refuse("a search for a missing item")
        return found

    def count(self, value: Any) -> int:
        found = 0
        for index in steps(len(self)):
            found += same(self.at(index), value)
        return found

    @routine(2)
    def equals(self, other: Any) -> bool:
        if other.family() is not self.family() or len(self) != len(other):
            return False
        if machine.is_same(self, other):
            return True
        for index in steps(shorter(self, other)):  # noqa: SIM110
            if not same(self.at(index), other.at(index)):
                return False
        return True

    def must_be_like(self, other: Any) -> None:
        if other.family() is not self.family() or self.family() is range:
            machine.refuse("this operation on these sequences")

    @routine(2)
    def ordered(self, other: Any, relation: Any) -> Any:
        self.must_be_like(other)
        for index in steps(shorter(self, other)):
            if not same(self.at(index), other.at(index)):
                return relation(self.at(index), other.at(index))
        return relation(len(self), len(other))

    def __add__(self, other: Any) -> Any:
        self.must_be_like(other)
        result = heap.allocate(self.family())
        result.push_all(self)
        result.push_all(other)
        return result

    def __mul__(self, times: Any) -> Any:
        self.must_be_like(self)
        count = max(as_index(times), 0)
        if count > LONGEST:
            machine.stop("a sequence is too long")
        result = heap.allocate(self.family())
        result.reserve(count * len(self))
        for index in range(len(self) if count else 0):  # no copies take no time
            item = self.at(index)
            for turn in range(count):
                machine.put(result, result.address(turn * len(self) + index), item)
        machine.set_header(result, SIZE, count * len(self))
        return result

    def indices(self, start: Any, stop: Any, step: Any) -> Any:
        stride = 1 if step is None else min(max(as_index(step), -LONGEST), LONGEST)
        if stride == 0:
            machine.refuse("a slice with the step 0")
        low = -1 if stride < 0 else 0
        high = len(self) + low
        first = bound(start, high if stride < 0 else low, low, len(self))
        last = bound(stop, low if stride < 0 else high, low, len(self))
        return first, last, stride

    def sliced(self, start: Any, stop: Any, step: Any) -> Any:
        first, last, stride = self.indices(start, stop, step)
        result = heap.allocate(self.family())
        for index in range(first, last, stride):
            result.push(self.at(index))
        return result


@per_type
def bound(given: Any, default: int, low: int, length: int) -> int:
    if given is None:
        return default
    index = as_index(given) + length if as_index(given) < 0 else as_index(given)
    return low if index < low else length + low if index > length + low else index


class Fixed(Sequence):
    """A tuple or named tuple whose length is part of its type."""

    def __len__(self) -> int:
        return machine.field_count(self)

    def at(self, index: int) -> Any:
        return machine.field(self, index)


class Stored(Sequence):
    """A tuple of any length."""

    def __len__(self) -> int:
        return machine.header(self, SIZE)

    def address(self, index: int) -> int:
        return machine.header(self, DATA) + 8 * machine.item_words(self) * index

    def at(self, index: int) -> Any:
        return machine.item(self, self.address(index))

    def contents(self) -> Any:
        return self.__iter__()

    @routine()
    def reserve(self, capacity: int) -> None:
        if capacity > machine.header(self, CAPACITY):
            if capacity > LONGEST:
                machine.stop("a sequence is too long")
            heap.grow_data(self, 8 * machine.item_words(self) * capacity)
            machine.set_header(self, CAPACITY, capacity)

    @routine()
    def push(self, value: Any) -> None:
        size = len(self)
        if size == machine.header(self, CAPACITY):
            self.reserve(max(2 * size, 8))
        machine.put(self, self.address(size), value)
        machine.set_header(self, SIZE, size + 1)

    @routine(2)
    def push_all(self, values: Any) -> None:
        if isinstance(values, (list, tuple, set, frozenset, dict, Sequence)) and not len(self):
            self.reserve(len(values))
        for value in values:
            self.push(value)


class Range(Sequence):
    start: int
    stop: int
    step: int

    def __init__(self, start: int, stop: int, step: int) -> None:
        self.start, self.stop, self.step = start, stop, step

    def family(self) -> type:
        return range

    def __len__(self) -> int:
        span = self.stop - self.start if self.step > 0 else self.start - self.stop
        return (span - 1) // (self.step if self.step > 0 else -self.step) + 1 if span > 0 else 0

    def at(self, index: int) -> int:
        return self.start + index * self.step

    def __iter__(self) -> Any:
        return counting(self.start, self.stop, self.step)

    def __reversed__(self) -> Any:
        return iter(Range(self.at(len(self) - 1), self.start - self.step, -self.step))

    def find(self, value: Any) -> int:
        if not isinstance(value, (int, float)) or value != int(value):
            return -1
        number = int(value)
        inside = self.start <= number < self.stop if self.step > 0 else self.stop < number <= self.start
        return (number - self.start) // self.step if inside and (number - self.start) % self.step == 0 else -1

    def sliced(self, start: Any, stop: Any, step: Any) -> Any:
        first, last, stride = self.indices(start, stop, step)
        if abs(self.step) > LONGEST or abs(stride) == LONGEST:
            machine.refuse("a slice of so wide a range")
        return Range(self.at(first), self.at(last), stride * self.step)

    def count(self, value: Any) -> int:
        return int(value in self)

    def equals(self, other: Any) -> bool:
        if other.family() is not range or len(self) != len(other):
            return False
        return not self or (self.start == other.start and (len(self) == 1 or self.step == other.step))


def counting(number: int, stop: int, step: int) -> Any:
    while number < stop if step > 0 else number > stop:
        yield number
        number += step

"""Lists."""

from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.heap import CAPACITY, SIZE
from distsim.compiler.runtime.machine import machine
from distsim.compiler.runtime.protocols import as_index
from distsim.compiler.runtime.sequences import Stored, bound
from distsim.compiler.runtime.sorting import arrange

WRAPS = True


class List(Stored):
    def family(self) -> type:
        return list

    def append(self, value: Any) -> None:
        heap.must_be_own(self)
        self.push(value)

    def extend(self, values: Any) -> None:
        heap.must_be_own(self)
        if values is self:
            self.push_all(self.copy())
        else:
            self.push_all(values)

    def __iadd__(self, values: Any) -> "List":
        self.extend(values)
        return self

    def __imul__(self, times: Any) -> "List":
        repeated = self * times
        self.clear()
        self.push_all(repeated)
        return self

    def copy(self) -> Any:
        return list(self)

    def clear(self) -> None:
        heap.must_be_own(self)
        machine.set_header(self, SIZE, 0)

    def __setitem__(self, key: Any, value: Any) -> None:
        heap.must_be_own(self)
        machine.put(self, self.address(self.position(key)), value)

    def __delitem__(self, key: Any) -> None:
        heap.must_be_own(self)
        index = self.position(key)
        machine.move(
            self.address(index), self.address(index + 1), self.address(len(self)) - self.address(index + 1)
        )
        machine.set_header(self, SIZE, len(self) - 1)

    def pop(self, key: Any = -1) -> Any:
        value = self[key]
        del self[key]
        return value

    def remove(self, value: Any) -> None:
        del self[self.index(value)]

    def insert(self, key: Any, value: Any) -> None:
        size = len(self)
        index = bound(as_index(key), 0, 0, size)
        self.append(value)
        machine.move(self.address(index + 1), self.address(index), self.address(size) - self.address(index))
        machine.put(self, self.address(index), value)

    def reverse(self) -> None:
        heap.must_be_own(self)
        for index in range(len(self) // 2):
            self.swap(index, len(self) - 1 - index)

    def swap(self, one: int, other: int) -> None:
        held = self.at(one)
        machine.put(self, self.address(one), self.at(other))
        machine.put(self, self.address(other), held)

    def sort(self, *, key: Any = None, reverse: Any = False) -> None:
        heap.must_be_own(self)
        if key is None:
            arrange(self, self, bool(as_index(reverse)))
        else:
            arrange(self, self.ranks(self.copy(), key), bool(as_index(reverse)))

    def ranks(self, items: Any, key: Any) -> Any:
        """To a key function, CPython's list looks empty."""
        capacity = machine.header(self, CAPACITY)
        self.clear()
        machine.set_header(self, CAPACITY, 0)
        found = [key(item) for item in items]
        if machine.header(self, CAPACITY):
            machine.stop("cannot compile a change to a list while it is sorted")
        machine.set_header(self, CAPACITY, capacity)
        machine.set_header(self, SIZE, len(items))
        return found

    def set_slice(self, start: Any, stop: Any, step: Any, values: Any) -> None:
        if step is not None:
            machine.refuse("a change to a slice with a step")
        first = bound(start, 0, 0, len(self))
        last = max(first, bound(stop, len(self), 0, len(self)))
        size = len(self)
        middle: Any = list(values)
        if len(self) != size:
            machine.stop("cannot compile a change to a list while its slice is assigned")
        heap.must_be_own(self)
        grown = len(middle) - (last - first)
        if size + grown > machine.header(self, CAPACITY):
            self.reserve(size + max(grown, size >> 1))
        if grown:
            machine.move(
                self.address(last + grown), self.address(last), self.address(size) - self.address(last)
            )
        machine.set_header(self, SIZE, size + grown)
        for index in range(len(middle)):
            machine.put(self, self.address(first + index), middle.at(index))

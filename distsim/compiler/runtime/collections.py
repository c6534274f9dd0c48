"""`defaultdict`, `Counter` and `deque`."""

from collections import Counter, defaultdict, deque
from types import FunctionType, MappingProxyType
from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.callables import Constant
from distsim.compiler.runtime.dicts import Dict
from distsim.compiler.runtime.heap import CAPACITY, CHANGES, DATA, FACTORY, FILL, SIZE, USED
from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.mappings import Mapping
from distsim.compiler.runtime.protocols import added, as_index
from distsim.compiler.runtime.sequences import LONGEST, Stored

WRAPS = True
FIRST = USED  # the place of a deque's first item
LIMIT = FILL  # the length at which it drops one; 0 without a maxlen


def new_defaultdict(given: Any, pairs: Any = (), /) -> Any:
    factory = Constant(machine.value_if_constant(given)) if machine.is_inner_function(given) else given
    if not isinstance(factory, (type, FunctionType, Constant)):
        machine.refuse("this factory of a defaultdict")
    made = heap.allocate(defaultdict)
    if machine.item_words(made, 2) > heap.HEADER_BYTES // 8 - FACTORY:
        machine.refuse("a choice among such factories")
    machine.put(made, made.factory_address(), factory, 2)
    made.update(pairs)
    return made


def new_counter(items: Any = (), /) -> Any:
    made = heap.allocate(Counter)
    made.update(items)
    return made


def new_deque(items: Any = (), /, maxlen: Any = None) -> Any:
    made = heap.allocate(deque)
    if maxlen is not None:
        if not 0 <= as_index(maxlen) < LONGEST:
            machine.refuse("this maxlen")
        machine.set_header(made, LIMIT, as_index(maxlen) + 1)
    made.extend(items)
    return made


class DefaultDict(Dict):
    def factory_address(self) -> int:
        return machine.as_word(self) + 8 * FACTORY

    def __getitem__(self, key: Any) -> Any:
        place = self.find(key)
        if place >= 0:
            return self.value_at(place)
        value = machine.item(self, self.factory_address(), 2)()
        self[key] = value
        return value

    def copy(self) -> Any:
        return new_defaultdict(machine.item(self, self.factory_address(), 2), self)


class Tally(Dict):
    def __getitem__(self, key: Any) -> Any:
        return self.get(key, 0)

    def __delitem__(self, key: Any) -> None:
        self.pop(key, None)

    def update(self, pairs: Any) -> None:
        if isinstance(pairs, (dict, MappingProxyType, Mapping)):
            was_empty = not self
            for key, count in pairs.items():
                self[key] = count if was_empty else added(count, self[key])
        else:
            for key in pairs:
                place = self.find(key)
                if place < 0:
                    self[key] = 1
                else:
                    machine.put(self, self.value_address(place), added(self.value_at(place), 1), 1)

    def copy(self) -> Any:
        return new_counter(self)

    def total(self) -> Any:
        return sum(self.values())

    def most_common(self, limit: Any = None) -> Any:
        """Cutting the list again and again keeps the time linear for a small limit."""
        wanted, left = len(self) if limit is None else min(max(as_index(limit), 0), len(self)), len(self)
        ranked = []
        for item in self.items():
            ranked.append(item)
            left -= 1
            if not left or len(ranked) > 2 * wanted + 8:
                ranked.sort(key=lambda pair: pair[1], reverse=True)
                machine.set_header(ranked, SIZE, wanted)
        return ranked

    def equals(self, other: Any) -> bool:
        machine.refuse("a comparison of counters")

    def __ior__(self, pairs: Any) -> Any:
        machine.refuse("this operator on a counter")


class Deque(Stored):
    """A ring whose capacity is a power of two."""

    def family(self) -> type:
        return deque

    def address(self, index: int) -> int:
        place = machine.header(self, FIRST) + index & machine.header(self, CAPACITY) - 1
        return machine.header(self, DATA) + 8 * machine.item_words(self) * place

    @routine(apart=True)
    def reserve(self, capacity: int) -> None:
        before, item_bytes = machine.header(self, CAPACITY), 8 * machine.item_words(self)
        if capacity > before:
            if capacity > LONGEST:
                machine.stop("a sequence is too long")
            after = 1 << 64 - machine.leading_zeros(capacity - 1 | 1)
            heap.grow_data(self, item_bytes * after)
            machine.set_header(self, CAPACITY, after)
            # What had wrapped round now follows the rest.
            data = machine.header(self, DATA)
            machine.move(data + item_bytes * before, data, item_bytes * machine.header(self, FIRST))

    def changed(self) -> None:
        machine.set_header(self, CHANGES, machine.header(self, CHANGES) + 1)

    def turn(self, places: int) -> None:
        machine.set_header(
            self, FIRST, machine.header(self, FIRST) + places & machine.header(self, CAPACITY) - 1
        )

    def watched(self, backwards: bool) -> Any:
        changes, size = machine.header(self, CHANGES), len(self)
        for index in range(size):
            yield self.at(size - 1 - index if backwards else index)
            if machine.header(self, CHANGES) != changes:
                machine.stop("cannot compile a loop that changes the deque over which it runs")

    def __iter__(self) -> Any:
        return self.watched(False)

    def __reversed__(self) -> Any:
        return self.watched(True)

    def sliced(self, start: Any, stop: Any, step: Any) -> Any:
        machine.refuse("a slice of a deque")

    @routine()
    def append(self, value: Any) -> None:
        self.changed()
        self.push(value)
        if len(self) == machine.header(self, LIMIT):
            self.popleft()

    def appendleft(self, value: Any) -> None:
        self.changed()
        self.push(value)
        self.turn(-1)
        machine.put(self, self.address(0), value)
        if len(self) == machine.header(self, LIMIT):
            self.pop()

    def extend(self, values: Any) -> None:
        for value in values:
            self.append(value)

    def extendleft(self, values: Any) -> None:
        for value in values:
            self.appendleft(value)

    def __iadd__(self, values: Any) -> "Deque":
        self.extend(values)
        return self

    def pop(self) -> Any:
        value = self[-1]
        self.changed()
        machine.set_header(self, SIZE, len(self) - 1)
        return value

    def popleft(self) -> Any:
        value = self[0]
        self.changed()
        self.turn(1)
        machine.set_header(self, SIZE, len(self) - 1)
        return value

    def __setitem__(self, key: Any, value: Any) -> None:
        machine.put(self, self.address(self.position(key)), value)

    def remove(self, value: Any) -> None:
        for index in range(self.index(value), 0, -1):
            self[index] = self.at(index - 1)
        self.popleft()

    def copy(self) -> Any:
        made = new_deque(self)
        machine.set_header(made, LIMIT, machine.header(self, LIMIT))
        return made

    def __add__(self, other: Any) -> Any:
        self.must_be_like(other)
        made = self.copy()
        made.extend(other)
        return made

    def __mul__(self, times: Any) -> Any:
        machine.refuse("this operator on a deque")

    def clear(self) -> None:
        self.changed()
        machine.set_header(self, SIZE, 0)

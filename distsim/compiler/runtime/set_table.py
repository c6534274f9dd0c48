"""The hash table of a set. It probes and grows as CPython's does, so that loops meet the same order.

Where that order cannot be known, as with strings, whose hashes differ from one process to the next, the set
is flagged, and a loop over it stops the run.

A program that never looks at the order of a set has a `loose_table` instead.
"""

from typing import Any

from distsim.compiler import retries
from distsim.compiler.runtime import blocks, entries, heap, loose_table
from distsim.compiler.runtime.hashing import hash_of, hashes_as_in_python
from distsim.compiler.runtime.heap import CAPACITY, DATA, FILL, FLAGS, SIZE, UNORDERED, USED
from distsim.compiler.runtime.machine import machine, routine

WRAPS = True
EMPTY, DELETED = -(2**63), -1  # in place of a hash
SMALLEST = 8
NEIGHBOURS = 9  # cells that are tried in a row before each jump


def is_loose() -> bool:
    return not machine.has("set order")


class SetTable:
    def __len__(self) -> int:
        return machine.header(self, SIZE)

    def mask(self) -> int:
        return machine.header(self, CAPACITY) - 1

    def cell_bytes(self) -> int:
        return 8 + 8 * machine.item_words(self)

    def cell(self, place: int) -> int:
        return machine.header(self, DATA) + place * self.cell_bytes()

    def hash_at(self, place: int) -> int:
        return machine.word(self.cell(place))

    def key_at(self, place: int) -> Any:
        return machine.item(self, self.cell(place) + 8)

    def places(self) -> Any:
        place = 0
        while place <= self.mask():
            if is_live(self.hash_at(place)):
                yield place
            place += 1

    def contents(self) -> Any:
        size = len(self)
        for place in loose_table.places(self) if is_loose() else self.places():
            yield loose_table.key_at(self, place) if is_loose() else self.key_at(place)
            if len(self) != size:
                machine.retry(retries.throw, RuntimeError, "Set changed size during iteration")

    def must_know_order(self) -> None:
        machine.note("set order")
        if machine.header(self, FLAGS) & UNORDERED and len(self) > 1:
            machine.stop("cannot compile a loop over this set, whose order only Python knows; sort it")

    def inherit_order(self, other: Any) -> None:
        machine.set_header(
            self, FLAGS, machine.header(self, FLAGS) | machine.header(other, FLAGS) & UNORDERED
        )

    def probes(self, hashed: int) -> Any:
        place, perturbation, left = hashed & self.mask(), hashed, 0
        while True:
            yield place + left
            if left < NEIGHBOURS and place + NEIGHBOURS <= self.mask():
                left += 1
            else:
                perturbation = machine.down(perturbation, 5)
                place, left = place * 5 + 1 + perturbation & self.mask(), 0

    def __contains__(self, key: Any) -> Any:
        return (loose_table.find(self, key) if is_loose() else self.find(key)) >= 0

    @routine()
    def find(self, key: Any) -> Any:
        """The key's place, or a negative number."""
        hashed = hash_of(key)
        return self.search(key, hashed) if machine.header(self, CAPACITY) else -1

    @routine()
    def search(self, key: Any, hashed: int) -> Any:
        """The key's place, or else the complement of the place at which it would be added."""
        reusable = -1
        for place in self.probes(hashed):
            found = self.hash_at(place)
            if found == EMPTY:
                return ~(place if reusable < 0 else reusable)
            if found == hashed and self.key_at(place) == key:
                return place
            if found == DELETED:
                reusable = place
        return -1

    @routine()
    def empty_cell(self, hashed: int) -> int:
        for place in self.probes(hashed):
            if self.hash_at(place) == EMPTY:
                return self.cell(place)
        return 0

    @routine(apart=True)
    def resize(self, beyond: int) -> None:
        old, old_cells, cells = machine.header(self, DATA), machine.header(self, CAPACITY), SMALLEST
        old_bytes = heap.data_bytes(self)
        while cells <= beyond:
            cells *= 2
        if cells == old_cells == SMALLEST and machine.header(self, FILL) == len(self):
            return
        heap.replace_data(self, cells * self.cell_bytes())
        machine.set_header(self, CAPACITY, cells)
        machine.set_header(self, FILL, len(self))
        for place in range(cells):
            machine.set_word(self.cell(place), 0, EMPTY)
        for cell in range(old, old + old_cells * self.cell_bytes(), self.cell_bytes()):
            if is_live(machine.word(cell)):
                machine.move(self.empty_cell(machine.word(cell)), cell, self.cell_bytes())
        blocks.give_back(old, old_bytes)

    def refit(self) -> None:
        self.resize(len(self) * (2 if len(self) > 50_000 else 4))

    def tidy(self) -> None:
        """After many keys may have been taken out."""
        if is_loose():
            if machine.header(self, USED) > 8 * len(self) + entries.SMALL:
                entries.make_room(self)
        elif machine.header(self, FILL) - len(self) > max(self.mask(), 0) // 4:
            self.refit()

    @routine()
    def expect(self, more: int) -> None:
        if is_loose():
            return
        if not machine.header(self, CAPACITY):
            self.resize(0)
        if (machine.header(self, FILL) + more) * 5 >= self.mask() * 3:
            self.resize((len(self) + more) * 2)

    def write(self, cell: int, hashed: int, key: Any) -> None:
        machine.set_header(self, FILL, machine.header(self, FILL) + (machine.word(cell) == EMPTY))
        machine.set_header(self, SIZE, len(self) + 1)
        machine.set_word(cell, 0, hashed)
        machine.put(self, cell + 8, key)

    def insert(self, key: Any) -> None:
        if is_loose():
            loose_table.insert(self, key)
        else:
            self.insert_in_order(key)

    @routine(apart=True)
    def insert_in_order(self, key: Any) -> None:
        if not machine.header(self, CAPACITY):
            self.resize(0)
        place = self.search(key, hash_of(key))
        if place < 0:
            if not hashes_as_in_python(key):
                heap.forget_order(self)
            fresh = self.hash_at(~place) == EMPTY
            self.write(self.cell(~place), hash_of(key), key)
            if fresh and machine.header(self, FILL) * 5 >= self.mask() * 3:
                self.refit()

    def take_out(self, key: Any) -> None:
        if is_loose():
            loose_table.discard(self, key)
        elif (place := self.find(key)) >= 0:
            self.delete_at(place)

    def delete_at(self, place: int) -> None:
        machine.set_word(self.cell(place), 0, DELETED)
        machine.set_header(self, SIZE, len(self) - 1)

    def merge(self, other: Any) -> None:
        if other is self or not len(other):
            return
        if is_loose():
            loose_table.merge(self, other)
        else:
            self.merge_in_order(other)

    @routine(2, apart=True)
    def merge_in_order(self, other: Any) -> None:
        self.inherit_order(other)
        self.expect(len(other))
        was_empty = machine.header(self, FILL) == 0
        in_place = self.mask() == other.mask() and machine.header(other, FILL) == len(other)
        for place in other.places():
            if was_empty:
                hashed = other.hash_at(place)
                self.write(
                    self.cell(place) if in_place else self.empty_cell(hashed), hashed, other.key_at(place)
                )
            else:
                self.insert(other.key_at(place))


def is_live(hashed: int) -> bool:
    return (hashed != EMPTY) & (hashed != DELETED)

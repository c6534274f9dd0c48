"""The table of a dict, or of a set whose order nobody looks at.

An entry is a key and its value, and the entries lie side by side in the order of insertion. Behind them lies
a tag for each: a byte from the key's hash, or DELETED.
A small table is searched by comparing all tags at once. A large one has an index behind the tags.
The header's word KEYS has a bit for the lowest six bits of each hash, which settles most searches sooner.
"""

from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.hashing import hash_of
from distsim.compiler.runtime.heap import CAPACITY, DATA, FILL, KEYS, SIZE, USED
from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.state import CHUNK, worker
from distsim.model.randomness import GOLDEN

WRAPS = True
DELETED = 0
SMALL = CHUNK


def entry_bytes(table: Any) -> int:
    return 8 * (machine.item_words(table) + machine.item_words(table, 1))


def entry(table: Any, place: int) -> int:
    return machine.header(table, DATA) + place * entry_bytes(table)


def key_at(table: Any, place: int) -> Any:
    return machine.item(table, entry(table, place))


def tags(table: Any) -> int:
    return entry(table, machine.header(table, CAPACITY))


def tag_of(hashed: int) -> int:
    return machine.down(hashed * GOLDEN, 56) | 1


def is_live(table: Any, place: int) -> bool:
    return machine.byte(tags(table), place) != DELETED


def holds_at(table: Any, place: int, hashed: int, key: Any) -> bool:
    return machine.byte(tags(table), place) == tag_of(hashed) and key_at(table, place) == key


def index(table: Any) -> int:
    """It has twice as many cells as there is room for entries."""
    return tags(table) + machine.header(table, CAPACITY)


def first_cell(table: Any, hashed: int) -> int:
    """A product carries only upwards, so the high half comes down first: that is where 1/8 and 3/8 differ."""
    return (
        machine.down((hashed ^ machine.down(hashed, 32)) * GOLDEN, 24)
        & 2 * machine.header(table, CAPACITY) - 1
    )


def next_cell(table: Any, cell: int) -> int:
    return cell + 1 & 2 * machine.header(table, CAPACITY) - 1


@routine()
def find(table: Any, key: Any, hashed: int) -> int:
    """The key's place, or -1."""
    keys, bit = machine.header(table, KEYS), 1 << (hashed & 63)
    if not keys & bit:
        return -1
    if type(key) is int:
        guess = machine.ones(keys & bit - 1)  # right for ports that were added in rising order
        if guess < machine.header(table, USED) and holds_at(table, guess, hashed, key):
            return guess
    return search(table, key, hashed)


@routine(apart=True)
def search(table: Any, key: Any, hashed: int) -> int:
    used = machine.header(table, USED)
    if machine.header(table, CAPACITY) <= SMALL:
        alike = machine.bytes_equal(tags(table), tag_of(hashed)) & (1 << used) - 1
        while alike:
            if key_at(table, machine.trailing_zeros(alike)) == key:
                return machine.trailing_zeros(alike)
            alike &= alike - 1
        return -1
    cell = first_cell(table, hashed)
    while True:
        found = machine.int32(index(table), cell) - 1
        if found < 0 or (found < used and holds_at(table, found, hashed, key)):
            return found
        cell = next_cell(table, cell)


def add(table: Any, key: Any, hashed: int) -> int:
    """The key must be new. Returns its place."""
    if machine.header(table, FILL) == machine.header(table, CAPACITY):
        make_room(table)
    place = machine.header(table, USED)
    machine.put(table, entry(table, place), key)
    register(table, place, hashed)
    machine.set_header(table, USED, place + 1)
    machine.set_header(table, FILL, machine.header(table, FILL) + 1)
    machine.set_header(table, SIZE, len(table) + 1)
    return place


def delete_at(table: Any, place: int) -> None:
    machine.set_byte(tags(table), place, DELETED)
    machine.set_header(table, SIZE, len(table) - 1)


def register(table: Any, place: int, hashed: int) -> None:
    machine.set_byte(tags(table), place, tag_of(hashed))
    machine.set_header(table, KEYS, machine.header(table, KEYS) | 1 << (hashed & 63))
    if machine.header(table, CAPACITY) > SMALL:
        cell = first_cell(table, hashed)
        while is_taken(table, machine.int32(index(table), cell) - 1, place):
            cell = next_cell(table, cell)
        machine.set_int32(index(table), cell, place + 1)


def is_taken(table: Any, found: int, used: int) -> bool:
    """The cell of a deleted entry is used again, or a key that comes and goes would leave a long trail."""
    return machine.below(found, used) and is_live(table, found)


@routine(apart=True)
def make_room(table: Any) -> None:
    before, used = machine.header(table, CAPACITY), machine.header(table, USED)
    capacity, kept = before, 0
    if not before:  # most tables get an entry for each port
        capacity = min(max(worker.usual_size, 4), SMALL)
    elif 2 * len(table) >= before:
        capacity = 1 << 64 - machine.leading_zeros(before + (before >> 1))
    elif 8 * len(table) < before > SMALL:
        capacity = max(1 << 65 - machine.leading_zeros(len(table)), SMALL)
    for place in range(used):
        if is_live(table, place):
            if kept < place:
                machine.move(entry(table, kept), entry(table, place), entry_bytes(table))
            kept += 1
    if capacity != before:
        heap.grow_data(table, capacity * (entry_bytes(table) + (9 if capacity > SMALL else 1)))
        machine.set_header(table, CAPACITY, capacity)
    if capacity > SMALL:
        machine.fill(index(table), 0, 8 * capacity)
    machine.set_header(table, KEYS, 0)
    for place in range(kept):
        register(table, place, hash_of(key_at(table, place)))
    machine.set_header(table, USED, kept)
    machine.set_header(table, FILL, kept)

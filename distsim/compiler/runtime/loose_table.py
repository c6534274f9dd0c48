"""The table of a set, in a program that never looks at the order of one.

The integers below 64, such as ports, are the bits of one word, and their places follow FIRST_BIT. Other keys
are entries, as in a dict.
"""

from typing import Any

from distsim.compiler.runtime import entries
from distsim.compiler.runtime.hashing import hash_of
from distsim.compiler.runtime.heap import BITS, SIZE, USED
from distsim.compiler.runtime.machine import machine, routine

WRAPS = True
FIRST_BIT = 1 << 40


def bits(table: Any) -> int:
    return machine.header(table, BITS) if machine.holds_integers(table) else 0


def is_bit(table: Any, place: int) -> bool:
    return machine.holds_integers(table) and place >= FIRST_BIT


def fits_a_bit(table: Any, key: Any) -> bool:
    return machine.holds_integers(table) and type(key) is int and machine.below(machine.as_word(key), 64)


def places(table: Any) -> Any:
    left, following = bits(table), 0
    while left or following < machine.header(table, USED):
        if machine.holds_integers(table) and left:
            place = FIRST_BIT + machine.trailing_zeros(left)
            left &= left - 1
        else:
            place = following
            following += 1
        if is_bit(table, place) or entries.is_live(table, place):
            yield place


def key_at(table: Any, place: int) -> Any:
    return place - FIRST_BIT if is_bit(table, place) else entries.key_at(table, place)


@routine()
def find(table: Any, key: Any) -> int:
    if fits_a_bit(table, key):
        return find_bit(table, machine.as_word(key))
    hashed = hash_of(key)
    if machine.holds_integers(table) and machine.below(hashed, 64) and key == hashed:  # True, or 1.0
        return find_bit(table, hashed)
    return entries.find(table, key, hashed)


def find_bit(table: Any, number: int) -> int:
    return FIRST_BIT + number if bits(table) >> number & 1 else -1


@routine()
def insert(table: Any, key: Any) -> None:
    if fits_a_bit(table, key):
        add_bits(table, 1 << machine.as_word(key))
    else:
        insert_entry(table, key)


@routine(apart=True)
def insert_entry(table: Any, key: Any) -> None:
    hashed = hash_of(key)
    if entries.find(table, key, hashed) < 0:
        entries.add(table, key, hashed)


def add_bits(table: Any, more: int) -> None:
    machine.set_header(table, SIZE, len(table) + machine.ones(more & ~bits(table)))
    machine.set_header(table, BITS, bits(table) | more)


def remove_bits(table: Any, unwanted: int) -> None:
    machine.set_header(table, SIZE, len(table) - machine.ones(unwanted & bits(table)))
    machine.set_header(table, BITS, bits(table) & ~unwanted)


@routine()
def discard(table: Any, key: Any) -> None:
    if fits_a_bit(table, key):
        remove_bits(table, 1 << machine.as_word(key))
        return
    place = find(table, key)
    if is_bit(table, place):
        remove_bits(table, 1 << place - FIRST_BIT)
    elif place >= 0:
        entries.delete_at(table, place)


@routine(2, apart=True)
def merge(table: Any, other: Any) -> None:
    if machine.holds_integers(table) and machine.holds_integers(other):
        add_bits(table, bits(other))
        if not machine.header(other, USED):
            return
    for key in other.contents():
        insert(table, key)

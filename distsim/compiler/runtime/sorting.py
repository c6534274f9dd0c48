"""A stable merge sort of indices. It agrees with Python's wherever the keys are in a total order.

As there, stretches that rise or fall already cost only linear time.
"""

from typing import Any

from distsim.compiler.runtime import blocks
from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.protocols import all_must_have_rank

WRAPS = True


@routine(2, apart=True)
def arrange(items: Any, keys: Any, reverse: bool) -> None:
    size = len(keys)
    all_must_have_rank(keys)
    if size < 2:
        return
    item_bytes = 8 * machine.item_words(items)
    room = (8 + max(item_bytes, 8)) * size + blocks.GRAIN - 1 & -blocks.GRAIN
    order = blocks.take(room)
    spare = order + 8 * size
    if not begin_order(keys, reverse, order):
        width = 1
        while width < size:
            for middle in range(width, size, 2 * width):
                merge(keys, reverse, order + 8 * middle, width, min(width, size - middle), spare)
            width *= 2
        machine.move(spare, items.address(0), item_bytes * size)
        for index in range(size):
            machine.move(items.address(index), spare + item_bytes * machine.word(order, index), item_bytes)
    blocks.give_back(order, room)


@routine()
def precedes(keys: Any, reverse: bool, one: int, other: int) -> Any:
    """Strictly, by the keys at these indices."""
    return keys.at(other if reverse else one) < keys.at(one if reverse else other)


def begin_order(keys: Any, reverse: bool, order: int) -> bool:
    """List the indices, with each stretch that falls turned round. Returns whether none does."""
    first, stretches = 0, 0
    for stop in range(1, len(keys) + 1):
        if stop == len(keys) or not precedes(keys, reverse, stop, stop - 1):
            for index in range(first, stop):
                machine.set_word(order, index, first + stop - 1 - index)
            first = stop
            stretches += 1
    return stretches == len(keys)


def merge(keys: Any, reverse: bool, middle: int, before: int, after: int, spare: int) -> None:
    """So many indices before the address `middle`, and so many from it on. It fills from the end."""
    if not precedes(keys, reverse, machine.word(middle), machine.word(middle, -1)):
        return
    for index in range(after):
        machine.set_word(spare, index, machine.word(middle, index))
    left, right = -1, after - 1
    while right >= 0:
        one, other = machine.word(middle, max(left, -before)), machine.word(spare, right)
        take_left = left >= -before and precedes(keys, reverse, other, one)
        machine.set_word(middle, left + right + 1, one if take_left else other)
        left -= take_left
        right -= not take_left

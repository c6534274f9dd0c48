"""`heapq`. Items move as in CPython, since a program may look at the list."""

from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.machine import machine, routine

WRAPS = True


def must_be_list(items: Any) -> None:
    if not isinstance(items, list):
        machine.refuse("a heap that is not a list")
    heap.must_be_own(items)


def heappush(items: Any, item: Any, /) -> None:
    must_be_list(items)
    items.append(item)
    rise(items, 0, len(items) - 1)


def heappop(items: Any, /) -> Any:
    must_be_list(items)
    last = items.pop()
    if not items:
        return last
    least, items[0] = items[0], last
    sink(items, 0)
    return least


def heapify(items: Any, /) -> None:
    must_be_list(items)
    for place in range(len(items) // 2 - 1, -1, -1):
        sink(items, place)


@routine()
def rise(items: Any, top: int, place: int) -> None:
    while place > top and items.at(place) < items.at(place - 1 >> 1):
        items.swap(place, place - 1 >> 1)
        place = place - 1 >> 1


@routine()
def sink(items: Any, top: int) -> None:
    """Down to a leaf along the smaller children, then up as far as needed."""
    place = top
    while 2 * place + 1 < len(items):
        child = 2 * place + 1
        if child + 1 < len(items):
            child += not items.at(child) < items.at(child + 1)
        items.swap(place, child)
        place = child
    rise(items, top, place)

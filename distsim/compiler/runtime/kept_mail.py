"""A receiver's own copies of tuples that may outlive its step. However often it reads, it copies once."""

from typing import Any

from distsim.compiler.runtime import heap
from distsim.compiler.runtime.machine import machine, per_type, routine
from distsim.compiler.runtime.state import worker

WRAPS = True
SHORT = 16  # items, which are copied sooner than looked up


@per_type
def own(message: Any) -> Any:
    if not machine.holds_containers(message):
        return message
    if machine.is_record(message):
        return machine.mapped(message, own)
    if len(message) <= SHORT and not machine.items_hold_containers(message):
        return heap.cloned(message)
    known = copy_of(machine.as_word(message))
    if not machine.word(known):
        machine.set_word(known, 0, machine.as_word(heap.cloned(message)))
    return machine.like(message, machine.word(known))


@routine(0, apart=True)
def copy_of(original: int) -> int:
    """The address of a word that holds the copy's address, or 0. No variable reaches this dict."""
    if not worker.copies:
        worker.copies = heap.new_header(heap.HEADER_BYTES)
    copies = machine.container(dict, worker.copies)
    if original not in copies:
        copies.store(original, 0)
    address: int = copies.value_address(copies.find(original))
    return address

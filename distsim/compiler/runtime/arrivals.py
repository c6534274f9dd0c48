"""Before a batch of nodes steps, look up what their neighbours sent.

These reads jump through memory. In short loops over all slots of the batch, with no branch that depends on
them, the processor overlaps them. A program then finds the kinds of its mail side by side in `worker.kinds`,
and the numbers of their payloads in `worker.slots`.
"""

from distsim.compiler.runtime.delivery import can_choose_ports, fetch_row, list_slots
from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.state import BATCH, HUB, KIND, PORTWISE, here, run, worker

WRAPS = True


@routine(0, apart=True)
def gather(start: int, stop: int) -> int:
    """For as many active nodes from `start` on as fit a batch. Returns where that ends.

    A node's entry is twice the place of its first slot in the batch, plus its mark.
    """
    at, count, with_mail = start, 0, 0
    while at < stop and count < BATCH:
        index = machine.int32(run.active, at)
        mark = mark_of(index)
        with_mail += mark
        machine.set_word(worker.entries, at - start, 2 * count + mark)
        first, last = machine.word(run.offsets, index), machine.word(run.offsets, index + 1)
        if is_woken_hub(index, last - first):
            first, last = (
                first + machine.int32(run.mailed, 2 * index),
                first + machine.int32(run.mailed, 2 * index + 1),
            )
        fetch_rows(first & -mark, last & -mark)
        list_slots(count, first, last - first & -mark)
        count += last - first & -mark
        at += 1
    machine.set_word(worker.entries, at - start, 2 * count)
    worker.with_mail += with_mail * (stop - start > 1)
    if run.is_pulled:
        pull_kinds(count)
    if can_choose_ports() and run.is_pushed:
        take_pushed_kinds(count)
    if run.kinds_heard & machine.kinds_with_payload():
        find_payloads(count)
    return at


def mark_of(index: int) -> int:
    return machine.byte(run.marks, index) if run.is_marked else 1


def open_mail(number: int) -> None:
    """For the node that is stepping, which has this number in its batch."""
    entry = machine.word(worker.entries, number)
    port_zero = (entry >> 1) - here.mail_start
    here.has_mail = here.is_unasked = entry & 1
    here.mail_stop = (machine.word(worker.entries, number + 1) >> 1) - port_zero
    here.kinds, here.sources = worker.kinds + port_zero, worker.slots + 4 * port_zero


def gather_now() -> None:
    """Where few nodes have asked so far, each is a batch of its own."""
    here.askers += here.is_unasked
    if not here.sources and here.is_unasked:
        gather(here.at, here.at + 1)
        open_mail(0)
    here.is_unasked = 0


def is_woken_hub(index: int, port_count: int) -> bool:
    return machine.has("sleep") and port_count > HUB and machine.byte(run.asleep, index) != 0


def fetch_rows(first: int, last: int) -> None:
    fetch_row(run.targets, first, last)
    if machine.has("portwise") and run.heard_portwise:
        fetch_row(run.back_slots, first, last)
    if can_choose_ports() and run.is_pushed:
        machine.prefetch(run.pushed + first)


def pull_kinds(count: int) -> None:
    for at in range(count):
        sender = machine.int32(run.targets, machine.int32(worker.slots, at))
        machine.set_byte(worker.kinds, at, machine.byte(run.heard, sender))


def take_pushed_kinds(count: int) -> None:
    pulled = -run.is_pulled
    for at in range(count):
        slot = machine.int32(worker.slots, at)
        kind = machine.byte(worker.kinds, at) & pulled | machine.byte(run.pushed, slot)
        machine.set_byte(worker.kinds, at, kind)
        machine.set_byte(run.pushed, slot, 0)


def find_payloads(count: int) -> None:
    """A port without one gets the number 0, which is cheap to fetch again and again."""
    if machine.has("portwise") and run.heard_portwise:
        for at in range(count):
            slot, flag = machine.int32(worker.slots, at), machine.byte(worker.kinds, at)
            own = machine.mask(flag >= PORTWISE)
            by_port, by_node = (
                machine.int32(run.back_slots, slot) - run.slots,
                machine.int32(run.targets, slot),
            )
            machine.set_int32(worker.slots, at, (by_port & own | by_node & ~own) & has_payload(flag & KIND))
            machine.set_byte(worker.kinds, at, flag & KIND)
    else:
        for at in range(count):
            sender = machine.int32(run.targets, machine.int32(worker.slots, at))
            machine.set_int32(worker.slots, at, sender & has_payload(machine.byte(worker.kinds, at)))


def has_payload(kind: int) -> int:
    return machine.mask(machine.kinds_with_payload() >> kind & 1)


def payload_at(source: int) -> int:
    """`source` is the address of a payload's number."""
    return run.heard_payloads + machine.int32(source, 0) * machine.payload_bytes()

"""Wake sleepers between rounds, in time proportional to the mail and the alarms."""

from distsim.compiler.runtime.machine import machine
from distsim.compiler.runtime.state import (
    ASLEEP,
    HALTED,
    HUB_ASLEEP,
    HUB_AWAKE,
    NO_ALARM,
    WHEEL,
    run,
)

WRAPS = True
ENTRIES, SIZE, CAPACITY = range(3)  # the words of a bucket


def bucket_of(round_: int) -> int:
    return run.wheel + 24 * (round_ & WHEEL - 1)


def is_asleep(index: int) -> bool:
    return machine.below(machine.byte(run.asleep, index) - ASLEEP, HUB_AWAKE - ASLEEP)


def set_alarms() -> None:
    for at in range(run.active_count):
        index = machine.int32(run.active, at)
        if is_asleep(index) and machine.int32(run.alarms, index) != NO_ALARM:
            add_alarm(bucket_of(machine.int32(run.alarms, index)), index)


def finish_waking() -> None:
    """Much mail has only left marks. A little has put its receivers among the upcoming nodes at once."""
    by_marks = run.is_marked and not run.wakes_at_once and run.upcoming_count < run.running
    if by_marks:
        wake_marked()
    if machine.has("alarms"):
        ring(bucket_of(run.round + 1))
    if by_marks or run.woken > run.n >> 5:
        put_in_order()
    run.woken = 0


def add_alarm(bucket: int, index: int) -> None:
    size = machine.word(bucket, SIZE)
    if size == machine.word(bucket, CAPACITY):
        entries = machine.realloc(machine.word(bucket, ENTRIES), 4 * (2 * size + 16))
        if not entries:
            machine.stop("memory has run out")
        machine.set_word(bucket, ENTRIES, entries)
        machine.set_word(bucket, CAPACITY, 2 * size + 16)
    machine.set_int32(machine.word(bucket, ENTRIES), size, index)
    machine.set_word(bucket, SIZE, size + 1)
    run.alarmed += 1


def ring(bucket: int) -> None:
    """An entry stays when mail wakes its node early, so each is checked against the node's alarm."""
    entries, kept = machine.word(bucket, ENTRIES), 0
    for at in range(machine.word(bucket, SIZE)):
        index = machine.int32(entries, at)
        alarm = machine.int32(run.alarms, index)
        if is_asleep(index) and alarm == run.round + 1:
            wake(index)
        elif is_asleep(index) and alarm != NO_ALARM and bucket_of(alarm) == bucket:
            machine.set_int32(entries, kept, index)
            kept += 1
    machine.set_word(bucket, SIZE, kept)


def wake_marked() -> None:
    if run.has_hubs or run.alarmed:
        for index in range(run.n):
            if machine.byte(run.marks, index) and is_asleep(index):
                wake(index)
    else:
        for at in range(run.n // 8 + 1):  # eight nodes at a time, as marks and ASLEEP are both 1
            machine.set_word(run.asleep, at, machine.word(run.asleep, at) & ~machine.word(run.marks, at))


def wake_behind(slot: int) -> None:
    """A hub that gets a little mail in every round must not search all its ports each time."""
    receiver = machine.int32(run.targets, slot)
    if machine.byte(run.asleep, receiver) >= HUB_ASLEEP:
        port = machine.int32(run.back_slots, slot) - machine.word(run.offsets, receiver)
        ends = run.mailed + 8 * receiver
        machine.set_int32(ends, 0, min(port, machine.int32(ends, 0)) if machine.int32(ends, 1) else port)
        machine.set_int32(ends, 1, max(port + 1, machine.int32(ends, 1)))
    if is_asleep(receiver):
        wake(receiver)


def wake(index: int) -> None:
    machine.set_byte(run.asleep, index, HUB_AWAKE * (machine.byte(run.asleep, index) == HUB_ASLEEP))
    if run.alarmed:
        run.alarmed -= machine.int32(run.alarms, index) != NO_ALARM
    machine.set_int32(run.upcoming, run.upcoming_count, index)
    run.upcoming_count += 1
    run.woken += 1


def put_in_order() -> None:
    """Nodes in rising order read their rows as a stream."""
    count = 0
    for index in range(run.n):
        machine.set_int32(run.upcoming, count, index)
        count += (machine.byte(run.points, index) != HALTED) & (not is_asleep(index))
    run.upcoming_count = count


def release() -> None:
    for number in range(WHEEL):
        machine.free(machine.word(bucket_of(number), ENTRIES))

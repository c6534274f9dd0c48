"""Sending. A broadcast is one payload for the sender; only `send` needs one for each port."""

from typing import Any

from distsim.compiler import retries
from distsim.compiler.runtime import heap, ports
from distsim.compiler.runtime.arithmetic import bit_length
from distsim.compiler.runtime.machine import machine, per_type, routine, steps
from distsim.compiler.runtime.state import CHUNK, HALTED, KIND, MIXED, PORTWISE, SOME_PORTS, here, run, worker
from distsim.model import messages

WRAPS = True


@per_type
def message_bits(value: Any) -> Any:
    if isinstance(value, float):
        return messages.FLOAT_BITS
    if isinstance(value, bool):
        return 1
    if type(value) is int:
        return bit_length(value | (value == 0)) + (value < 0)
    if isinstance(value, str) or value is None:
        return machine.computed(messages.message_bits, value)
    if not isinstance(value, tuple):
        machine.retry(messages.message_bits, value)
    return tuple_bits(value)


@routine()
def tuple_bits(value: Any) -> int:
    total = 0
    for at in steps(len(value)):
        total += message_bits(value.at(at))
    return total or 1


def count(bits: int, copies: int, port: int) -> None:
    if bits > here.max_bits:
        if bits > run.bandwidth:
            at = machine.view(ports.Ports).at(0) if port < 0 else port
            machine.retry(retries.broken_rule, "over_bandwidth", bits, at, run.bandwidth)
        here.max_bits = bits
    here.messages += copies
    here.bits += bits * copies


def post(number: int, given: Any) -> int:
    """Store a payload under this number. Returns the message's kind."""
    message = machine.as_message(given)
    address = run.payloads + machine.payload_bytes() * number
    here.kinds_sent |= 1 << machine.kind_of(message)
    if machine.holds_containers(message):
        machine.note("mail heap")
        own, worker.heap, worker.mail_heap = worker.heap, worker.mail_heap, 0
        machine.put_message(address, message, heap.cloned(message))
        worker.heap, worker.mail_heap = own, worker.heap
    else:
        machine.put_message(address, message, message)
    return machine.kind_of(message)


@per_type
def broadcast(message: Any) -> None:
    bits = message_bits(message)
    if not ports.degree():
        return
    if here.sending:
        if machine.has("portwise") or machine.has("reopening"):
            machine.note("portwise")
            for port in machine.view(ports.Ports):
                send(message, port)
            return
        machine.retry(retries.broken_rule, "second_message", machine.view(ports.Ports).at(0))
    count(bits, ports.degree(), -1)
    here.sending = post(here.index, message)
    if ports.masks_a_listener():
        for port in range(0, here.port_count, CHUNK):
            machine.set_int32(chosen_at(port), 0, ports.open_bits(port))
        here.sending |= SOME_PORTS


def chosen_at(port: int) -> int:
    return ports.chosen_at(here.index, here.first, port)


@per_type
def send(message: Any, port: int) -> None:
    if not ports.is_open(port):
        machine.retry(retries.broken_rule, "closed_port", port)
    if not here.sends:
        begin_sends(port)
    choose(port)
    count(message_bits(message), 1, port)
    kind = post(here.first + port - run.slots, message)
    if here.sends and here.sending & KIND != kind:
        if here.sending & KIND != MIXED:
            machine.fill(run.port_kinds + here.first, here.sending & KIND, here.port_count)
        machine.set_byte(run.port_kinds, here.first + port, kind)
        here.sending |= MIXED
    here.sending |= SOME_PORTS | kind | PORTWISE * (machine.kinds_with_payload() >> kind & 1)
    here.sends += 1


def begin_sends(port: int) -> None:
    if here.sending:
        if machine.has("reopening"):
            machine.stop("cannot compile a message after a broadcast in a program that reopens ports")
        machine.retry(retries.broken_rule, "second_message", port)
    here.closed_before = ports.closed_record()
    if not ports.is_small():
        machine.fill(chosen_at(CHUNK), 0, 4 * ((here.port_count - 1) // CHUNK))


def choose(port: int) -> None:
    bit = 1 << port % CHUNK
    if port < CHUNK:
        before, here.chosen = here.chosen, here.chosen | bit
    else:
        before = machine.int32(chosen_at(port), 0)
        machine.set_int32(chosen_at(port), 0, before | bit)
    if before & bit:
        machine.retry(retries.broken_rule, "second_message", port)


def finish_sending() -> None:
    if machine.has("portwise") and here.sends:
        machine.set_int32(chosen_at(0), 0, here.chosen)
        # If all who listen got one kind, they can ask for it as for a broadcast's.
        to_all = (here.sends == ports.degree()) & (ports.closed_record() == here.closed_before)
        if to_all & (here.sending & KIND != MIXED) & (not ports.masks_a_listener()):
            here.sending ^= SOME_PORTS * (not machine.has("reopening"))
    machine.set_byte(run.sent, here.index, here.sending)
    here.senders += 1
    here.ways |= here.sending
    if machine.has("closing"):
        here.kinds_of_stayers |= (here.point != HALTED) << (here.sending & KIND)
        here.kinds_of_leavers |= (here.point == HALTED) << (here.sending & KIND)

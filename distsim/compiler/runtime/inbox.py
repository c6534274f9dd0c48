"""Receiving. A node reads its mail where its neighbours left it in the last round."""

from typing import Any

from distsim.compiler.runtime import kept_mail
from distsim.compiler.runtime.arrivals import gather_now, payload_at
from distsim.compiler.runtime.hashing import hash_of
from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.mappings import Mapping
from distsim.compiler.runtime.ports import first_bits, port_equal_to, step_number
from distsim.compiler.runtime.state import CHUNK, GONE, here, run, worker

WRAPS = True


def gathered(port: int) -> int:
    """Which of the CHUNK ports from this one on have had their mail looked up."""
    bits = first_bits(max(here.mail_stop - port, 0))
    return bits & ~first_bits(max(here.mail_start - port, 0)) if machine.has("sleep") else bits


def gone(port: int) -> int:
    """Which of them are known to lead to a node that has halted."""
    if not run.kinds_heard or run.kind_from_all:
        return 0
    return machine.bytes_among(here.kinds + port, 1 << GONE) & gathered(port)


@routine(0, apart=True)
def count_mail(step: int, kinds: int, span: int, wanted: int) -> int:
    """How many of the `span` bytes at `kinds` are the number of a bit in `wanted`."""
    total = 0
    while wanted:
        kind = machine.trailing_zeros(wanted)
        if machine.word(worker.mail_counts, 2 * kind) != step:
            count = 0
            for at in range(0, span, CHUNK):
                count += machine.ones(machine.bytes_equal(kinds + at, kind) & first_bits(span - at))
            machine.set_word(worker.mail_counts, 2 * kind, step)
            machine.set_word(worker.mail_counts, 2 * kind + 1, count)
        total += machine.word(worker.mail_counts, 2 * kind + 1)
        wanted &= wanted - 1
    return total


class Inbox(Mapping):
    """Its places are ports."""

    def may_have_mail(self) -> bool:
        return run.kinds_heard & machine.kinds_in(self) != 0

    def is_worth_reading(self) -> bool:
        """If so, the node's mail has been gathered."""
        if not self.may_have_mail():
            return False
        gather_now()
        return True

    def with_mail(self, port: int) -> int:
        """A bit for each of the CHUNK ports from this one on."""
        found = -1 if run.kind_from_all else machine.bytes_among(here.kinds + port, machine.kinds_in(self))
        return found & gathered(port)

    def silent(self, port: int) -> int:
        return ~self.with_mail(port) if self.may_have_mail() else -1

    def __len__(self) -> int:
        if not self.is_worth_reading():
            return 0
        span = here.mail_stop - here.mail_start
        if span <= CHUNK:
            return machine.ones(self.with_mail(here.mail_start))
        if run.kind_from_all:
            return span
        wanted = run.kinds_heard & machine.kinds_in(self)
        return count_mail(step_number(), here.kinds + here.mail_start, span, wanted)

    def __bool__(self) -> bool:
        if run.marks_suffice:
            return self.may_have_mail() & (here.has_mail != 0)
        return len(self) != 0

    def places(self) -> Any:
        if not self.is_worth_reading():
            return
        port = here.mail_start
        while True:
            bits = self.with_mail(port)
            while bits:
                yield port + machine.trailing_zeros(bits)
                bits &= bits - 1
            port += CHUNK
            if port >= here.mail_stop:
                return

    def kind_at(self, port: int) -> int:
        return run.kind_from_all or machine.byte(here.kinds, port)

    def find(self, key: Any) -> int:
        hash_of(key)  # as for a dict, a key without a hash is an error
        port = port_equal_to(key)
        if not self.is_worth_reading() or not here.mail_start <= port < here.mail_stop:
            return -1
        return port if machine.kinds_in(self) >> self.kind_at(port) & 1 else -1

    def key_at(self, place: int) -> int:
        return place

    def value_at(self, place: int) -> Any:
        here.reads += 1
        machine.prefetch(payload_at(here.sources + 4 * (place + here.lead)))
        message = machine.message_at(self, self.kind_at(place), payload_at(here.sources + 4 * place))
        return kept_mail.own(message) if machine.may_outlive_step(message) else message

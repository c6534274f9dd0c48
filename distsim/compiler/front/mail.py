"""The operations of `runtime.machine` on messages.

Each place that sends has a type of its own, and each distinct type is a kind of message. A place that reads
gets only the types of those that it can hear, so a value can be passed on inside a new message.
"""

from collections.abc import Hashable, Iterator
from functools import partial

from distsim.compiler.front.emitter import Action
from distsim.compiler.front.facts import Facts
from distsim.compiler.front.instructions import ZERO, Instructions
from distsim.compiler.front.lifetimes import outlives_step
from distsim.compiler.front.types import (
    BOOL,
    Heap,
    Record,
    Type,
    Value,
    View,
    Word,
    boolean,
    integer,
    members,
    nesting,
    shape,
    width,
)
from distsim.compiler.refusal import Unsupported
from distsim.compiler.runtime.state import MIXED

NEW_SEND = "a new place that sends"


def hears(inbox: View, send: Hashable) -> Hashable:
    """The feature that says so."""
    return "hears", inbox, send


def sends_by_kind(facts: Facts) -> dict[Type, list[Hashable]]:
    facts.consulted.add(NEW_SEND)
    found: dict[Type, list[Hashable]] = {}
    for send in facts.sends:
        if (kind := facts.type_of(send)) is not None:
            found.setdefault(kind, []).append(send)
    return found


def payload_bytes(facts: Facts) -> int:
    """Room for a message of any kind. A small one never straddles two cache lines."""
    most = max((sum(_word_bytes(kind)) for kind in sends_by_kind(facts)), default=0)
    return 1 << (most - 1).bit_length() if 0 < most <= 16 else -(-most // 8) * 8


def _word_bytes(kind: Type) -> list[int]:
    if isinstance(kind, Record):
        return [size for item in kind.items for size in _word_bytes(item)]
    return [1] if kind == BOOL else [8] * width(kind)


class Mail(Instructions):
    def as_message(self, message: Value) -> Value:
        facts, (sent,) = self.facts, members(message.type)
        send = "message", (self.em.scope.site, shape(sent))
        if send not in facts.sends:
            facts.sends[send] = None
            facts.settled &= NEW_SEND not in facts.consulted
        before, deepest = facts.types.get(send), facts.sends[send]
        if deepest is not None and nesting(sent) > deepest:
            message = self._no_deeper(message, deepest)
        elif before is not None and nesting(sent) > nesting(before):
            facts.sends[send] = nesting(sent)  # it may be hearing itself, and would deepen in every pass
        self.ir.block.events.append(("send", send))
        self.em.module.sends[-1].append(send)
        message = self.em.coerce(message, facts.widen(send, message.type))
        if len(sends_by_kind(facts)) >= MIXED:
            raise Unsupported(f"more than {MIXED - 1} kinds of message")
        return message

    def _no_deeper(self, value: Value, depth: int) -> Value:
        def check(one: Value) -> Value:
            if not one.is_tuple:
                return one
            if not depth:
                raise Unsupported("a message that is nested ever deeper")
            return self.em.record(one.cls, [self._no_deeper(item, depth - 1) for item in one.items()])

        return self.em.dispatch(value, check)

    def expect_mail(self, inbox: View) -> None:
        """A first guess at what it hears, which spares a pass for each round of the program."""
        for send in self.em.module.sends[-2]:
            self.facts.note(hears(inbox, send))

    def _kinds(self, inbox: Value | None = None) -> dict[int, Type]:
        wanted = inbox.type.kind if inbox and isinstance(inbox.type, View) else None
        kinds = enumerate(list(sends_by_kind(self.facts))[: MIXED - 1], 1)
        return {number: kind for number, kind in kinds if wanted in (None, Value(kind).cls)}

    def kind_of(self, message: Value) -> Value:
        numbers = {kind: number for number, kind in self._kinds().items()}
        return integer(numbers[message.type] if self.facts.settled else numbers.get(message.type, 1))

    def kinds_in(self, inbox: Value) -> Value:
        return integer(sum(1 << number for number in self._kinds(inbox)))

    def kinds_with_payload(self) -> Value:
        return integer(sum(1 << number for number, kind in self._kinds().items() if width(kind)))

    def payload_bytes(self) -> Value:
        return integer(payload_bytes(self.facts))

    def _places(self, address: Value, kind: Type) -> Iterator[tuple[int, Value]]:
        """For each word of a payload: its bits, and its address."""
        at = 0
        for size in _word_bytes(kind):
            yield 8 * size, integer(self.ir.op("add", address.word, at))
            at += size

    def put_message(self, address: Value, message: Value, copy: Value) -> None:
        words = self.em.coerce(copy, message.type).words
        for (bits, place), word in zip(self._places(address, message.type), words, strict=True):
            self._store(bits, place, ZERO, integer(word))

    def message_is_at(self, address: Value, message: Value) -> Value:
        differences: Word = 0
        for (bits, place), word in zip(self._places(address, message.type), message.words, strict=True):
            stored = self._load(bits, "zext" * (bits < 64), place, ZERO).word
            differences = self.ir.op("or", differences, self.ir.op("xor", stored, word))
        return boolean(self.ir.as_word(self.ir.op("icmp eq", differences, 0)))

    def message_at(self, inbox: Value, number: Value, address: Value) -> Value:
        def read(kind: Type) -> Value:
            places = self._places(address, kind)
            return Value(
                kind, tuple(self._load(bits, "zext" * (bits < 64), at, ZERO).word for bits, at in places)
            )

        assert isinstance(inbox.type, View)
        shown, sends = self._kinds(inbox), sends_by_kind(self.facts)
        cases: list[tuple[int, Action]] = [
            (each, partial(read, kind))
            for each, kind in shown.items()
            if any(self.facts.has(hears(inbox.type, send)) for send in sends[kind])
        ]
        if len(cases) < max(len(shown), 1):  # a fault in the analysis must not give a wrong answer
            cases.append((0, lambda: self.em.stop("cannot compile a message that was not foreseen here")))
        return self.em.select(cases[0][0] if len(cases) == 1 else number.word, cases)

    def may_outlive_step(self, message: Value) -> Value:
        containers = [part for part in self.facts.reachable(message.type) if isinstance(part, Heap)]
        return boolean(any(self.facts.has(outlives_step(container)) for container in containers))

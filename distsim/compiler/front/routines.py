"""Functions of the runtime that are emitted once for each set of argument types, and then called.

A routine does not know its caller. If it stops, it returns a flag, and the caller adds its place in the
program.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

from distsim.compiler import retries
from distsim.compiler.front import calls
from distsim.compiler.front.emitter import Emitter
from distsim.compiler.front.scope import Scope
from distsim.compiler.front.types import Closure, Heap, Lazy, Type, Value, View, integer, parts, width
from distsim.compiler.runtime import heap
from distsim.compiler.runtime.machine import Calling

Body = Callable[[Emitter, list[Value]], Value]
# In lines of IR. LLVM copies a tiny routine into all its callers, and a small one into the first few.
TINY, SMALL, MOST_COPIED = 60, 600, 1800


@dataclass
class Routine:
    number: int
    is_open: bool = True  # still being emitted, so that a call of it is recursive
    can_stop: bool = True
    lines: int | None = None  # with all that is copied into it; None if it must not be copied
    copies: int = 0
    filled: dict[int, tuple[Type | None, ...]] = field(default_factory=dict)  # item types, by argument

    @property
    def result(self) -> Hashable:
        return self.number, "<result>"


def can_take(arguments: Sequence[Value]) -> bool:
    """Iterators, inner functions and views are code, which belongs to the caller."""
    return not any(
        isinstance(part, (Lazy, Closure, View)) for value in arguments for part in parts(value.type)
    )


def call(em: Emitter, subject: Hashable, calling: Calling, arguments: Sequence[Value], body: Body) -> Value:
    facts = em.facts
    # Containers from different sites share the code if their items have the same types.
    containers = {
        at: value.type
        for at, value in enumerate(arguments[: calling.containers])
        if isinstance(value.type, Heap)
    }
    layouts = [
        (value.cls, facts.item_types(containers[at])) if at in containers else value.type
        for at, value in enumerate(arguments)
    ]
    key = subject, *layouts
    if key not in em.module.routines:
        em.module.routines[key] = Routine(facts.number(key))
        _emit(em, em.module.routines[key], calling, arguments, containers, body)
    routine = em.module.routines[key]
    for at, item_types in routine.filled.items():
        for part, kind in enumerate(item_types):
            if kind is not None:
                facts.widen(facts.items(containers[at], part), kind)
    if routine.is_open:
        calls.inline(em, heap.descend, integer(1))
    result = _invoke(em, routine, arguments)
    if routine.is_open:
        calls.inline(em, heap.descend, integer(-1))
    return result


def _invoke(em: Emitter, routine: Routine, arguments: Sequence[Value]) -> Value:
    kind = em.facts.type_of(routine.result)
    words = ["%run", "%worker", *(word for value in arguments for word in value.words)]
    listed = ", ".join(f"i64 {word}" for word in words)
    instruction = f"call fastcc {_returns(kind)} @routine{routine.number}({listed})"
    lines = routine.lines
    if lines and (lines <= TINY or (lines <= SMALL and lines * (routine.copies + 1) <= MOST_COPIED)):
        routine.copies += 1
        em.copied_lines += lines
        instruction += " alwaysinline"
    returned = em.ir.get(instruction)
    stopped, *result = (
        em.ir.get(f"extractvalue {_returns(kind)} {returned}, {at}") for at in range(1 + width(kind))
    )

    def pass_on() -> None:
        if em.in_routine:
            em.ir.leave(em.abort)
        em.stop("", em.retry, field="caller")

    if kind is None:
        pass_on()
    elif routine.can_stop:
        em.guard(em.ir.as_bit(stopped), pass_on)
    assert kind is not None
    return Value(kind, tuple(result))


def _emit(
    caller: Emitter,
    routine: Routine,
    calling: Calling,
    arguments: Sequence[Value],
    containers: dict[int, Heap],
    body: Body,
) -> None:
    facts, parameters = caller.facts, []
    own = {at: Heap(kind.cls, (routine.number, at)) for at, kind in containers.items()}
    for at, value in enumerate(arguments):
        parameters.append(
            Value(own.get(at, value.type), tuple(f"%a{at}.{each}" for each in range(len(value.words))))
        )
    for at, container in own.items():
        for part, kind in enumerate(facts.item_types(containers[at])):
            facts.types.pop(facts.items(container, part), None)
            if kind is not None:
                facts.types[facts.items(container, part)] = kind
    function: Any = heap.descend  # any of the runtime's
    em = Emitter(caller.module, Scope(function, routine.number, routine.number), in_routine=True)
    em.retry = retries.as_caller, []

    def whole() -> None:
        result = body(em, parameters)
        result = em.coerce(result, facts.widen(routine.result, result.type))
        returned = "zeroinitializer"
        for at, word in enumerate(result.words, 1):
            returned = em.ir.get(f"insertvalue {_returns(result.type)} {returned}, i64 {word}, {at}")
        em.ir.end(f"ret {_returns(result.type)} {returned}")

    em.attempt(whole)
    returns = _returns(facts.types.get(routine.result))
    em.ir.block = em.abort
    em.ir.end(f"ret {returns} {em.ir.get(f'insertvalue {returns} undef, i64 1, 0')}")
    routine.is_open, routine.can_stop = False, em.abort.reached
    routine.filled = {at: facts.item_types(container) for at, container in own.items()}
    listed = ", ".join(
        f"i64 {word}" for word in ("%run", "%worker", *(w for one in parameters for w in one.words))
    )
    text = em.ir.text(f"internal fastcc {returns} @routine{routine.number}({listed}) nounwind")
    routine.lines = None if calling.apart else text.count("\n") + em.copied_lines
    caller.module.functions.append(text)


def _returns(kind: Type | None) -> str:
    """Whether it has stopped, and then the words of its result."""
    return f"{{{', '.join(['i64'] * (1 + width(kind)))}}}"

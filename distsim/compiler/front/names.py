"""Variables and globals."""

import builtins
from collections.abc import Iterable
from typing import Any

from distsim.compiler import retries
from distsim.compiler.front import constants, iterator_variables
from distsim.compiler.front.emitter import Emitter
from distsim.compiler.front.scope import Scope
from distsim.compiler.front.types import Closure, Lazy, Static, Value, View, boolean, parts, width
from distsim.compiler.refusal import Unsupported
from distsim.compiler.runtime.ports import Ports


def declare(em: Emitter, scope: Scope, names: Iterable[str]) -> None:
    for name in names:
        key = scope.path, name
        scope.variables.add(name)
        iterator_variables.declare(em, key)
        if key in em.facts.maybe_unbound:
            em.store((key, "bound"), boolean(False))
            em.store_words(key, [0] * width(em.facts.type_of(key)))
        else:
            em.ir.block.events.append(("begin", key))
            if not scope.in_runtime:
                em.facts.users_variables.add(key)


def declare_parameter(em: Emitter, name: str, value: Value) -> None:
    declare(em, em.scope, [name])
    _store(em, em.scope, name, value)


def is_constant(value: Value) -> bool:
    """A view has no words, but its variable must show for how long it is in use."""
    return value.known and not any(isinstance(part, View) for part in parts(value.type))


def assign(em: Emitter, name: str, value: Value, scope: Scope | None = None) -> None:
    owner = (scope or em.scope).owner(name)
    if owner is None:
        raise Unsupported(f"an assignment to {name}, which all nodes share")
    if not owner.in_runtime:
        # Indexing a view of the ports takes a search, and a variable suggests that it will be done often.
        em.facts.copy_views(part for part in parts(value.type) if part.cls is Ports)
        needs_no_variable = isinstance(value.type, Closure) and name in owner.definitions
    else:
        in_registers = name in owner.definitions and owner.on_yield is None
        needs_no_variable = not isinstance(value.type, Lazy) and (
            in_registers or (is_constant(value) and owner.stores[name] == 1)
        )
    if needs_no_variable and owner is em.scope:
        owner.fixed[name] = value
    else:
        owner.fixed.pop(name, None)
        _store(em, owner, name, value)


def _store(em: Emitter, owner: Scope, name: str, value: Value) -> None:
    if isinstance(value.type, Lazy | Closure):
        iterator_variables.keep(em, owner, name, value)
        return
    iterator_variables.give_up(em, owner, name)
    key = owner.path, name
    em.store(key, value)
    if key in em.facts.maybe_unbound:
        em.store((key, "bound"), boolean(True))


def look_up(em: Emitter, name: str) -> Value:
    owner = em.scope.owner(name)
    if owner is None:
        return constants.constant(em, _outside(em, name))
    if name in owner.fixed:
        return owner.fixed[name]
    if kept := iterator_variables.redeem(em, owner, name):
        return kept
    key = owner.path, name
    retry = (retries.unbound, [Value(Static(name))])
    if em.facts.type_of(key) is None:
        em.stop("", retry)
    if key in em.facts.maybe_unbound:
        em.guard(em.ir.op("icmp eq", em.load((key, "bound")).word, 0), lambda: em.stop("", retry))
    return em.load(key)


def _outside(em: Emitter, name: str) -> Any:
    function = em.scope.function
    if function.__closure__ and name in function.__code__.co_freevars:
        try:
            return function.__closure__[function.__code__.co_freevars.index(name)].cell_contents
        except ValueError:
            raise Unsupported(f"{name}, which has no value yet") from None
    for namespace in (function.__globals__, vars(builtins)):
        if name in namespace:
            return namespace[name]
    em.stop("", (retries.undefined, [Value(Static(name))]))

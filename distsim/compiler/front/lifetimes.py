"""How long values live, judged from a pass's blocks. This module emits nothing; it only adds to the facts."""

from collections.abc import Hashable, Iterable

from distsim.compiler.front.facts import Facts
from distsim.compiler.front.flow import Block, live_at_events
from distsim.compiler.front.types import Heap, Type, View, parts
from distsim.compiler.runtime.inbox import Inbox
from distsim.compiler.runtime.ports import Ports


def saved_variables(facts: Facts, blocks: list[Block]) -> dict[Hashable, list[Hashable]]:
    """Those to save at each yield. Also finds the variables that may be unbound, and the views to copy."""
    saved = {}
    for (action, subject), live in live_at_events(blocks):
        if action == "begin":
            facts.settled &= not (unbound := live & facts.users_variables)
            facts.maybe_unbound |= unbound
            continue
        stale = Inbox if action == "yield" else Ports
        views = {key for key in live if isinstance(key, View)}
        held = (part for key in live for part in parts(facts.types.get(key)))
        facts.copy_views(part for part in (*views, *held) if part.cls is stale)
        saved[subject] = sorted(live - views, key=facts.number)
    return saved


def outlives_step(container: Heap) -> Hashable:
    """The feature that says so."""
    return "outlives", container.site


def note_kept(facts: Facts, kinds: Iterable[Type]) -> None:
    """Values of these types are kept over a yield, and with them all that they hold."""
    for kind in kinds:
        for part in facts.reachable(kind):
            if isinstance(part, Heap):
                facts.note(outlives_step(part))

"""What one pass over a program learns for the next. Passes repeat until one learns nothing."""

from collections.abc import Hashable, Iterable
from typing import Any

from distsim.compiler.front.types import (
    Closure,
    Heap,
    Lazy,
    Plain,
    Record,
    Type,
    Union,
    View,
    members,
    parts,
    shape,
)
from distsim.compiler.refusal import Unsupported
from distsim.compiler.user_classes import attribute_names, is_simple
from distsim.compiler.variant import Variant

MOST_PARTS = 200
MOST_PIECES = 40_000  # in one pass


class TooLarge(Exception):
    """The budget of work is spent."""


class Facts:
    """Facts only grow. A pass is `settled` while none has changed after the pass has relied on it."""

    def __init__(self, variant: Variant) -> None:
        self.variant = variant
        self.types: dict[Hashable, Type] = {}  # of variables, of containers' items, of messages
        self.features: set[Hashable] = set(variant.features)
        self.consulted: set[Hashable] = set()  # keys of types, and features
        self.settled = True
        self.same_site: dict[Hashable, Hashable] = {}
        self.copied_views: set[Hashable] = set()
        self.users_variables: set[Hashable] = set()
        self.maybe_unbound: set[Hashable] = set()
        self.ticketed: dict[Hashable, set[Hashable]] = {}  # variables, with those that their iterators need
        self.sends: dict[Hashable, int | None] = {}  # the keys of messages, with how deep each may nest
        self.pieces = 0  # bodies of functions, branches and loops that this pass has emitted
        self.lacks_source = False  # of a function that it has met
        self.tags: dict[Hashable, int] = {}
        self._numbers: dict[Hashable, int] = {}

    def begin_pass(self) -> None:
        """Drop the types of views that are copied now, and give merged sites their one name."""
        self.types = {
            key: self._renamed(kind)
            for key, kind in self.types.items()
            if not any(isinstance(part, View) and part.site in self.copied_views for part in parts(kind))
        }
        self.consulted.clear()
        self.pieces = 0
        self.settled = True

    def _renamed(self, kind: Any) -> Any:
        if isinstance(kind, Heap):
            return Heap(kind.cls, self.site(kind.site))
        if isinstance(kind, Record):
            return Record(kind.cls, tuple(map(self._renamed, kind.items)))
        return Union(tuple(map(self._renamed, kind.members))) if isinstance(kind, Union) else kind

    def spend(self) -> None:
        self.pieces += 1
        if self.pieces > MOST_PIECES:
            raise TooLarge

    def type_of(self, key: Hashable) -> Type | None:
        """None until some code that stores a value has been seen."""
        self.consulted.add(key)
        return self.types.get(key)

    def widen(self, key: Hashable, kind: Type) -> Type:
        before = self.types.get(key)
        after = kind if before is None else self.join(before, kind)
        if after != before:
            if before is not None and len(parts(after)) > MOST_PARTS:
                raise Unsupported("a tuple that is nested ever deeper")
            self.settled &= key not in self.consulted
            self.types[key] = after
        self.consulted.add(key)
        return after

    def join(self, one: Type, other: Type) -> Type:
        if one == other and not isinstance(one, Lazy):
            return one
        self.must_be_data([one, other])
        found: dict[Hashable, Plain] = {shape(member): member for member in members(one)}
        for member in members(other):
            twin = found.setdefault(shape(member), member)
            if isinstance(twin, Record) and isinstance(member, Record) and twin != member:
                found[shape(member)] = Record(twin.cls, tuple(map(self.join, twin.items, member.items)))
            elif isinstance(twin, Heap) and isinstance(member, Heap) and twin != member:
                self._merge_sites(twin, member)
        joined = sorted(found.values(), key=self.tag)
        return joined[0] if len(joined) == 1 else Union(tuple(joined))

    def _merge_sites(self, kept: Heap, merged: Heap) -> None:
        assert isinstance(kept.site, int), "a routine's own container must not meet another"
        assert isinstance(merged.site, int), "a routine's own container must not meet another"
        self.settled = False
        if self.site(kept.site) != self.site(merged.site):
            item_types = self.item_types(merged)
            self.same_site[self.site(merged.site)] = self.site(kept.site)
            for part, kind in enumerate(item_types):
                if kind is not None:
                    self.widen(self.items(kept, part), kind)

    def tag(self, kind: Plain) -> int:
        return self.tags.setdefault(shape(kind), len(self.tags) + 1)

    def number(self, key: Hashable) -> int:
        """A short name that is the same in every pass."""
        return self._numbers.setdefault(key, len(self._numbers))

    def site(self, site: Hashable) -> Hashable:
        """Containers that can meet in one variable share a site, and so a layout."""
        while site in self.same_site:
            site = self.same_site[site]
        return site

    def items(self, container: Heap, part: int) -> Hashable:
        """The key for the type of one part: elements or keys, values, a factory, or an attribute."""
        return self.site(container.site), part

    def item_types(self, container: Heap) -> tuple[Type | None, ...]:
        count = len(attribute_names(container.cls)) if is_simple(container.cls) else 3
        return tuple(self.type_of(self.items(container, part)) for part in range(count))

    def reachable(self, kind: Type | None) -> list[Plain]:
        """A type and all that lies in it or in its containers."""
        found = list(parts(kind))
        for part in found:
            if isinstance(part, Heap):
                found += [each for item in self.item_types(part) for each in parts(item) if each not in found]
        return found

    def shows(self, kind: Type) -> None:
        """The user gets to see a value of this type, and so the order of the sets in it."""
        if any(part.cls in (set, frozenset) for part in self.reachable(kind)):
            self.note("set order")

    def must_be_data(self, kinds: Iterable[Type]) -> None:
        """For values that are stored, or mixed with others."""
        inside = [part for kind in kinds for part in parts(kind)]
        if any(isinstance(part, Lazy) for part in inside):
            raise Unsupported("an iterator that is used as data; make a list of it")
        if any(isinstance(part, Closure) for part in inside):
            raise Unsupported("an inner function that is used as data")
        self.copy_views(inside)

    def copy_views(self, kinds: Iterable[Plain]) -> None:
        for kind in kinds:
            if isinstance(kind, View):
                self.copied_views.add(kind.site)
                self.settled = False

    def note(self, feature: Hashable) -> None:
        if feature not in self.features:
            self.features.add(feature)
            self.settled &= feature not in self.consulted

    def has(self, feature: Hashable) -> bool:
        self.consulted.add(feature)
        return feature in self.features

"""What dicts and `node.received()` share: reading, and the views of keys, values and items."""

from collections import Counter, defaultdict
from typing import Any

from distsim.compiler import retries
from distsim.compiler.runtime import sets
from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.protocols import in_any_order, must_have_stamp, same, stamp


class Mapping:
    """Needs `__len__`, `places`, `find`, `key_at` and `value_at`. A place is never negative."""

    def __len__(self) -> int:
        raise NotImplementedError

    def places(self) -> Any:
        raise NotImplementedError

    def places_backwards(self) -> Any:
        return reversed(list(self.places()))

    def find(self, key: Any) -> int:
        raise NotImplementedError

    def key_at(self, place: int) -> Any:
        raise NotImplementedError

    def value_at(self, place: int) -> Any:
        raise NotImplementedError

    def family(self) -> type:
        return dict

    def __bool__(self) -> bool:
        return len(self) > 0

    def __iter__(self) -> Any:
        for place in self.places():
            yield self.key_at(place)

    def __reversed__(self) -> Any:
        return self.keys().__reversed__()

    def __contains__(self, key: Any) -> bool:
        return self.find(key) >= 0

    def __getitem__(self, key: Any) -> Any:
        place = self.find(key)
        if place < 0:
            machine.raises(KeyError)
            machine.retry(retries.throw, KeyError, key)
        return self.value_at(place)

    def get(self, key: Any, default: Any = None) -> Any:
        place = self.find(key)
        return default if place < 0 else self.value_at(place)

    def keys(self) -> Any:
        return Keys(self)

    def values(self) -> Any:
        return Values(self)

    def items(self) -> Any:
        return Items(self)

    def copy(self) -> Any:
        return dict(self.items())

    def __or__(self, other: Any) -> Any:
        if other.family() is not dict or isinstance(self, Counter) or isinstance(other, defaultdict):
            machine.refuse("this operand of |")
        merged = self.copy()
        merged.update(other)
        return merged

    def __ior__(self, pairs: Any) -> Any:
        machine.refuse("a change to the mail")

    @routine(2)
    def equals(self, other: Any) -> bool:
        if other.family() is not dict or len(self) != len(other):
            return False
        return all(item in other.items() for item in self.items())


class MappingView:
    mapping: Any

    def __init__(self, mapping: Any) -> None:
        self.mapping = mapping

    def __len__(self) -> int:
        return len(self.mapping)

    def __bool__(self) -> bool:
        return bool(self.mapping)

    def at_place(self, place: int) -> Any:
        raise NotImplementedError

    def __iter__(self) -> Any:
        for place in self.mapping.places():
            yield self.at_place(place)

    def __reversed__(self) -> Any:
        before = stamp(self)
        for place in self.mapping.places_backwards():
            yield self.at_place(place)
            must_have_stamp(self, before)


class Values(MappingView):
    mapping: Any

    def at_place(self, place: int) -> Any:
        return self.mapping.value_at(place)

    def __contains__(self, wanted: Any) -> bool:
        return any(same(value, wanted) for value in self)


class Items(MappingView):
    mapping: Any

    def at_place(self, place: int) -> Any:
        return self.mapping.key_at(place), self.mapping.value_at(place)

    def __contains__(self, wanted: Any) -> bool:
        if not isinstance(wanted, tuple) or len(wanted) != 2:
            return False
        place = self.mapping.find(wanted[0])
        return place >= 0 and same(self.mapping.value_at(place), wanted[1])


class Keys(MappingView):
    mapping: Any

    def family(self) -> type:
        return set

    def at_place(self, place: int) -> Any:
        return self.mapping.key_at(place)

    def __contains__(self, key: Any) -> bool:
        return key in self.mapping

    def as_set(self) -> Any:
        """From a plain dict, which the mail is too, CPython makes room for all keys at once."""
        made: Any = set()
        if not isinstance(self.mapping, (Counter, defaultdict)):
            made.expect(len(self))
        made.update(self)
        return made

    def equals(self, other: Any) -> Any:
        return other.family() is set and len(self) == len(other) and all(key in other for key in self)

    def ordered(self, other: Any, relation: Any) -> Any:
        return sets.included(self, other, relation)

    def isdisjoint(self, other: Any) -> Any:
        if isinstance(other, (set, frozenset, Keys)) and len(other) > len(self):
            return not any(key in other for key in self)
        return not any(key in self for key in in_any_order(other))

    def __and__(self, other: Any) -> Any:
        if type(other) is set and len(self) <= len(other):
            return other.intersection(self)
        if isinstance(other, Keys) and len(other) > len(self):
            return sets.those_within(self, other)
        return sets.those_within(other, self)

    def __or__(self, other: Any) -> Any:
        result = self.as_set()
        result.update(other)
        return result

    def __sub__(self, other: Any) -> Any:
        result = self.as_set()
        result.difference_update(other)
        return result

    def __xor__(self, other: Any) -> Any:
        result = self.as_set()
        result.symmetric_difference_update(other)
        return result


class Live:
    """A view that is read by index, and shows its values as they are then."""

    view: Any
    places: Any

    def __init__(self, view: Any, places: Any) -> None:
        self.view, self.places = view, places

    def __len__(self) -> int:
        return len(self.places)

    def at(self, index: int) -> Any:
        return self.view.at_place(self.places.at(index))

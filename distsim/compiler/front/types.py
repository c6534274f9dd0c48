"""The types of compiled values. A value is a flat list of 64-bit words."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from types import FunctionType, GeneratorType
from typing import Any, NamedTuple, TypeAlias

from distsim.compiler.runtime.callables import Method

Word: TypeAlias = int | str  # a constant, or the name of a register


class Scalar(Enum):
    INT = int
    FLOAT = float
    BOOL = bool

    def __init__(self, cls: type) -> None:
        self.cls = cls

    __hash__ = object.__hash__  # far quicker than an Enum's own


@dataclass(frozen=True, eq=False)
class Static:
    """One object that is known while compiling: None, a string, a function, a class. It takes no words."""

    value: Any

    @property
    def cls(self) -> type:
        return type(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Static) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> Hashable:
        return self.value if type(self.value) is str else id(self.value)


@dataclass(frozen=True)
class Record:
    """A tuple of known length, a named tuple, or a small runtime object such as a range."""

    cls: type
    items: tuple["Type", ...]

    @cached_property
    def width(self) -> int:
        return sum(map(width, self.items))

    @cached_property
    def parts(self) -> tuple["Plain", ...]:
        return (self, *(part for item in self.items for part in parts(item)))


@dataclass(frozen=True)
class Heap:
    """The address of a container or an instance. Its item types are facts about its site."""

    cls: type
    site: Hashable


@dataclass(frozen=True)
class View:
    """`node.ports` or `node.received(kind)`, read in place for as long as nothing can change it."""

    cls: type
    site: Hashable
    kind: type | None = None


@dataclass(frozen=True)
class Union:
    """A tag, then the words of one member."""

    members: tuple["Plain", ...]

    @cached_property
    def width(self) -> int:
        return 1 + max(map(width, self.members))

    @cached_property
    def parts(self) -> tuple["Plain", ...]:
        return tuple(part for member in self.members for part in parts(member))


@dataclass(frozen=True)
class Closure:
    """A lambda or an inner function."""

    tree: Any
    scope: Any = field(compare=False)
    defaults: dict[str, Any] = field(compare=False)
    cls: type = FunctionType


@dataclass(frozen=True)
class Lazy:
    """A generator that has not begun. `run(body)` emits it, with the body at each of its yields."""

    emit: Callable[..., "Value"] = field(compare=False)
    held: tuple["Value", ...] = field(compare=False)  # what it was made from
    borrows: bool = field(compare=False)  # whether it uses variables of the function that made it
    cls: type = GeneratorType  # or Iterator, for what a builtin makes

    def run(self, body: Callable[["Value"], None]) -> "Value":
        return self.emit(body, *self.held)


Plain: TypeAlias = Scalar | Static | Record | Heap | View | Closure | Lazy
Type: TypeAlias = Plain | Union

INT, FLOAT, BOOL = Scalar.INT, Scalar.FLOAT, Scalar.BOOL


class Value(NamedTuple):
    type: Type
    words: tuple[Word, ...] = ()

    @property
    def word(self) -> Word:
        return self.words[0]

    @property
    def known(self) -> bool:
        return str not in map(type, self.words)

    @property
    def cls(self) -> Any:
        return None if isinstance(self.type, Union) else self.type.cls

    @property
    def is_tuple(self) -> bool:
        """Of fixed length."""
        return isinstance(self.type, Record) and issubclass(self.type.cls, tuple)

    @property
    def borrows(self) -> bool:
        """Whether it needs the variables of the function that made it."""
        return isinstance(self.type, Closure) or (isinstance(self.type, Lazy) and self.type.borrows)

    def items(self) -> list["Value"]:
        assert isinstance(self.type, Record)
        found, at = [], 0
        for item in self.type.items:
            found.append(Value(item, self.words[at : at + width(item)]))
            at += width(item)
        return found


NONE = Value(Static(None))


def integer(word: Word) -> Value:
    return Value(INT, (word,))


def boolean(word: Word) -> Value:
    return Value(BOOL, (word if isinstance(word, str) else int(word),))


def width(kind: Type | None) -> int:
    if isinstance(kind, (Record, Union)):
        return kind.width
    return int(isinstance(kind, (Scalar, Heap)))


def members(kind: Type | None) -> tuple[Plain, ...]:
    if kind is None:
        return ()
    return kind.members if isinstance(kind, Union) else (kind,)


def shape(kind: Plain) -> Hashable:
    """A union has one member of each shape."""
    if isinstance(kind, Record):
        return kind if kind.cls is Method else (kind.cls, len(kind.items))
    return kind.cls if isinstance(kind, Heap) else kind


def parts(kind: Type | None) -> tuple[Plain, ...]:
    """A type and all that lies in its own words."""
    if isinstance(kind, (Record, Union)):
        return kind.parts
    return () if kind is None else (kind,)


def nesting(kind: Type) -> int:
    """How deep its records lie in one another."""
    inner = (
        1 + max(map(nesting, member.items), default=0)
        for member in members(kind)
        if isinstance(member, Record)
    )
    return max(inner, default=0)


def holds_containers(kind: Type | None) -> bool:
    return any(isinstance(part, Heap) for part in parts(kind))

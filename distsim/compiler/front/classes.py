"""The builtins that ask about classes, which are known while compiling."""

from collections.abc import Callable
from contextlib import suppress
from types import FunctionType, UnionType
from typing import Any

from distsim.compiler.fingerprint import is_library
from distsim.compiler.front import constants
from distsim.compiler.front.emitter import Emitter
from distsim.compiler.front.types import Static, Value, boolean
from distsim.compiler.refusal import Unsupported
from distsim.compiler.runtime.bindings import STANDS_FOR


def _class_of(em: Emitter, value: Value) -> Any:
    if value.cls in STANDS_FOR and not em.scope.in_runtime:
        raise Unsupported("a question about the class of this object")
    return value.cls


def is_among(cls: type, wanted: Any) -> bool:
    """What `isinstance` says of every object of this class."""
    if isinstance(wanted, UnionType):
        wanted = wanted.__args__
    if isinstance(wanted, tuple):
        return any(is_among(cls, each) for each in wanted)
    checks = (getattr(type(wanted), name, None) for name in ("__instancecheck__", "__subclasscheck__"))
    has_own_check = any(isinstance(check, FunctionType) and not is_library(check) for check in checks)
    # A user's protocol looks at the object, which may have members that its class has not.
    is_protocol = getattr(wanted, "_is_protocol", False) and wanted.__module__ != "typing"
    if not has_own_check and not is_protocol:
        with suppress(TypeError):
            return issubclass(cls, wanted)
    raise Unsupported("a test for this class")


def _isinstance(em: Emitter, *arguments: Value) -> Value:
    if len(arguments) != 2:
        raise Unsupported("this call of isinstance")
    value, wanted = arguments
    return em.dispatch(value, lambda one: boolean(is_among(_class_of(em, one), constants.static(wanted))))


def _type(em: Emitter, *arguments: Value) -> Value:
    if len(arguments) != 1:
        raise Unsupported("this call of type")
    return em.dispatch(arguments[0], lambda one: Value(Static(_class_of(em, one))))


QUESTIONS: dict[object, Callable[..., Value]] = {isinstance: _isinstance, type: _type}

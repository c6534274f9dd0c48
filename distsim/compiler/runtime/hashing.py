"""CPython's hash of numbers, tuples and frozensets, on which the order of a set depends."""

from enum import Enum
from typing import Any
from zlib import crc32

from distsim.compiler.runtime.heap import CHANGES
from distsim.compiler.runtime.machine import machine, per_type, routine, steps
from distsim.compiler.runtime.protocols import in_any_order
from distsim.compiler.user_classes import hashes_by_identity

WRAPS = True
HASH = CHANGES  # in a frozenset's header, once it is known
MODULUS = 2**61 - 1
XX_1, XX_2, XX_5 = 11400714785074694791, 14029467366897019727, 2870177450012600261


def name_hash(constant: object) -> int:
    return crc32(str(getattr(constant, "__name__", constant)).encode(errors="surrogatepass"))


@per_type
def hash_of(key: Any) -> int:
    if isinstance(key, int):
        number = machine.as_word(key)
        return number if (number >= 0) & (number < MODULUS) else not_minus_one(number % MODULUS)
    if isinstance(key, float):
        return float_hash(key)
    if isinstance(key, tuple):
        return tuple_hash(key)
    if isinstance(key, frozenset):
        return frozenset_hash(key)
    if isinstance(key, (str, type, Enum)) or key is None:
        hashed: int = machine.computed(name_hash, key)
        return hashed
    if machine.is_instance(key):
        return instance_hash(key)
    machine.refuse("this key")


@routine()
def instance_hash(key: Any) -> int:
    if machine.computed(hashes_by_identity, type(key)):
        return machine.as_word(key) >> 4
    return tuple_hash(key.as_tuple("__hash__"))


@per_type
def hashes_as_in_python(key: Any) -> bool:
    if machine.is_instance(key):
        return not machine.computed(hashes_by_identity, type(key)) and all_hash_as_in_python(
            key.as_tuple("__hash__")
        )
    return (
        all_hash_as_in_python(key) if isinstance(key, (tuple, frozenset)) else isinstance(key, (int, float))
    )


@routine()
def all_hash_as_in_python(keys: Any) -> bool:
    if isinstance(keys, frozenset):
        return all(hashes_as_in_python(key) for key in in_any_order(keys))
    for at in steps(len(keys)):  # noqa: SIM110
        if not hashes_as_in_python(keys.at(at)):
            return False
    return True


def not_minus_one(hashed: int) -> int:
    return -2 if hashed == -1 else hashed


@routine(0)
def float_hash(key: float) -> int:
    """The number modulo 2^61 − 1, where a power of two is a rotation."""
    bits = machine.as_word(key)
    exponent = bits >> 52 & 2047
    mantissa = bits & (1 << 52) - 1
    if exponent == 2047:
        if mantissa:
            machine.stop("cannot compile a NaN in a container")
        return -314159 if bits < 0 else 314159
    if exponent:
        mantissa |= 1 << 52
    turn = ((exponent if exponent else 1) - 1075 + 61 * 20) % 61
    hashed = mantissa << turn & MODULUS | machine.down(mantissa, 61 - turn)
    return not_minus_one(-hashed if bits < 0 else hashed)


@routine()
def tuple_hash(key: Any) -> int:
    state = XX_5
    for at in steps(len(key)):
        state += hash_of(key.at(at)) * XX_2
        state = (state << 31 | machine.down(state, 33)) * XX_1
    state += len(key) ^ (XX_5 ^ 3527539)
    return 1546275796 if state == -1 else state


@routine()
def frozenset_hash(key: Any) -> int:
    if machine.header(key, HASH):
        return machine.header(key, HASH)
    state = (len(key) + 1) * 1927868237
    for item in in_any_order(key):
        hashed = hash_of(item)
        state ^= (hashed ^ 89869747 ^ hashed << 16) * 3644798167
    state = (state ^ machine.down(state, 11) ^ machine.down(state, 25)) * 69069 + 907133923
    machine.set_header(key, HASH, 590923713 if state == -1 else state)
    return machine.header(key, HASH)

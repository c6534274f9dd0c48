"""The operations of `runtime.machine` on raw memory and numbers."""

import sys

from distsim.compiler.front import constants, operators
from distsim.compiler.front.emitter import Emitter
from distsim.compiler.front.ir import ARRAYS, FIRST_HEADER_WORD
from distsim.compiler.front.types import Value, boolean, integer
from distsim.compiler.runtime.state import CHUNK

ZERO = integer(0)
IN_ARRAYS = f", !tbaa !{ARRAYS}"
HUGE_PAGES = 14  # Linux's MADV_HUGEPAGE


class Instructions:
    def __init__(self, em: Emitter) -> None:
        self.em, self.ir, self.facts = em, em.ir, em.facts

    def _load(self, bits: int, widen: str, base: Value, index: Value) -> Value:
        loaded = self.ir.get(
            f"load i{bits}, ptr {self.ir.pointer(base.word, index.word, bits)}, align 1{IN_ARRAYS}"
        )
        return integer(self.ir.get(f"{widen} i{bits} {loaded} to i64") if widen else loaded)

    def _store(self, bits: int, base: Value, index: Value, value: Value) -> None:
        word = value.word if bits == 64 else self.ir.get(f"trunc i64 {value.word} to i{bits}")
        self.ir.do(
            f"store i{bits} {word}, ptr {self.ir.pointer(base.word, index.word, bits)}, align 1{IN_ARRAYS}"
        )

    def _pointer(self, address: Value) -> str:
        return f"ptr {self.ir.pointer(address.word, 0)}"

    def word(self, base: Value, index: Value = ZERO) -> Value:
        return self._load(64, "", base, index)

    def int32(self, base: Value, index: Value) -> Value:
        return self._load(32, "sext", base, index)

    def byte(self, base: Value, index: Value) -> Value:
        return self._load(8, "zext", base, index)

    def set_word(self, base: Value, index: Value, value: Value) -> None:
        self._store(64, base, index, value)

    def set_int32(self, base: Value, index: Value, value: Value) -> None:
        self._store(32, base, index, value)

    def set_byte(self, base: Value, index: Value, value: Value) -> None:
        self._store(8, base, index, value)

    def header(self, container: Value, field: Value) -> Value:
        assert len(container.words) == 1
        return integer(
            self.ir.read(container.word, 1, int(field.word), FIRST_HEADER_WORD + int(field.word))[0]
        )

    def set_header(self, container: Value, field: Value, value: Value) -> None:
        assert len(container.words) == len(value.words) == 1
        self.ir.write(container.word, value.words, int(field.word), FIRST_HEADER_WORD + int(field.word))

    def link(self, block: Value) -> Value:
        return integer(self.ir.get(f"load i64, {self._pointer(block)}"))

    def set_link(self, block: Value, value: Value) -> None:
        self.ir.do(f"store i64 {value.word}, {self._pointer(block)}")

    def want_huge_pages(self, address: Value, size: Value) -> None:
        if sys.platform == "linux":
            self.ir.call("i32", "madvise", self._pointer(address), f"i64 {size.word}", f"i32 {HUGE_PAGES}")

    def bytes_equal(self, address: Value, value: Value) -> Value:
        get, row = self.ir.get, f"<{CHUNK} x i8>"
        loaded = get(f"load {row}, {self._pointer(address)}, align 1{IN_ARRAYS}")
        first = get(f"insertelement {row} poison, i8 {get(f'trunc i64 {value.word} to i8')}, i64 0")
        wanted = get(f"shufflevector {row} {first}, {row} poison, <{CHUNK} x i32> zeroinitializer")
        bits = get(f"bitcast <{CHUNK} x i1> {get(f'icmp eq {row} {loaded}, {wanted}')} to i{CHUNK}")
        return integer(get(f"zext i{CHUNK} {bits} to i64"))

    def bytes_among(self, address: Value, values: Value) -> Value:
        found = ZERO
        for number in range(64):
            if int(values.word) >> number & 1:
                found = integer(self.ir.op("or", found.word, self.bytes_equal(address, integer(number)).word))
        return found

    def prefetch(self, address: Value) -> None:
        self.ir.call("void", "llvm.prefetch.p0", self._pointer(address), "i32 0", "i32 3", "i32 1")

    def malloc(self, size: Value) -> Value:
        return integer(
            self.ir.get(f"ptrtoint ptr {self.ir.call('ptr', 'malloc', f'i64 {size.word}')} to i64")
        )

    def realloc(self, address: Value, size: Value) -> Value:
        moved = self.ir.call("ptr", "realloc", self._pointer(address), f"i64 {size.word}")
        return integer(self.ir.get(f"ptrtoint ptr {moved} to i64"))

    def free(self, address: Value) -> None:
        self.ir.call("void", "free", self._pointer(address))

    def fill(self, address: Value, byte: Value, size: Value) -> None:
        low = self.ir.get(f"trunc i64 {byte.word} to i8")
        self.ir.call(
            "void", "llvm.memset.p0.i64", self._pointer(address), f"i8 {low}", f"i64 {size.word}", "i1 0"
        )

    def move(self, target: Value, source: Value, size: Value) -> None:
        ends = self._pointer(target), self._pointer(source)
        self.ir.call("void", "llvm.memmove.p0.p0.i64", *ends, f"i64 {size.word}", "i1 0")

    def down(self, word: Value, places: Value) -> Value:
        return integer(self.ir.op("lshr", word.word, places.word))

    def below(self, one: Value, other: Value) -> Value:
        if isinstance(one.word, int) and isinstance(other.word, int):
            return boolean(0 <= one.word < other.word)
        return boolean(self.ir.as_word(self.ir.op("icmp ult", one.word, other.word)))

    def mask(self, bit: Value) -> Value:
        return integer(self.ir.get(f'call i64 asm "", "=r,0"(i64 {self.ir.op("sub", 0, bit.word)}) readnone'))

    def rarely(self, condition: Value) -> Value:
        if isinstance(condition.word, int):
            return condition
        return boolean(self.ir.call("i64", "llvm.expect.i64", f"i64 {condition.word}", "i64 0"))

    def leading_zeros(self, word: Value) -> Value:
        return integer(self.ir.call("i64", "llvm.ctlz.i64", f"i64 {word.word}", "i1 0"))

    def trailing_zeros(self, word: Value) -> Value:
        return integer(self.ir.call("i64", "llvm.cttz.i64", f"i64 {word.word}", "i1 1"))

    def ones(self, word: Value) -> Value:
        return integer(self.ir.call("i64", "llvm.ctpop.i64", f"i64 {word.word}"))

    def as_word(self, number: Value) -> Value:
        return self.em.dispatch(number, lambda one: integer((*constants.as_number(self.em, one).words, 0)[0]))

    def to_float(self, number: Value) -> Value:
        return operators.as_float(self.em, number)

    def truncate(self, number: Value) -> Value:
        return integer(self.ir.get(f"fptosi double {operators.double(self.em, number)} to i64"))

    def libm(self, name: Value, *numbers: Value) -> Value:
        arguments = [f"double {operators.double(self.em, number)}" for number in numbers]
        return operators.from_double(self.em, self.ir.call("double", constants.static(name), *arguments))

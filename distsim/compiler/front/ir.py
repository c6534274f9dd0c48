"""Write one function of LLVM IR as text. Every register is a 64-bit word, unless its user knows better."""

from collections.abc import Hashable, Sequence
from typing import NoReturn

from distsim.compiler.front.flow import Block
from distsim.compiler.front.types import Word

RARELY = '!prof !{!"branch_weights", i32 1, i32 100000}'


# Memory falls into regions, and LLVM may assume that a write to one changes no other.
ARRAYS, RUN, WORKER, FIRST_HEADER_WORD = range(1, 5)
REGIONS = FIRST_HEADER_WORD + 16


def region_metadata() -> list[str]:
    lines = ['!0 = !{!"memory"}']
    for region in range(1, REGIONS):
        lines.append(f"!{region} = !{{!{REGIONS + region}, !{REGIONS + region}, i64 0}}")
        lines.append(f'!{REGIONS + region} = !{{!"region {region}", !0, i64 0}}')
    return lines


class Left(Exception):
    """Control has left the current block, so whatever would follow in it is dead."""


class Writer:
    def __init__(self, declarations: set[str]) -> None:
        self.declarations = declarations
        self.blocks: list[Block] = []
        self.cells: dict[Hashable, str] = {}
        self.registers = 0
        self._bits: dict[Word, str] = {}  # of the words that were made from one
        self.block = self.new_block()

    def new_block(self) -> Block:
        self.blocks.append(Block(f"b{len(self.blocks)}"))
        return self.blocks[-1]

    def do(self, instruction: str) -> None:
        self.block.lines.append(instruction)

    def get(self, instruction: str) -> str:
        self.registers += 1
        name = f"%r{self.registers}"
        self.block.lines.append(f"{name} = {instruction}")
        return name

    def op(self, name: str, left: Word, right: Word) -> str:
        return self.get(f"{name} i64 {left}, {right}")

    def call(self, returns: str, name: str, *arguments: str) -> str:
        """Call a function of LLVM or the C library. Each argument is a type and a value."""
        types = ", ".join(argument.split()[0] for argument in arguments)
        # LLVM must not trade a function of libm for one that rounds differently.
        exact = " nobuiltin" if returns == "double" and not name.startswith("llvm.") else ""
        self.declarations.add(f"declare {returns} @{name}({types}){exact}")
        instruction = f"call {returns} @{name}({', '.join(arguments)})"
        if returns != "void":
            return self.get(instruction)
        self.do(instruction)
        return ""

    def as_word(self, bit: str) -> str:
        word = self.get(f"zext i1 {bit} to i64")
        self._bits[word] = bit
        return word

    def as_bit(self, word: Word) -> str:
        return self._bits.get(word) or self.op("icmp ne", word, 0)

    def load(self, key: Hashable) -> str:
        return self.get(f"load i64, ptr {self._cell(key)}")

    def store(self, key: Hashable, word: Word) -> None:
        self.block.lines.append(f"store i64 {word}, ptr {self._cell(key)}")

    def _cell(self, key: Hashable) -> str:
        """A word on the stack, which LLVM turns into a register."""
        return self.cells.get(key) or self.cells.setdefault(key, f"%c{len(self.cells)}")

    def pointer(self, base: Word, index: Word, bits: int = 64) -> str:
        start = self.get(f"inttoptr i64 {base} to ptr")
        return self.get(f"getelementptr i{bits}, ptr {start}, i64 {index}") if index else start

    def read(self, base: Word, count: int, first: int = 0, region: int = ARRAYS) -> tuple[Word, ...]:
        pointers = (self.pointer(base, first + at) for at in range(count))
        return tuple(self.get(f"load i64, ptr {pointer}, !tbaa !{region}") for pointer in pointers)

    def write(self, base: Word, words: Sequence[Word], first: int = 0, region: int = ARRAYS) -> None:
        for at, word in enumerate(words, first):
            self.do(f"store i64 {word}, ptr {self.pointer(base, at)}, !tbaa !{region}")

    def end(self, instruction: str, *successors: Block) -> None:
        self.do(instruction)
        self.block.ended = True
        self.block.successors += successors
        for successor in successors:
            successor.reached = True

    def goto(self, target: Block) -> None:
        self.end(f"br label %{target.name}", target)

    def leave(self, target: Block) -> NoReturn:
        self.goto(target)
        raise Left

    def enter(self, block: Block) -> None:
        if not block.reached:
            raise Left
        self.block = block

    def fork(self, bit: str, rarely: bool = False) -> tuple[Block, Block]:
        yes, no = self.new_block(), self.new_block()
        weights = f", {RARELY}" if rarely else ""
        self.end(f"br i1 {bit}, label %{yes.name}, label %{no.name}{weights}", yes, no)
        return yes, no

    def switch(self, word: Word, cases: Sequence[tuple[int, Block]]) -> None:
        """The last case is taken for any other word too."""
        listed = " ".join(f"i64 {number}, label %{block.name}" for number, block in cases[:-1])
        self.end(f"switch i64 {word}, label %{cases[-1][1].name} [{listed}]", *(block for _, block in cases))

    def text(self, header: str) -> str:
        lines = [f"define {header} {{", *(f"{cell} = alloca i64" for cell in self.cells.values())]
        lines.append("br label %b0")
        for block in self.blocks:
            if block.reached or block is self.blocks[0]:
                assert block.ended, block.name
                lines += [f"{block.name}:", *block.lines]
        return "\n".join([*lines, "}"])

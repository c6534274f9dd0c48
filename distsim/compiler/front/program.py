"""Turn a node program into a step function: each yield saves the live variables, and a switch resumes."""

import sys
from collections.abc import Hashable, Mapping
from types import GeneratorType
from typing import Any, NamedTuple

from distsim.compiler.front import calls, constants, intrinsics, lockstep, mail
from distsim.compiler.front.emitter import Emitter, Module
from distsim.compiler.front.facts import Facts, TooLarge
from distsim.compiler.front.flow import Block, live_at_events
from distsim.compiler.front.ir import RUN, region_metadata
from distsim.compiler.front.scope import Scope
from distsim.compiler.front.types import (
    NONE,
    Heap,
    Lazy,
    Static,
    Type,
    Value,
    View,
    holds_containers,
    integer,
    parts,
    width,
)
from distsim.compiler.product import Product
from distsim.compiler.refusal import Unsupported
from distsim.compiler.runtime import delivery, heap, rounds, steps
from distsim.compiler.runtime.inbox import Inbox
from distsim.compiler.runtime.node import Handle
from distsim.compiler.runtime.ports import Ports
from distsim.compiler.runtime.state import HALTED, HEAP_AT, HEAP_WORDS, Run
from distsim.compiler.setting import Setting
from distsim.support.collector import collector_paused

# Work is counted, not timed, so that a program compiles or not whatever the machine. A unit is about 1 µs.
PIECE_WORK, LINE_WORK = 110, 60  # for a piece that a pass emits, and for a line of IR that LLVM compiles
MOST_WORK = 6_000_000
OUTPUT = "output"
ENTRIES = (
    *(steps.work, rounds.end_steps, delivery.deliver, rounds.end_round, rounds.alone, rounds.turn_mail),
    *(rounds.release, rounds.release_lists, rounds.release_chunks),
)


class Pause(NamedTuple):
    save: Block
    restore: Block
    context: dict[str, Any]
    sleeps: bool


class Translation:
    """Passes over a program, until one learns nothing new."""

    def __init__(self, function: Any, setting: Setting) -> None:
        self.function, self.options = function, setting.options
        self.facts = Facts(setting)
        self.work = 0  # so far, and after the last pass LLVM's too

    def next_pass(self) -> Product | None:
        """The product, if this pass was the last."""
        self.facts.begin_pass()
        product, depth = None, sys.getrecursionlimit()
        sys.setrecursionlimit(max(depth, 20_000))  # inlining nests deeply
        try:
            with collector_paused():
                product = Pass(self.facts, self.function, self.options).product()
        except TooLarge:
            self.work = MOST_WORK
        finally:
            sys.setrecursionlimit(depth)
        lines = product.code.count(b"\n") if product else 0
        self.work += PIECE_WORK * self.facts.pieces + LINE_WORK * lines
        if self.work > MOST_WORK:
            raise Unsupported("so large a program within the budget of work")
        return product


class Pass:
    def __init__(self, facts: Facts, function: Any, options: Mapping[str, Any]) -> None:
        self.facts, self.function, self.options = facts, function, options
        self.module = Module(facts)
        self.pauses: list[Pause] = []
        self.locals_at = HEAP_AT + HEAP_WORDS * facts.has("heap")
        self.local_words = 0

    def product(self) -> Product | None:
        facts, module = self.facts, self.module
        for entry in ENTRIES:
            module.functions.append(self._entry(entry))
            if not facts.settled:
                return None
        items: dict[Hashable, Type] = {
            key: kind
            for key, kind in facts.types.items()
            if isinstance(key, tuple) and isinstance(key[1], int)
        }
        seen = [
            facts.types.get(OUTPUT),
            facts.types.get(intrinsics.INPUT),
            *items.values(),
            *(kind for stop in module.stops for kind in stop.types),
        ]
        return Product(
            code="\n".join([*module.functions, *sorted(module.declarations), *region_metadata()]).encode(),
            stops=module.stops,
            input=facts.types.get(intrinsics.INPUT),
            output=facts.types.get(OUTPUT),
            items=items,
            tags={part: facts.tag(part) for kind in seen for part in parts(kind)},
            features=frozenset(feature for feature in facts.features if isinstance(feature, str)),
            locals_at=self.locals_at,
            frame_words=self.locals_at + self.local_words,
            payload_bytes=mail.payload_bytes(facts),
            global_count=len(module.globals),
        )

    def _entry(self, entry: Any) -> str:
        em = self.em = Emitter(self.module, Scope(entry, -1, -1))
        ir = em.ir
        code = self.function.__code__
        em.place = code.co_filename, code.co_firstlineno
        if entry is steps.work:
            em.hoisted = dict(
                zip(Run.__annotations__, ir.read("%run", len(Run.__annotations__), 0, RUN), strict=True)
            )
            em.resume = self._resume
        if em.attempt(lambda: calls.inline(em, entry)):
            ir.end("ret void")
        if em.abort.reached:
            ir.block = em.abort
            calls.inline(em, steps.note_stop if entry is steps.work else rounds.note_stop)
            ir.end("ret void")
        return ir.text(f"void @{entry.__name__}(i64 %run, i64 %worker) noinline nounwind")

    def _resume(self) -> None:
        em, ir = self.em, self.em.ir
        outside, done = ir.block, ir.new_block()
        first = len(ir.blocks)
        start = ir.block = ir.new_block()
        start.reached = True
        if em.attempt(self._program):
            ir.goto(done)
        live = self._analyse(ir.blocks[first:])
        points = [start, *(pause.restore for pause in self.pauses)]
        sleeping = [point for point, pause in enumerate(self.pauses, 1) if pause.sleeps]
        for inbox, send in lockstep.hearings(points, sleeping):
            self.facts.note(mail.hears(inbox, send))
        for point, pause in enumerate(self.pauses, 1):
            with em.within(**pause.context):
                self._save_and_restore(point, pause, live.get(point, []), done)
        ir.block = outside
        ir.switch(ir.get(f"load i64, ptr {ir.cell('point')}"), list(enumerate(points)))
        ir.enter(done)

    def _program(self) -> None:
        em = self.em
        with em.within(scope=Scope(self.function, -2, -2)):
            options = {name: constants.constant(em, value) for name, value in self.options.items()}
            output = calls.call(em, Value(Static(self.function)), [em.record(Handle, [])], options)
            if isinstance(output.type, Lazy) and output.cls is GeneratorType:
                output = output.type.run(self._pause)
        em.facts.must_be_data([output.type])
        if any(part.cls is Handle for part in em.facts.reachable(output.type)):
            raise Unsupported("an output that holds the node itself")
        output = em.coerce(output, em.facts.widen(OUTPUT, output.type))
        em.facts.shows(output.type)
        self._write_frame([output])
        self._collect([output])
        calls.inline(em, steps.leave_at, integer(HALTED))

    def _pause(self, request: Value) -> None:
        em, ir = self.em, self.em.ir
        if len(self.pauses) + 1 == HALTED:
            raise Unsupported(f"more than {HALTED - 1} yields")
        with em.within(**em.at_yield):
            calls.inline(em, steps.heed, request)
            pause = Pause(ir.block, ir.new_block(), em.context(), sleeps=request != NONE)
        self.module.sends.append([])
        self.pauses.append(pause)
        # For liveness, control runs straight through. The code for both ends is added once that is known.
        ir.block.successors.append(pause.restore)
        ir.block = pause.restore
        ir.block.reached = True
        ir.block.events.append(("yield", len(self.pauses)))

    def _analyse(self, blocks: list[Block]) -> dict[Hashable, list[Hashable]]:
        """The variables to save at each yield."""
        facts, saved = self.facts, {}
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

    def _save_and_restore(self, point: int, pause: Pause, keys: list[Hashable], done: Block) -> None:
        em, ir = self.em, self.em.ir
        ir.block = pause.save

        def save() -> None:
            values = [em.load(key) for key in keys]
            self._write_frame(values)
            self._collect(values)
            calls.inline(em, steps.leave_at, integer(point))

        if em.attempt(save):
            ir.goto(done)
        ir.block = pause.restore
        rest, ir.block.lines = ir.block.lines, []
        at, frame = self.locals_at, ir.get(f"load i64, ptr {ir.cell('frame')}")
        for key in keys:
            words = width(self.facts.types.get(key))
            em.store_words(key, ir.read(frame, words, at))
            at += words
        ir.block.lines += rest

    def _write_frame(self, values: list[Value]) -> None:
        ir = self.em.ir
        words = [word for value in values for word in value.words]
        ir.write(ir.get(f"load i64, ptr {ir.cell('frame')}"), words, self.locals_at)
        self.local_words = max(self.local_words, len(words))

    def _collect(self, roots: list[Value]) -> None:
        held = [root for root in roots if holds_containers(root.type)]
        for part in (part for root in held for part in self.facts.reachable(root.type)):
            if isinstance(part, Heap):
                self.facts.note(mail.outlives_step(part))
        calls.inline(self.em, heap.collect, self.em.record(heap.Roots, held))

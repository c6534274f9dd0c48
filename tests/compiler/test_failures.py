"""A faulty program fails alike on both engines, and one that cannot compile never gives another answer."""

import contextlib
import math
import numbers
import random
import runpy
from abc import ABC
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Protocol, runtime_checkable

import networkx as nx
import pytest

import distsim
from distsim import CompileError, ProgramError, algorithm

SEEN = []
LARGE = distsim.generate("cycle", n=100_000)  # auto would compile for this


FACTOR = 2


class Offer(NamedTuple):
    price: int

    @property
    def scaled(self):
        return self.price * FACTOR


def stage(node):
    yield


@algorithm()
def faulty(node):
    """The input picks the fault, so that one compilation serves for all."""
    yield
    fault, nothing, items = node.input, None if node.id else 1, [1, 2]
    if node.id != 1:
        return None
    if fault == 0:
        return 1 // (node.id - 1)
    if fault == 1:
        return nothing + 1
    if fault == 2:
        return items[node.id + 1]
    if fault == 3:
        return node.received(int)[0]
    if fault == 4:
        return min(node.received().values())
    if fault == 5:
        node.send(7, 1)
    if fault == 6:
        node.close(0)
        node.send(0, 1)
    if fault == 7:
        node.broadcast(1)
        node.send(1, 1)
    if fault == 8:
        node.send(1, 1)
        node.broadcast(2.0)
    if fault == 9:
        node.broadcast((1, items))
    if fault == 10:
        node.broadcast(1 << 20 * node.id)
    if fault == 11:
        return node.n
    if fault == 12:
        return node.randint(2, node.id)
    if fault == 13:
        yield 5
    if fault == 14:
        raise ValueError(f"node {node.id} has {items!r} and {0.5:.2f}")
    if fault == 16:
        return math.sqrt(-node.id)
    if fault == 17:
        return nothing.bit_length()
    if fault == 18:
        first, second, third = items
        return first + second + third
    if fault == 19:
        items.remove(5)
    if fault == 20:
        return node.received(5)
    if fault == 21:
        return nothing < 3
    if fault == 22:
        return misspelt  # noqa: F821
    if fault == 15:
        return len(nothing)
    if fault == 23:
        return node.ports[node.id + 1]
    if fault == 24:
        yield stage(node)
    if fault == 25:
        node.brodcast(1)
    if fault == 26:
        node.randint(0, 2.5)
    if fault == 27:
        node.send(1)
    if fault == 99:
        late = 1
    return late


@pytest.mark.parametrize("fault", range(29))
def test_errors_read_alike(fault):
    texts = []
    for engine in ("simpy", "compiled"):
        with pytest.raises(ProgramError) as caught:
            distsim.run(
                nx.path_graph(3), faulty, engine=engine, inputs=dict.fromkeys(range(3), fault), bandwidth=10
            )
        texts.append(str(caught.value))
    assert texts[0] == texts[1]
    assert "test_failures.py, line " in texts[0]
    assert ", node 1, round 1: " in texts[0]


def outgrows(node):
    return (node.id + 2) ** 70


def recurses(depth):
    return recurses(depth - 1) if depth else 0  # 7


def shifted(value, key=abs):
    if value % 2:
        key = lambda number: -number  # noqa: E731
    return key(value)  # 10


class Secretive:
    def __init__(self):
        pass

    def __secret(self):
        return 1

    def told(self):
        return self.__secret()  # 17


@algorithm()
def beyond(node):
    """The input picks what cannot be compiled, and a comment marks the line that must be named."""
    case, value, items = node.input, 3, []
    if case == 0:
        return (node.id + 2) ** 70  # 0
    for _ in range(7 * (case == 1)):
        value *= value  # 1
    if case == 2:
        return (2**60 + 1 + node.id) / 3  # 2
    if case == 3:
        return f"node {node.id}"  # 3
    if case == 4:
        return random.Random(1).randint(1, 1)  # 4
    if case == 5:
        SEEN.append(1)  # 5
    if case == 6:
        try:
            return math.log(node.id)  # 6
        except ValueError:
            return -1
    if case == 7:
        return recurses(2)
    if case == 8:
        ports = (port for port in node.ports)
        return sum(ports), sum(ports)  # 8
    if case == 9:
        return [word for word in {"a", "b"}]  # noqa: C416  # 9
    if case == 10:
        return shifted(node.id)
    if case == 11:
        items += "word"  # 11
    if case == 12:
        return [number for number in {7, 15}]  # noqa: C416  # 12
    if case == 13:
        alias = SEEN
        return alias is SEEN  # 13
    if case == 14:
        return {}.get(1, default=2)  # 14
    if case == 15:
        return list(map(lambda _: next(iter(items)), range(2)))  # noqa: C417  # 15
    if case == 16:
        return min({frozenset([1]), frozenset([2]), frozenset([5])})  # 16
    if case == 17:
        return Secretive().told()
    if case == 18:
        mail = node.received()
        mail |= {9: 0}  # 18
    if case == 19:
        one = other = iter(items)  # 19
        return list(one), list(other)
    if case == 20:
        return list(one := iter(items)), list(one)  # 20
    if case == 21:
        return [list(each) for each in filter(any, (iter([1]) for _ in range(2)))]  # 21
    return None


@pytest.mark.parametrize("case", range(22))
def test_compiled_names_the_line(case):
    lines = Path(__file__).read_text().splitlines()
    (line,) = (at for at, text in enumerate(lines, 1) if text.endswith(f"  # {case}"))
    with pytest.raises(CompileError, match=f"test_failures.py, line {line}: "):
        distsim.run(nx.path_graph(3), beyond, engine="compiled", inputs=dict.fromkeys(range(3), case))


def returns_an_iterator(node):
    return iter([None])


def returns_the_node(node):
    return [node]


@pytest.mark.parametrize("function", [returns_an_iterator, returns_the_node])
def test_an_output_that_is_not_data_is_refused(function):
    with pytest.raises(CompileError, match=f"line {function.__code__.co_firstlineno}: "):
        distsim.run(nx.path_graph(3), algorithm()(function), engine="compiled")


def test_auto_falls_back_with_the_exact_answer():
    result = distsim.run(LARGE, algorithm()(outgrows))
    assert result.engine == "simpy"
    assert result.outputs[5] == 7**70
    assert any("test_failures.py, line" in note and "64 bits" in note for note in result.notes)


def test_code_that_never_runs_need_not_compile(agree):
    def careful(node):
        if node.degree < 0:
            print(f"impossible at {node.id}")
        return node.degree

    agree(careful)


def test_endless_and_deadlocked_runs(agree):
    def stubborn(node):
        while node.id % 2:
            yield node.wait() if node.input else None
        return node.id

    graph = nx.path_graph(4)
    assert agree(stubborn, graph, inputs=dict.fromkeys(graph, False), max_rounds=600).status == "round-limit"
    assert agree(stubborn, graph, inputs=dict.fromkeys(graph, True)).status == "deadlock"


def test_auto_compiles_large_graphs_and_long_runs_only():
    def counts(node, rounds: int = 1):
        for _ in range(rounds):
            node.broadcast(1)
            yield

    program, small = algorithm()(counts), nx.complete_graph(60)
    assert distsim.run(small, program).engine == "simpy"
    assert distsim.run(LARGE, program).engine == "compiled"
    long = distsim.run(small, program, options={"rounds": 1500})
    assert (long.engine, long.messages) == ("compiled", 1500 * 60 * 59)


def test_a_right_program_is_never_blamed():
    def removes(node):
        waiting = [Secretive(), Secretive()]
        waiting.remove(waiting[1])
        return len(waiting)

    with contextlib.suppress(CompileError):
        assert distsim.run(nx.path_graph(2), algorithm()(removes), engine="compiled").outputs[0] == 1


def test_the_cache_follows_what_only_a_pattern_names(agree, monkeypatch):
    def matches(node):
        match Offer(1):
            case Offer(scaled=value):
                return value

    assert agree(matches).outputs[0] == 2
    monkeypatch.setitem(globals(), "FACTOR", 3)
    assert agree(matches).outputs[0] == 3


class Cell:
    def __init__(self, rest):
        self.rest = rest


def test_a_chain_that_is_too_long_to_follow_is_refused(agree):
    def chains(node):
        chain = None
        for _ in range(node.input):
            chain = Cell(chain)
        yield
        return chain.rest is None

    agree(chains, nx.path_graph(2), inputs={0: 1, 1: 50})
    with pytest.raises(CompileError, match="nested so deep"):
        agree(chains, nx.path_graph(2), inputs={0: 1, 1: 5000})


def test_an_iterator_of_the_wrong_length_fails_or_is_caught_as_in_python(agree):
    def program(node):
        rows = [(1, 2, 3)[: node.input]]
        if node.id:
            first, second = zip(*rows, strict=False)
        try:
            first, second, *_ = zip(*rows, strict=False)
            first, second = rows[0]
        except ValueError:
            return None
        return first + second

    for length in range(4):
        agree(program, nx.empty_graph(1), inputs={0: length})
    for length, words in ((0, r"not enough values to unpack \(expected 2, got 0\)"), (3, "too many values")):
        with pytest.raises(ProgramError, match=f"node 1, round 0: ValueError: {words}"):
            distsim.run(nx.path_graph(2), algorithm()(program), engine="compiled", inputs={0: 2, 1: length})


def test_an_error_that_a_compiled_try_cannot_catch_is_named():
    @algorithm()
    def program(node):
        try:
            return math.log(node.degree)
        except ValueError:
            return 0

    with pytest.raises(CompileError, match=r"line \d+: cannot compile this error inside a `try`: ValueError"):
        distsim.run(nx.empty_graph(1), program, engine="compiled")


class Ratio(NamedTuple):
    above: int
    below: int

    @property
    def whole(self):
        return self.above // self.below


def test_no_other_alternative_is_tried_once_one_has_fitted(agree):
    def program(node):
        match Ratio(2, node.id), node.id:
            case (Ratio(below=0) | Ratio(whole=0), 3):
                return "small"
            case (Ratio(below=0) | Ratio(below=5 | 1) | Ratio(whole=1), 1 | 2):
                return "whole"

    assert list(agree(program, nx.path_graph(5)).outputs.values()) == [None, "whole", "whole", "small", None]


def test_nor_is_one_tried_when_a_later_pattern_of_several_parts_fails(agree):
    def program(node):
        match Ratio(2, node.id), (node.id, 0, 0):
            case (Ratio(below=0) | Ratio(whole=0), (3, 0, 0)):
                return "small"

    assert list(agree(program, nx.path_graph(4)).outputs.values()) == [None, None, None, "small"]


class Parity(type):
    def __instancecheck__(cls, value):
        return value % 2 == 1


class Odd(metaclass=Parity):
    pass


def asks_if_odd(node):
    return isinstance(node.id, (str, float | Odd))


def matches_odd(node):
    match node.id:
        case Odd():
            return True


def names_a_field_twice(node):
    match Ratio(1, 2):
        case Ratio(_, above=1):
            return True


@runtime_checkable
class Chooser(Protocol):
    def choose(self, items): ...


@dataclass
class Rule:
    choose: object


def asks_for_a_protocol(node):
    return isinstance(Rule(min), Chooser)  # the object has the method, and its class has not


@pytest.mark.parametrize("function", [asks_if_odd, matches_odd, names_a_field_twice, asks_for_a_protocol])
def test_a_test_that_a_class_alone_does_not_settle_is_refused(function):
    with pytest.raises(CompileError, match=r"cannot compile (a test for this class|this pattern)"):
        distsim.run(nx.path_graph(2), algorithm()(function), engine="compiled")


def test_what_an_abstract_class_registers_is_noticed(agree):
    class Quantity(ABC):  # noqa: B024
        pass

    class Length(NamedTuple):
        metres: int

    def program(node):
        return (
            isinstance(Length(1), Quantity),
            isinstance(1.5, Quantity),
            isinstance(Length(1), numbers.Number),
        )

    assert agree(program, nx.empty_graph(1)).outputs[0] == (False, False, False)
    numbers.Number.register(Length)
    assert agree(program, nx.empty_graph(1)).outputs[0] == (False, False, True)
    Quantity.register(float)
    assert agree(program, nx.empty_graph(1)).outputs[0] == (False, True, True)
    Quantity.register(Length)
    assert agree(program, nx.empty_graph(1)).outputs[0] == (True, True, True)


@pytest.mark.parametrize("edited", ["(1.0, 0.0)", "(1, -0.0)"])
def test_an_edit_to_an_equal_constant_is_noticed(tmp_path, edited):
    file = tmp_path / "constant.py"
    file.write_text("def program(node):\n    return (1, 0.0)\n")
    program = algorithm()(runpy.run_path(str(file))["program"])
    file.write_text(f"def program(node):\n    return {edited}\n")
    with pytest.raises(CompileError, match="has changed since it was loaded"):
        distsim.run(nx.path_graph(2), program, engine="compiled")

"""Ordinary Python gives the same outputs on both engines. Each function here is a node program."""

import math
from collections import namedtuple
from enum import Enum
from typing import NamedTuple

import networkx as nx
import pytest

PROGRAMS = []
LIMIT = 3
TABLE = [4, 8, 15]
NAMES = {"low": 0, "high": 1}
Pair = namedtuple("Pair", "left right")


class Offer(NamedTuple):
    price: float
    owner: int = -1

    def doubled(self):
        return 2 * self.price

    @property
    def cheap(self):
        return self.price < 0.5


class Mood(Enum):
    CALM = 1
    KEEN = 2


def program(function):
    PROGRAMS.append(function)
    return function


@program
def integer_arithmetic(node):
    a, b = node.randint(-1000, 1000), node.randint(1, 40) * (1 if node.id % 2 else -1)
    k = node.randint(0, 5)
    basic = a + b, a - b, a * b, a // b, a % b, a / b, divmod(a, b), a**k, b**-k, -a, +a, ~a, abs(a)
    bits = a & b, a | b, a ^ b, a << k, a >> k, a >> 70, a.bit_length(), a.bit_count(), pow(a, k, b)
    flags = (a > 0) + (b > 0), (a > 0) & (b > 0), (a > 0) | 2, -(a > 0), abs(a > 0), int(a > b), bool(k)
    wide = node.randint(-(2**63), 2**63 - 1), node.randint(7, 7), math.isqrt(a * a + k), math.gcd(a, b)
    return basic, bits, flags, wide


@program
def float_arithmetic(node):
    x, y, k = node.random() * 20 - 10, node.random() * 4 - 2, node.randint(-3, 3)
    basic = (
        x + y,
        x - k,
        x * y,
        x / y,
        x // y,
        x % y,
        x % 1,
        k % 2.0,
        -x,
        abs(x),
        abs(x) ** y,
        x**k,
        -(0.0 * k),
    )
    whole = (
        int(x),
        round(x),
        round(k + 0.5),
        math.floor(x),
        math.ceil(x),
        math.trunc(x),
        float(k),
        math.floor(k),
    )
    library = (
        math.sqrt(abs(x)),
        math.log(abs(x)),
        math.log(node.n, 2),
        math.log2(node.n),
        math.exp(y),
        math.pi,
    )
    ends = (
        x < math.inf,
        min(x, float("inf")),
        math.isinf(x),
        math.isnan(x),
        k == float(k),
        max(k, x),
        0 < x < 5,
    )
    sums = (
        sum(node.random() for _ in node.ports),
        sum([0.1] * 10),
        math.prod(range(1, 3 + abs(k))),
        sum([k, x, k]),
    )
    return basic, whole, library, ends, sums


@program
def variables_of_several_types(node):
    best, state = None, "undecided"
    for _ in range(4):
        value = node.random() if node.random() < 0.5 else node.randint(0, 1)
        if best is None or value < best:
            best, state = value, "changed"
        elif state == "changed":
            state = "steady"
        yield
    mood = Mood.KEEN if node.id % 2 else Mood.CALM
    yield
    moods = mood, mood is Mood.KEEN, mood == 1, mood.value
    other = node.degree and node.random() or "isolated"  # noqa: RUF021
    return (
        best,
        state,
        moods,
        other,
        type(best) is int,
        isinstance(best, int | str),
        state in ("steady", "gone"),
    )


@program
def lists(node):
    items = [node.randint(0, 9) for _ in range(node.degree + 2)]
    alias = items
    items.append(3)
    items.extend(items)
    yield
    alias.insert(-1, 77)
    alias.insert(100, 78)
    items.remove(3)
    items[0] += items.pop() + items.pop(1)
    del items[-1]
    alias += [1, 2]
    items.reverse()
    yield
    first, *middle, last = items
    slices = items[1:3], items[::-1], items[-2:], items[:100:2], items[5:1:-2], items[:0]
    ordered = sorted(items), sorted(enumerate(items), key=lambda pair: pair[1], reverse=True)
    tests = items.count(3), items.index(2), 5 in items, items == alias[:], items < [5, 5], items is alias
    return first, middle, last, slices, ordered, tests, [0] * 2 + [*items, None], list(reversed(items))


@program
def nested_containers(node):
    log = {port: [] for port in node.ports}
    rows = [[0] * 2] * 2
    for turn in range(4):
        node.broadcast((turn, node.random()))
        yield
        for port, (when, value) in node.received(tuple).items():
            log[port].append({when: value})
        rows[0][turn % 2] += 1
        rows = [rows[1], rows[0]]
    return log, rows


@program
def dicts(node):
    counts = {}
    for _ in range(60):
        key = node.randint(0, 25), node.random() < 0.5
        counts[key] = counts.get(key, 0) + 1
        if node.random() < 0.3:
            counts.pop((node.randint(0, 25), 1), None)
        if node.random() < 0.1:
            yield
    counts.setdefault((0, False), -1)
    last = counts.popitem()
    other = dict.fromkeys(range(3), 0.5) | {"name": None, 1.0: 2}
    del other[0]
    other.update(zip([7, 8], (1, 2), strict=True))
    views = (
        list(counts.values()),
        sorted(counts.keys() & {(1, True), (2, False)}),
        max(counts, key=lambda k: counts[k]),
    )
    return counts, last, other, views, counts == dict(counts.items()), {**other, 1: 1}, len(counts)


@program
def sets_in_pythons_order(node):
    one, other, seen = set(), {node.randint(-50, 500) for _ in range(node.id)}, []
    for _ in range(120):
        key, move = node.randint(-50, 500), node.randint(0, 19)
        if move < 8:
            one.add(key)
        elif move < 10:
            one.discard(key % 40)
        elif move == 10 and one:
            seen.append(one.pop())
        elif move == 11:
            one |= other
        elif move == 12:
            other = one - other
        elif move == 13:
            other = other ^ one
        elif move == 14:
            one -= {item for item in other if item % 3}
        elif move == 15:
            other = (one & other) | set(range(key % 30))
        elif move == 16:
            one.intersection_update(range(key))
        elif move == 17:
            other = one.copy()
            other.update(dict.fromkeys(range(key, key + 20)))
        elif move == 18:
            one ^= other
        else:
            seen.extend(other.difference([1, 2, key]))
            yield
    tests = one <= other, one > other, one == other, one.isdisjoint(other), one.issubset(range(400))
    return list(one), list(other), seen, tests


@program
def sets_of_floats_and_tuples(node):
    floats = {node.random() * 10 ** node.randint(-5, 12) for _ in range(12)} | {1, -1.0}
    pairs = frozenset((node.randint(-9, 9), node.random()) for _ in range(12))
    words = {"a", "b", None}
    return list(floats), list(pairs), "a" in words, node.id in {1, 2, 3}, sorted(words - {None}), floats


@program
def tuples(node):
    offer = Offer(node.random(), owner=node.id)
    node.broadcast(offer if node.id % 3 else Pair((1, "one"), None))
    yield
    offers = node.received(Offer).values()
    best = min(offers, default=Offer(2.0))
    price, owner = best
    fixed = best[0], best[-1], best[:1], best._replace(owner=0), best.doubled(), best.cheap, len(best)
    compared = best == (price, owner), best < offer, (1, 2) < (1, 2, 0), offer != best, (5, 6, 7)[node.id % 3]
    return fixed, compared, list(node.received(Pair).values()), Pair(*best), (*node.ports, 0)[1:], best + best


@program
def messages_of_any_length(node):
    known = {node.id}
    for _ in range(3):
        node.broadcast((node.id, tuple(sorted(known))))
        yield
        kept = node.received(tuple)
        for _, ids in kept.values():
            known.update(ids)
    yield
    yield
    return sorted(known), dict(kept)


def clamp(value, low=0, *, high=LIMIT):
    return max(low, min(value, high))


def total(*values):
    return sum(values)


def exchange(node, value):
    node.broadcast(value)
    yield
    return sum(node.received(int).values())


def odd_ports(node):
    for port in node.ports:
        if port % 2:
            yield port


@program
def helpers_and_stages(node):
    calls = 0

    def noted(value):
        nonlocal calls
        calls += 1
        return value * scale

    scale = clamp(node.id, high=5)
    found = noted(1) + (yield from exchange(node, node.id))
    found += yield from exchange(node, noted(found))
    if (yield from exchange(node, 1)) > 2:
        pair = [found, (yield from exchange(node, 2))]
        found = sum(pair) if node.id % 2 else None
    for port in odd_ports(node):
        node.send(port, port)
        yield
    return found, calls, total(1, 2.5, scale), TABLE[scale % 3], NAMES["high"], list(map(clamp, node.ports))


@program
def control_flow(node):
    trail = []
    for number in range(node.id % 7, -1, -2):
        if number == 3:
            continue
        if number == 4:
            break
        trail.append(number)
    else:
        trail.append("ran out")
    while (left := node.randint(0, 3)) > 0:
        for _ in range(left):
            yield
    else:
        trail.append(None)
    if node.degree:
        late = node.degree
    yield
    pairs = [(a, b) for a in range(3) if a != 1 for b in range(a)]
    firsts = (
        next((port for port in node.ports if port > 1), None),
        next(iter(trail)),
        list(filter(None, trail)),
    )
    return trail, late if node.degree else 0, pairs, firsts, any(trail), all(trail), 4 in range(0, node.id, 2)


@program
def pattern_matching(node):
    node.broadcast([Offer(node.random(), node.id), (node.id, 2), "hello", None, 5][node.id % 5])
    yield
    seen = []
    for message in node.received().values():
        match message:
            case Offer(price, owner=0):
                seen.append(price)
            case Offer(price) if price < 0.5:
                seen.append("cheap")
            case (sender, 2):
                seen.append(sender)
            case "hello" | None:
                seen.append(True)
            case int(number):
                seen.append(-number)
            case _:
                seen.append(message)
    return seen


@program
def views_are_snapshots(node):
    seen = []
    for port in node.ports:
        node.send(port, port)
        if port + 1 in node.ports and node.random() < 0.3:
            seen.append(node.ports)
    yield
    before = node.received(int)
    for port in node.ports:
        seen.append(port)
        node.close(max(port, node.randint(0, len(before) - 1)))
    node.reopen()
    node.keep(port for port in node.ports if port % 3)
    for port, theirs in node.received().items():
        if port < 3:
            node.broadcast(theirs)
            yield
    return seen, dict(before), node.ports, True in before, before.get(99), before == node.received()


@program
def empty_parts_of_a_message(node):
    node.broadcast(((),) * node.id)
    yield
    node.broadcast(("", (), node.ports, tuple(() for _ in node.ports)))
    yield


def close_first(node):
    if node.degree:
        node.close(0)
    return [7, 8]


@program
def a_view_inside_an_iterator(node):
    return list(zip(enumerate(node.ports), close_first(node), strict=False))


@program
def sets_keep_their_order_as_outputs(node):
    left = set(range(40)) - set(range(30 - node.id % 9))
    left.discard(35)
    drawn = [node.randint(0, 999) for _ in range(node.id % 25)]
    thinned = set(drawn)
    thinned -= {number for number in drawn if number % 3}
    return left, thinned, frozenset(drawn), {frozenset((number, 1)) for number in drawn}


@program
def operators_on_keys(node):
    one = dict.fromkeys(node.randint(0, 99) for _ in range(node.id % 30))
    other = {node.randint(0, 99) for _ in range(node.id % 17)}
    keys = one.keys()
    return keys & other, keys | other, keys - other, keys ^ other, other & keys, other - keys, keys <= other


@program
def sets_of_ports_that_get_other_keys(node):
    sets = set(node.ports), set(node.ports), set(node.ports), set(node.ports)
    sets[0].add(None)
    sets[1].add("word")
    sets[2].add(())
    sets[3].add(True)
    found = None in sets[0], "word" in sets[1], () in sets[2], 0 in sets[0]
    return found, len(sets[0]), len(sets[1]), len(sets[2]), sorted(sets[3])


@program
def sleepers_and_alarms(node):
    log = []
    for _ in range(5):
        if node.random() < 0.3:
            node.broadcast(node.round)
        elif node.degree and node.random() < 0.5:
            node.send(node.ports[node.randint(0, node.degree - 1)], node.random())
        if node.degree and node.random() < 0.2:
            node.close(node.ports[0])
        yield node.wait(until=node.round + node.randint(-1, 5000 if node.id == 3 else 9))
        node.start_phase()
        log.append((node.round, dict(node.received()), len(node.received(float))))
    return log


@pytest.mark.parametrize("function", PROGRAMS)
def test_both_engines_agree(agree, function):
    for seed in (0, 1):
        assert agree(function, seed=seed, max_rounds=50_000).status == "ok"


def test_a_sequence_is_repeated_any_number_of_times(agree):
    def program(node):
        times = node.id - 2
        return [1, 2.5, None] * times, (node.id, 7) * times, [1, 2, 3] * -(2**62 + node.id)

    outputs = agree(program, nx.empty_graph(5)).outputs
    assert outputs[0] == outputs[2] == ([], (), [])
    assert outputs[4] == ([1, 2.5, None, 1, 2.5, None], (4, 7, 4, 7), [])

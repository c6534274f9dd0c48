"""No operation grows faster than in CPython. Were one quadratic, this test would run into its time limit."""

from collections import Counter, deque

import networkx as nx
import pytest

import distsim

SQUARES = {number: number * number for number in range(256)}
MANY = 1_000_000


@distsim.algorithm()
def works_hard(node):
    queue, total, log = deque(range(MANY)), 0, []
    while queue:
        total += SQUARES[queue.popleft() % 256]
    edges = len({frozenset((number, number + 1)) for number in range(MANY // 4)})
    for turn in range(MANY // 4):
        node.broadcast(turn)
        yield
        log.append(list(node.received().values()))
    return total, edges, log[-1]


@pytest.mark.slow
def test_queues_tables_frozensets_and_logs_stay_linear():
    result = distsim.run(nx.path_graph(2), works_hard, engine="compiled", max_rounds=MANY)
    total = sum(SQUARES[number % 256] for number in range(MANY))
    assert result.outputs[0] == (total, MANY // 4, [MANY // 4 - 1])


@distsim.algorithm()
def works_at_the_ends(node):
    table, items, queue = dict.fromkeys(range(MANY), 1), list(range(MANY)), deque(range(MANY))
    node.broadcast(tuple(items))
    yield
    total = 0
    for turn in range(MANY):
        table[-1] = turn
        total += next(reversed(table.values()))
        table.popitem()
        total += sum(a * b for a, b in zip((1, 2), table, strict=False))
        items[:1] = [turn]
        queue.remove(turn)
        kept = node.received()[0]
        total += kept[turn]
    yield
    return total, items[:2], len(queue), len(kept)


@pytest.mark.slow
def test_work_at_one_end_of_a_container_does_not_touch_the_rest():
    result = distsim.run(nx.path_graph(2), works_at_the_ends, engine="compiled")
    assert result.outputs[0] == (MANY * (MANY - 1) + 2 * MANY, [MANY - 1, 1], 0, MANY)


@distsim.algorithm()
def has_awkward_keys(node):
    fractions = {number / 2**20 for number in range(MANY)}
    table = {number << 43: number for number in range(MANY)}
    sizes, total = (len(fractions), len(table)), 0
    for number in range(MANY - 1):
        del table[number << 43]
    for number in range(MANY):
        table.clear()
        table[number] = 1
        total += sum(table.values())
    return sizes, total


@pytest.mark.slow
def test_keys_that_differ_in_high_bits_and_cleared_dicts_stay_linear():
    result = distsim.run(nx.empty_graph(1), has_awkward_keys, engine="compiled")
    assert result.outputs[0] == ((MANY, MANY), MANY)


@distsim.algorithm()
def asks_again_and_again(node):
    if node.degree > 1:
        node.close(0)
    elif node.id % 2:
        node.broadcast(1)
    yield
    total = 0
    for turn in range(50 * MANY if node.degree > 1 else 0):
        total += len(node.received()) + node.ports[-1 - turn % 2]
    return total


@pytest.mark.slow
@pytest.mark.timeout(60)  # a scan of all ports takes only minutes
def test_a_hub_counts_its_mail_and_its_open_ports_once():
    result = distsim.run(distsim.generate("star", n=200_001), asks_again_and_again, engine="compiled")
    assert result.outputs[0] == 50 * MANY * 100_000 + 25 * MANY * (199_999 + 199_998)


@distsim.algorithm()
def polls_sleepers(node):
    if node.degree == 1:
        yield node.wait()
        node.broadcast(node.id)
        return None
    total = 0
    for port in node.ports:
        node.send(port, 1)
        yield
        yield
        total += sum(node.received().values())
    return total


@pytest.mark.slow
@pytest.mark.timeout(60)  # a scan of all ports takes only minutes
def test_a_hub_that_stays_awake_among_sleepers_looks_only_where_mail_has_come():
    star = distsim.generate("star", n=300_000)
    result = distsim.run(star, polls_sleepers, engine="compiled", max_rounds=MANY)
    assert result.outputs[0] == sum(range(300_000))


def test_what_a_hub_has_counted_does_not_go_stale(agree):
    def program(node):
        found = []
        for _ in range(4):
            for _ in range(3):
                for _ in range(node.degree // 2):
                    node.close(node.ports[node.randint(0, node.degree - 1)])
                found.append(node.ports[::-1])
                node.reopen()
                for port in range(node.degree // 2):
                    node.close(port)
                found.append(node.ports[::-1])
                node.reopen()
            if node.random() < 0.7:
                node.broadcast(1 if node.random() < 0.5 else None)
            yield
            found.append((len(node.received(int)), len(node.received()), bool(node.received(float))))
        return found

    agree(program, nx.complete_multipartite_graph(1, 32, 64))


def test_the_short_cuts_give_pythons_results(agree):
    def program(node):
        size, found = node.id * 3, []
        drawn = [node.randint(0, 40) for _ in range(size)]
        for items in (drawn, sorted(drawn) + drawn[:3], sorted(drawn)[::-1], list(range(size, 0, -1))):
            found += [sorted(items), sorted(items, key=lambda item: item // 4, reverse=node.id % 2)]
        table = dict.fromkeys(drawn, 0)
        for item in tuple(drawn):
            if table.pop(item, None) is None:
                table[item] = table[item + 50] = 1
                table.popitem()
            drawn[item : item + node.id % 3] = [item]
        node.broadcast((node.id, tuple(drawn[:40])))
        yield
        heard = [node.received()[port][1] for port in [*node.ports, *node.ports]]
        node.broadcast((node.id, tuple(table)))
        yield
        heard += [items for _, items in node.received().values()]
        yield
        return found, list(reversed(table)), drawn, Counter(drawn).most_common(node.id % 7), heard

    agree(program)

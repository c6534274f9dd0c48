"""Places for the nodes of a graph without coordinates: distances on the page follow those in the graph."""

import math

import numpy as np
from numpy.typing import NDArray

from distsim.graphs.draws import Draws
from distsim.graphs.graph import Graph
from distsim.problems.reach import components
from distsim.views.network.spacing import Points

ASPECT = 1.6  # a page's width over its height
_PAIRS = 1_500_000  # distances kept for one component; a larger one is measured from some of its nodes only
_WORK = 100_000_000  # pairs times steps
_SLOTS_AT_ONCE = 3_000_000


def stress_places(graph: Graph) -> Points:
    """Lay out each component alone, with edges of about unit length, and put them on shelves by height."""
    if graph.n == 0:
        return np.zeros((0, 2))
    if graph.n == 2:  # the commonest counterexample lies across the page, though many pairs stand upright
        return np.array([(0, 0), (1.0, 0)])
    draws, component = Draws(0, "layout"), np.unique(components(graph), return_inverse=True)[1]
    groups = np.split(np.argsort(component, kind="stable"), np.cumsum(np.bincount(component))[:-1])
    shapes = [
        _stress_layout(_subgraph(graph, nodes), draws)
        if len(nodes) > 2
        else np.array([(0, 0), (0, 1.0)])[: len(nodes)]
        for nodes in groups
    ]
    # Short distances would squeeze a large component, which needs room for its nodes all the same.
    shapes = [
        shape * max(1, 0.8 * (math.sqrt(len(shape)) - 1) / (np.ptp(shape, axis=0).max() or 1))
        for shape in shapes
    ]
    boxes = np.array([np.ptp(shape, axis=0) + 1 for shape in shapes])
    places = np.empty((graph.n, 2))
    for nodes, shape, corner in zip(groups, shapes, _shelve(boxes), strict=True):
        places[nodes] = shape - shape.min(axis=0) + corner
    width, height = np.ptp(places, axis=0)
    return places * (np.clip(ASPECT * height / (width or 1), 1, ASPECT), 1)


def _subgraph(graph: Graph, nodes: NDArray[np.intp]) -> Graph:
    """Of a whole component, whose nodes are in rising order. Its ports are too, so that they move nothing."""
    rows = [np.searchsorted(nodes, np.sort(graph.neighbors(node))) for node in nodes]
    offsets = np.concatenate([[0], np.cumsum(graph.degrees[nodes])])
    return Graph(offsets, np.concatenate(rows).astype(np.int32), range(len(nodes)))


def _hops_from(graph: Graph, pivots: NDArray[np.intp]) -> NDArray[np.float32]:
    """A row of distances for each pivot, by breadth-first searches that all advance together."""
    hops = np.full(len(pivots) * graph.n, -1, np.float32)
    frontier, depth = np.arange(len(pivots)) * graph.n + pivots, 0  # as indices of `hops`
    while len(frontier):
        hops[frontier], depth = depth, depth + 1
        nodes = frontier % graph.n
        degrees = graph.degrees[nodes]
        slots = np.repeat(graph.offsets[nodes + 1] - np.cumsum(degrees), degrees) + np.arange(degrees.sum())
        reached = np.repeat(frontier - nodes, degrees) + graph.targets[slots]
        fresh = np.sort(reached[hops[reached] < 0])
        frontier = fresh[np.diff(fresh, prepend=-1) > 0]  # each once; np.unique is several times slower
    return hops.reshape(len(pivots), graph.n)


def _shelve(boxes: Points) -> Points:
    """The lower left corner of each box. They fill columns from the top, the widest first."""
    height = max(boxes[:, 1].max(), math.sqrt(boxes.prod(axis=1).sum() / ASPECT))
    corners = np.empty_like(boxes)
    left = right = used = 0.0
    for at in np.argsort(-boxes[:, 0], kind="stable"):
        width, tall = boxes[at]
        if used + tall > height + 1e-9:
            left, used = right, 0.0
        used += tall
        corners[at] = left, -used
        right = max(right, left + width)
    return corners


def _stress_layout(graph: Graph, draws: Draws) -> Points:
    """Stress majorisation (Gansner, Koren and North, 2004), from a start by classical scaling."""
    n, here, there = graph.n, graph.sources(), graph.targets
    pivots = np.sort(draws.sample(n, min(n, max(30, _PAIRS // n))))
    batches = np.array_split(pivots, min(len(pivots), 1 + len(pivots) * len(there) // _SLOTS_AT_ONCE))
    distances = np.ascontiguousarray(np.vstack([_hops_from(graph, batch) for batch in batches]).T)
    places = (_classical_scaling(distances) + 0.6 * draws.uniform(2 * n).reshape(n, 2)).astype(np.float32)

    # Edges are terms of their own, and each pivot stands for its share of the nodes that are further away.
    weights = np.where(distances > 1, n / len(pivots) / np.maximum(distances, 1) ** 2, 0).astype(np.float32)
    reaches = weights * distances
    totals = (weights.sum(axis=1) + np.bincount(here, minlength=n))[:, None]
    for _ in range(min(40 + 4 * n, 300, max(20, _WORK // distances.size))):
        anchors = places[pivots]
        apart = np.square(places[:, :1] - anchors[:, 0]) + np.square(places[:, 1:] - anchors[:, 1])
        pushes = reaches / np.sqrt(apart + np.float32(1e-6))
        wanted = weights @ anchors + pushes.sum(axis=1, keepdims=True) * places - pushes @ anchors
        along = places[here] - places[there]
        pulls = places[there] + along / (np.hypot(*along.T)[:, None] + 1e-6)
        wanted += np.column_stack([np.bincount(here, pull, n) for pull in pulls.T])
        places += 0.9 * (wanted / totals - places)  # a full step can swing to and fro
    return _longest_axis_across(places.astype(np.float64))


def _classical_scaling(distances: NDArray[np.float32]) -> Points:
    """From a few columns of the distance matrix (Brandes and Pich, 2006)."""
    squares = distances[:, :: max(1, distances.shape[1] // 60)].astype(np.float64) ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    vectors, values, _ = np.linalg.svd(squares, full_matrices=False)
    places = vectors[:, :2] * np.sqrt(values[:2])
    return np.asarray(places * distances.max() / (np.ptp(places, axis=0).max() or 1))


def _longest_axis_across(places: Points) -> Points:
    centred = places - places.mean(axis=0)
    return np.asarray(centred @ np.linalg.eigh(centred.T @ centred)[1][:, ::-1])

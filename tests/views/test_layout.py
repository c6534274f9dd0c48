"""No node covers another, and no edge touches a node at which it does not end."""

import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist, squareform

import distsim
from distsim.graphs.build import as_graph
from distsim.graphs.generate import FAMILIES
from distsim.views.network import looks
from distsim.views.network.layout import layout

LOOKS = [look for look in vars(looks).values() if isinstance(look, looks.Look)]
LOOKS += [looks.valued_look("", number) for number in range(7)]
REACH = max(look.scale * np.hypot(*corner) for look in LOOKS for corner in look.corners)  # in radii
BOLD = 0.2  # half the width of the boldest line, in radii


def assert_clear(graph, least_radius=0.0):
    """On a slide, and on a narrow page."""
    laid = layout(graph)
    for page in (laid.fitted((0, 0), (1120, 480)), laid.fitted((0, 0), (480, 460))):
        assert pdist(page.places).min() > 2 * REACH * page.radius
        for node in range(graph.n):
            for port, other in enumerate(graph.neighbors(node)):
                route = page.route(graph.offsets[node] + port)
                assert np.allclose(route[[0, -1]], page.places[[node, other]])
                if node < other and graph.n > 2:
                    dots = np.linspace(route[:-1], route[1:], 400 // len(route)).reshape(-1, 2)
                    thirds = np.delete(page.places, [node, other], axis=0)
                    assert cdist(dots, thirds).min() > (REACH + BOLD) * page.radius
    assert laid.fitted((0, 0), (1120, 480)).radius >= least_radius


def generated(family, n, seed=0):
    made = distsim.generate(family, n=n, seed=seed)
    return getattr(made, "incidence_graph", made)


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    "n", [16, pytest.param(33, marks=pytest.mark.slow), pytest.param(60, marks=pytest.mark.slow)]
)
def test_every_family_is_clear_and_its_labels_legible(family, n):
    assert_clear(generated(family, n), least_radius=4 if family == "hypergraph" else 6.5)


@pytest.mark.parametrize("seed", range(3))
def test_sparse_graphs_are_clear(seed):
    assert_clear(distsim.generate("gnp", n=32, degree=4, seed=seed), least_radius=10)


def test_coordinates_that_coincide_or_lie_on_a_line_are_cleared():
    graph = nx.complete_graph(6)
    nx.set_node_attributes(graph, {node: (node // 2, 0) for node in graph}, "pos")
    assert_clear(as_graph(graph), least_radius=6.5)


def test_a_grid_keeps_its_coordinates_and_straight_edges():
    grid = distsim.generate("grid", n=20)
    laid = layout(grid)
    assert laid.bends == {}
    assert pdist(laid.places) / pdist(grid.positions) == pytest.approx(
        pdist(laid.places)[0] / pdist(grid.positions)[0]
    )


def test_distances_on_the_page_follow_those_in_the_graph():
    network = nx.convert_node_labels_to_integers(nx.grid_2d_graph(6, 9))
    hops = squareform(nx.floyd_warshall_numpy(network))
    assert np.corrcoef(hops, pdist(layout(as_graph(network)).places))[0, 1] > 0.95


def test_components_are_clear_of_each_other():
    parts = [nx.star_graph(9), nx.complete_graph(5), nx.path_graph(2), nx.empty_graph(6), nx.cycle_graph(3)]
    assert_clear(as_graph(nx.disjoint_union_all(parts)), least_radius=10)


def test_a_page_needs_neither_scipy_nor_matplotlib():
    script = """
import sys
sys.modules.update(scipy=None, matplotlib=None)
import distsim
print(distsim.replay(distsim.generate("gnm", n=12, m=20), "luby")._repr_html_()[:7])
"""
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "<iframe\n"
    )


def test_a_single_edge_lies_across_the_page():
    width, height = layout(distsim.generate("path", n=2)).size
    assert width > 1 > 1000 * height

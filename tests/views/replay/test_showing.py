"""Variables, broadcasts and an adversary's choices, on slides and in the page."""

import re
from html import unescape

import networkx as nx
import pytest
from PIL import Image

import distsim
from distsim import algorithm
from distsim.cli.main import exit_status
from tests.views import programs

GRAPH = distsim.generate("gnm", n=12, m=18, seed=1)
WRITTEN = """() => {
    const [texts, prototype] = [[], CanvasRenderingContext2D.prototype];
    const write = prototype.fillText;
    prototype.fillText = function (text, ...rest) { texts.push(text); write.call(this, text, ...rest); };
    player.stage.drawn = null;
    player.stage.draw();
    prototype.fillText = write;
    return texts;
}"""


@pytest.fixture(params=["slide", "page"])
def written(request, tmp_path):
    """The texts in a round's picture."""

    def on_slide(replay, round_):
        (file,) = replay.save(tmp_path / "run.svg", rounds=[round_])
        return list(map(unescape, re.findall("<!-- (.*) -->", file.read_text("utf-8"))))

    def in_page(replay, round_):
        page = request.getfixturevalue("show")(replay)
        page.evaluate(f"player.seek({round_})")
        return page.evaluate(WRITTEN)

    return on_slide if request.param == "slide" else in_page


@algorithm()
def tosses(node):
    for step in range(2):  # noqa: B007
        heads = node.id % 3 == 0  # noqa: F841
        node.broadcast(f"from {node.id}")
        yield


@pytest.mark.parametrize(
    ("program", "variable"),
    [
        ("luby", "marked"),
        ("fast-mis-v2", "mine"),
        ("slow-mis", "larger"),
        (tosses, "heads"),
        (programs.relax, "distance"),
    ],
)
def test_a_telling_variable_is_shown_unasked(program, variable):
    for seed in range(3):
        assert distsim.replay(GRAPH, program, seed=seed)._scene.shown == variable


def test_a_chosen_variable_labels_all_nodes_and_a_broadcast_stands_once(written):
    texts = written(distsim.replay(GRAPH, tosses, show="heads"), 0)
    assert (texts.count("True"), texts.count("False")) == (4, 8)
    assert all(texts.count(f"from {node}") == bool(GRAPH.degrees[node]) for node in range(12))
    assert written(distsim.replay(GRAPH, tosses, show="heads"), 2).count("True") == 4
    assert "True" not in written(distsim.replay(GRAPH, tosses), 2)
    assert "True" not in written(distsim.replay(GRAPH, tosses, show="none"), 0)


def test_a_port_is_not_shown_unasked():
    assert distsim.replay("cycle:n=5", "lcr")._scene.shown is None


def test_a_text_that_is_shown_and_broadcast_stands_once(written):
    @algorithm()
    def greets(node):
        word = f"from {node.id}"
        node.broadcast(word)
        yield

    texts = written(distsim.replay(nx.cycle_graph(3), greets, show="word"), 0)
    assert [text for text in texts if "from 1" in text and "=" not in text] == ["from 1"]


def test_a_viewer_chooses_the_variable(show):
    page = show(distsim.replay(GRAPH, tosses))
    page.select_option("#variable", "step")
    page.keyboard.press("End")
    assert page.evaluate(WRITTEN).count("1") == 12 + 1
    assert page.inner_text("#scale").split() == ["0", "1"]


def test_ids_and_weights_are_written_exactly(written):
    graph = nx.Graph([("a", "b", {"weight": 7.25})])
    ids = {"a": 2**60 + 1, "b": 2**60 + 2}
    texts = written(distsim.replay(graph, programs.relax, ids=ids), 0)
    assert {"a", "b", f"ID {2**60 + 1}", f"ID {2**60 + 2}", "7.25"} <= set(texts)


@algorithm()
def tells(node):
    mine = node.input
    node.broadcast(mine)
    yield


@pytest.mark.parametrize(
    ("values", "labels"),
    [
        ([0.51231, 0.51244, 0.9, 0.7], ["0.5123", "0.5124", "0.9000", "0.7000"]),
        ([0.51231, 0.9, 0.51234, 0.7], ["0.51231", "0.90000", "0.51234", "0.70000"]),  # node 1 hears both
        ([0.51231, 0.9, 0.7, 0.51234], ["0.512", "0.900", "0.700", "0.512"]),  # nobody does
        ([0.1 + 0.2, 0.3, 0.9, 0.06250001], ["0.300", "0.300", "0.900", "0.063"]),
        ([1234.51, 1234.52, 2.0, 3.5], ["1234.51", "1234.52", "3.5"]),
    ],
)
def test_close_values_of_rivals_do_not_look_tied(written, values, labels):
    for show in ("mine", "none"):  # as a variable, and as a message
        texts = written(distsim.replay("path:n=4", tells, inputs=dict(enumerate(values)), show=show), 0)
        assert set(labels) <= set(texts)


def test_close_weights_and_distances_do_not_look_tied(written):
    graph = nx.Graph([(0, 1, {"weight": 2.0001}), (0, 2, {"weight": 2.0002})])
    replay = distsim.replay(graph, "bellman-ford")
    assert {"2.0001", "2.0002", "d = 2.0001", "d = 2.0002"} <= set(written(replay, 2))


def test_an_anonymous_node_has_no_id(written):
    texts = written(distsim.replay(GRAPH, "fast-mis-v2", ids="sparse", ports="random"), 0)
    assert not any(text.startswith("ID") for text in texts)


def test_a_partial_crash_and_a_traitor(written):
    faults = {"crash": {0: distsim.Crash(0, reaches=[2])}, "traitors": {3: "two-faced"}}
    result = distsim.run(nx.complete_graph(5), programs.smallest, inputs=dict.fromkeys(range(5), 1), **faults)
    replay = distsim.replay(result)
    assert {"input 1 · reaches 2", "two-faced"} <= set(written(replay, 0))
    stills = list(replay._scene.stills())
    assert (sum(s.messages for s in stills), sum(s.lost for s in stills)) == (result.messages, result.lost)
    assert stills[0].snapshots[0].lost == (0, 2, 3)
    assert "went differently" not in replay._repr_html_()
    assert "_with_two_faces" not in replay._repr_html_()


def test_a_colour_is_not_run_together_with_its_count(show):
    page = show(distsim.replay(nx.path_graph(2), "coloring"))
    page.keyboard.press("End")
    assert "colour 0 (1 node)" in " ".join(page.inner_text("#legend").split())


def test_a_png_is_numbered_and_replaced_like_an_svg(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = [
        "replay",
        "-a",
        "luby",
        "-g",
        "path:n=3",
        "--rounds",
        "0",
        "--show",
        "marked",
        "--out",
        "run.png",
    ]
    assert (exit_status(words), exit_status(words)) == (0, 0)
    with Image.open("run-0.png") as picture:
        assert picture.size == (1920, 1080)
    Image.new("RGB", (1, 1)).save("run-0.png")
    assert exit_status(words) == 2


def test_a_spanning_tree_is_seen_to_grow():
    scene = distsim.replay("grid:n=9", "boruvka")._scene
    halves = [
        sum(len(scene.states.of(each).chosen) for each in still.snapshots.values())
        for still in scene.stills()
    ]
    assert halves == sorted(halves)
    assert (halves[0], halves[-1], scene.shown) == (0, 16, "fragment")
    assert len(set(halves)) > 2

"""The disk cache and Ctrl-C, as separate processes meet them."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

PROGRAM = """
from typing import NamedTuple
import helper
from distsim import algorithm

class Answer(NamedTuple):
    value: int

@algorithm()
def answer(node):
    yield
    return Answer(helper.scaled(node.id) + {offset})
"""
HELPER = "FACTOR = {factor}\n\ndef scaled(value):\n    return value {sign} FACTOR\n"
RUN = """
import sys, distsim, program
result = distsim.run(distsim.generate("path", n=4), program.answer, engine="compiled")
assert type(result.outputs[3]) is program.Answer and "numba" not in sys.modules
compiled = "distsim.compiler.front.program" in sys.modules
print(result.outputs[3].value, "compiled" if compiled else "loaded")
"""


def write(folder, offset=0, factor=2, sign="*"):
    (folder / "program.py").write_text(PROGRAM.format(offset=offset))
    (folder / "helper.py").write_text(HELPER.format(factor=factor, sign=sign))


def start(folder, script=RUN, cache="cache"):
    path = os.pathsep.join([str(folder), str(Path(__file__).parents[2])])
    settings = {**os.environ, "DISTSIM_CACHE": str(folder / cache), "PYTHONPATH": path}
    command = [sys.executable, "-B", "-c", script]
    return subprocess.Popen(command, env=settings, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def said(process):
    output, errors = process.communicate(timeout=200)
    assert process.returncode == 0, errors
    return output.strip()


@pytest.mark.slow
def test_a_second_process_compiles_nothing_until_something_changes(tmp_path):
    write(tmp_path)
    assert {said(process).split()[0] for process in [start(tmp_path), start(tmp_path)]} == {"6"}
    assert said(start(tmp_path)) == "6 loaded"
    write(tmp_path, factor=5)
    assert said(start(tmp_path)) == "15 compiled"
    write(tmp_path, factor=5, sign="+")
    assert said(start(tmp_path)) == "8 compiled"
    write(tmp_path, offset=1)
    assert said(start(tmp_path)) == "7 compiled"
    another_release = "import distsim.support.version as version; version.VERSION = '99'\n"
    assert said(start(tmp_path, another_release + RUN)) == "7 compiled"
    for file in (tmp_path / "cache").iterdir():
        file.write_bytes(file.read_bytes()[:-10])
    assert said(start(tmp_path)) == "7 compiled"


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path):
    write(tmp_path)
    assert said(start(tmp_path, cache="program.py/inside-a-file")) == "6 compiled"


ENDLESS = """
import distsim

@distsim.algorithm()
def endless(node):
    while node.input:
        if node.id >= 0 and node.input == 1:
            yield
        elif node.input == 3:
            return max(node.random() for _ in range(10**15))
"""


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("mode", [1, 2, 3], ids=["rounds", "a loop without yield", "a huge range"])
@pytest.mark.slow
def test_ctrl_c_stops_a_compiled_run(tmp_path, mode):
    (tmp_path / "endless.py").write_text(ENDLESS)
    script = f"""
import signal, threading, time, distsim, endless
signal.signal(signal.SIGINT, signal.default_int_handler)
graph = distsim.generate("path", n=20_000)
def run(mode):
    inputs = dict.fromkeys(range(20_000), mode)
    distsim.run(graph, endless.endless, engine="compiled", inputs=inputs, max_rounds=10**9)
run(0)
def announce(since):
    while time.process_time() < since + 0.5:
        time.sleep(0.05)
    print("running", flush=True)
threading.Thread(target=announce, args=[time.process_time()]).start()
try:
    run({mode})
except KeyboardInterrupt as interrupt:
    print("stopped", interrupt)
"""
    with start(tmp_path, script) as process:
        try:
            assert process.stdout.readline() == "running\n"
            process.send_signal(signal.SIGINT)
            stopped = said(process)
            assert stopped.startswith("stopped")
            if mode > 1:
                assert f"endless.py, line {6 if mode == 2 else 10}, node 0, round 0: interrupted" in stopped
        finally:
            process.kill()


@pytest.mark.parametrize("edited", ["program.py", "helper.py"])
def test_an_edit_during_one_run_does_not_spoil_the_next(tmp_path, edited):
    write(tmp_path)
    edit = f"import program; open({str(tmp_path / edited)!r}, 'w').close()\n"
    assert "has changed since it was loaded" in start(tmp_path, edit + RUN).communicate(timeout=200)[1]
    write(tmp_path)
    assert said(start(tmp_path)) == "6 compiled"

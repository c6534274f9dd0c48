"""Room on Python's stack for a pass, as inlining nests deeply."""

import sys
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")


def with_deep_stack(work: Callable[[], Result]) -> Result:
    depth = sys.getrecursionlimit()
    sys.setrecursionlimit(max(depth, 20_000))
    try:
        return work()
    finally:
        sys.setrecursionlimit(depth)


# CPython maps memory for its frames in small chunks, and unmaps one whenever the stack falls below it. That
# took a sixth of a pass. For a frame of this size it maps twice as much, and the other half holds the pass.
with_deep_stack.__code__ = with_deep_stack.__code__.replace(co_stacksize=2**17)

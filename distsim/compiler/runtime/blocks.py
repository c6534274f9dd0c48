"""Blocks of memory. Each thread cuts small ones from chunks of its own, and keeps the freed ones by size."""

from distsim.compiler.runtime.machine import machine, routine
from distsim.compiler.runtime.state import CHUNK, worker

WRAPS = True
GRAIN = 16  # every size is a multiple
LARGEST_SMALL = 4096
FREE_LISTS = LARGEST_SMALL // GRAIN + 1
SMALLEST_CHUNK, LARGEST_CHUNK, HUGE_PAGE = 1 << 16, 1 << 26, 1 << 21
MOST_IN_A_STEP = 1 << 31  # bytes


@routine(0)
def take(size: int) -> int:
    worker.allocated += size
    if size > LARGEST_SMALL:
        worker.has_large_blocks = 1
        return from_system(size)
    block = machine.word(worker.free_lists, size >> 4)
    if block:
        machine.set_word(worker.free_lists, size >> 4, machine.link(block))
        return block
    if worker.unused + size > worker.unused_end:
        add_chunk()
    block = worker.unused
    worker.unused = block + size
    return block


def give_back(block: int, size: int) -> None:
    if size > LARGEST_SMALL:
        machine.free(block)
    elif size:
        machine.set_link(block, machine.word(worker.free_lists, size >> 4))
        machine.set_word(worker.free_lists, size >> 4, block)


@routine(0, apart=True)
def from_system(size: int) -> int:
    if worker.allocated > MOST_IN_A_STEP:
        machine.stop("a node allocates more than 2 GB between two yields")
    block = machine.malloc(size + CHUNK)  # `bytes_equal` may read past the end
    if not block:
        machine.stop("memory has run out")
    return block


@routine(0, apart=True)
def add_chunk() -> None:
    size = min(max(4 * worker.chunk_bytes, SMALLEST_CHUNK), LARGEST_CHUNK)
    chunk = from_system(size)
    if size > HUGE_PAGE:
        machine.want_huge_pages(chunk + HUGE_PAGE - 1 & -HUGE_PAGE, size - HUGE_PAGE)
    machine.set_link(chunk, worker.chunks)
    worker.chunks, worker.chunk_bytes = chunk, size
    worker.unused, worker.unused_end = chunk + 64 & -64, chunk + size


def free_chunks() -> None:
    while worker.chunks:
        chunk = worker.chunks
        worker.chunks = machine.link(chunk)
        machine.free(chunk)

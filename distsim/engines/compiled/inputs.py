"""The nodes' inputs: which forms they have, and their words for compiled code."""

from collections import defaultdict
from collections.abc import Sequence
from enum import Enum
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from distsim.compiler.front.types import (
    NONE,
    Heap,
    Record,
    Scalar,
    Static,
    Type,
    Union,
    members,
    shape,
    width,
)
from distsim.compiler.product import Product
from distsim.compiler.refusal import Unsupported
from distsim.compiler.runtime import heap
from distsim.compiler.variant import Form, Forms
from distsim.problems.instance import Values

MOST_FORMS, MOST_DEPTH = 32, 8
LONGEST_RECORD = 8  # items; longer plain tuples are stored like those of varying length
NUMBERS = {"b": bool, "i": int, "f": float}
NOTHING = Form("constant", None)


def forms_of_inputs(inputs: Values | None) -> Forms:
    if inputs is None or not len(inputs):
        return (NOTHING,)
    if inputs.dtype.kind in NUMBERS:
        number = Form("number", NUMBERS[inputs.dtype.kind])
        return (number, NOTHING) if np.ma.isMaskedArray(inputs) else (number,)
    try:
        return _forms(inputs.tolist(), MOST_DEPTH)
    except Unsupported:
        return ()  # which matters only to a program that reads them


def _forms(values: Sequence[Any], depth: int) -> Forms:
    groups, found = _groups(values), []
    if len(groups) > MOST_FORMS or not depth:
        raise Unsupported
    for form in sorted(groups, key=repr):
        group = [values[at] for at in groups[form]]
        if form.subject is int and not -(2**63) <= min(group) <= max(group) < 2**63:
            raise Unsupported
        found.append(form._replace(inner=tuple(_forms(part, depth - 1) for part in _inside(form, group))))
    return tuple(found)


def _groups(values: Sequence[Any]) -> dict[Form, list[int]]:
    """The positions of the values of each form, whatever lies inside them."""
    by_class, groups = defaultdict(list), {}
    for at, value in enumerate(values):
        is_constant = value is None or type(value) is str or type(value).__bases__ == (Enum,)
        by_class[(value,) if is_constant else type(value)].append(at)
    for cls, positions in by_class.items():
        if not isinstance(cls, type):
            groups[Form("constant", *cls)] = positions
        elif cls in NUMBERS.values():
            groups[Form("number", cls)] = positions
        elif cls in (tuple, list):
            lengths = {len(values[at]) for at in positions}
            is_fixed = cls is tuple and len(lengths) == 1 and max(lengths) <= LONGEST_RECORD
            groups[Form("record" if is_fixed else "sequence", cls)] = positions
        elif issubclass(cls, tuple) and hasattr(cls, "_fields"):
            groups[Form("record", cls)] = positions
        else:
            raise Unsupported
    return groups


def _inside(form: Form, group: list[Any]) -> list[Sequence[Any]]:
    """The values of each field of records, or all items of sequences."""
    if form.sort == "record":
        return list(zip(*group, strict=True))
    return [list(chain.from_iterable(group))] if form.sort == "sequence" else []


class EncodedInputs:
    """`words` has a row for each node. The containers that it points to live as long as this object."""

    def __init__(self, product: Product, inputs: Values) -> None:
        self.product = product
        self.blocks: list[NDArray[np.int64]] = []
        if inputs.dtype.kind not in NUMBERS:
            self.words = self._rows(product.input, inputs.tolist())
            return
        number = Scalar(NUMBERS[inputs.dtype.kind])
        self.words = _numbers(number, np.asarray(inputs))
        if isinstance(product.input, Union):
            tags = np.where(np.ma.getmaskarray(inputs), product.tags[NONE.type], product.tags[number])
            self.words = np.column_stack([tags, self.words])

    def _rows(self, kind: Type | None, values: Sequence[Any]) -> NDArray[np.int64]:
        """The type may be wider than the values need, as where the program mixes them with its own."""
        rows = np.zeros((len(values), width(kind)), np.int64)
        by_shape = {shape(member): member for member in members(kind)}
        for form, positions in _groups(values).items():
            group = [values[at] for at in positions]
            inside = _inside(form, group)
            if form.sort == "record":
                member = by_shape[form.subject, len(inside)]
                assert isinstance(member, Record)
                columns = list(map(self._rows, member.items, inside))
            elif form.sort == "sequence":
                member = by_shape[form.subject]
                assert isinstance(member, Heap)
                columns = [self._addresses(member, group, inside[0])]
            elif form.sort == "number":
                member = Scalar(form.subject)
                columns = [_numbers(member, group)]
            else:
                member, columns = Static(form.subject), []
            if isinstance(kind, Union):
                columns.insert(0, np.full((len(group), 1), self.product.tags[member]))
            if columns:
                words = np.hstack(columns)
                rows[positions, : words.shape[1]] = words
        return rows

    def _addresses(self, kind: Heap, sequences: list[Any], items: Sequence[Any]) -> NDArray[np.int64]:
        data = self._rows(self.product.items.get((kind.site, 0)), items)
        sizes = np.fromiter(map(len, sequences), np.int64, len(sequences))
        headers = np.zeros((len(sizes), heap.LIST_HEADER_BYTES // 8), np.int64)
        headers[:, heap.FLAGS] = heap.SHARED
        headers[:, heap.SIZE] = headers[:, heap.CAPACITY] = sizes
        headers[:, heap.DATA] = data.ctypes.data + 8 * data.shape[1] * (np.cumsum(sizes) - sizes)
        self.blocks += [data, headers]
        return headers.ctypes.data + heap.LIST_HEADER_BYTES * np.arange(len(sizes), dtype=np.int64)[:, None]


def _numbers(kind: Scalar, numbers: Any) -> NDArray[np.int64]:
    return np.asarray(numbers, np.float64 if kind.cls is float else np.int64).view(np.int64)[:, None]

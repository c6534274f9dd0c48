"""The `match` statement."""

import ast
from collections.abc import Sequence

from distsim.compiler.front import classes, constants, expressions, members, names, operators, statements
from distsim.compiler.front.emitter import Emitter
from distsim.compiler.front.types import Scalar, Static, Value, boolean, integer
from distsim.compiler.refusal import Unsupported

Captures = list[tuple[str, Value]]
Tests = Sequence[tuple[ast.pattern, Value]]


def match(em: Emitter, subject: Value, cases: Sequence[ast.match_case]) -> None:
    if not cases:
        return
    case = cases[0]
    fits = operators.compare(em, ast.Eq, _unmet(em, [(case.pattern, subject)], []), integer(0))
    if case.guard is not None:
        guard = case.guard
        fits = em.branch(fits.word, lambda: boolean(expressions.condition(em, guard)), lambda: boolean(False))
    em.branch(fits.word, lambda: statements.execute_all(em, case.body), lambda: match(em, subject, cases[1:]))


def _unmet(em: Emitter, tests: Tests, captures: Captures) -> Value:
    """How many tests are left when one fails, counting that one. Names are bound only if none does."""
    if not tests:
        for name, value in captures:
            names.assign(em, name, value)
        return integer(0)
    (pattern, value), *rest = tests
    failed = integer(len(tests))
    if isinstance(pattern, ast.MatchAs):
        inner = [(pattern.pattern, value)] if pattern.pattern else []
        return _unmet(em, inner + rest, captures + ([(pattern.name, value)] if pattern.name else []))
    if isinstance(pattern, ast.MatchOr):
        first = _unmet(em, [(pattern.patterns[0], value), *rest], captures)
        if len(pattern.patterns) == 1:
            return first
        others = [(ast.MatchOr(pattern.patterns[1:]), value), *rest]
        misfits = operators.compare(em, ast.Gt, first, integer(len(rest)))  # and not a later test
        return em.branch(misfits.word, lambda: _unmet(em, others, captures), lambda: first)
    if isinstance(pattern, ast.MatchValue | ast.MatchSingleton):
        if isinstance(pattern, ast.MatchValue):
            same = operators.compare(em, ast.Eq, value, expressions.evaluate(em, pattern.value))
        else:
            same = operators.compare(em, ast.Is, value, constants.constant(em, pattern.value))
        return em.branch(same.word, lambda: _unmet(em, rest, captures), lambda: failed)

    def inside(one: Value) -> Value:
        inner = _parts(em, pattern, one)
        if inner is None:
            return failed
        left = _unmet(em, [*inner, *rest], captures)
        in_a_part = operators.compare(em, ast.Gt, left, failed)  # all the parts count as one test
        return em.branch(in_a_part.word, lambda: failed, lambda: left)

    return em.dispatch(value, inside)


def _parts(em: Emitter, pattern: ast.pattern, value: Value) -> Tests | None:
    if not value.is_tuple and not isinstance(value.type, Scalar | Static):
        raise Unsupported("a pattern for a container")
    if isinstance(pattern, ast.MatchSequence) and not any(
        isinstance(part, ast.MatchStar) for part in pattern.patterns
    ):
        fits = value.is_tuple and len(value.items()) == len(pattern.patterns)
        return list(zip(pattern.patterns, value.items(), strict=True)) if fits else None
    if not isinstance(pattern, ast.MatchClass):
        raise Unsupported("this pattern")
    cls = constants.static(expressions.evaluate(em, pattern.cls))
    if not isinstance(cls, type):
        raise Unsupported("this pattern")
    if not classes.is_among(value.cls, cls):
        return None
    positional = (
        value.items() if constants.is_named_tuple(cls) else [value] * (cls in (bool, int, float, str, tuple))
    )
    reordered = getattr(cls, "__match_args__", ()) != getattr(cls, "_fields", ())
    known = all(hasattr(value.cls, name) for name in pattern.kwd_attrs)
    repeated = set(getattr(cls, "_fields", ())[: len(pattern.patterns)]) & set(pattern.kwd_attrs)
    if len(pattern.patterns) > len(positional) or reordered or repeated or not known:
        raise Unsupported("this pattern")
    named = [members.attribute(em, value, name) for name in pattern.kwd_attrs]
    return [*zip(pattern.patterns, positional, strict=False), *zip(pattern.kwd_patterns, named, strict=True)]

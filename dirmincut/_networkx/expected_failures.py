"""The tests of NetworkX that a right answer from this backend does not pass."""

from collections.abc import Iterable
from typing import Any

# By file and test name.
_REASONS: dict[tuple[str, str], str] = {}


def on_start_tests(items: Iterable[Any]) -> None:
    """NetworkX calls this with the tests that it has collected."""
    import pytest

    for item in items:
        reason = _REASONS.get((item.path.name, item.name))
        if reason is not None:
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))

"""The tests of NetworkX that a right answer from this backend does not pass."""

from collections.abc import Iterable
from typing import Any

_TIE = "the test harness demands NetworkX's own choice among equally light arborescences"
# By file and test name.
_REASONS = {
    ("test_branchings.py", "test_mst"): f"every root is as good; {_TIE}",
    ("test_branchings.py", "test_mixed_nodetypes"): f"every root is as good; {_TIE}",
    ("test_branchings.py", "test_branchings_with_default_weights"): f"all weights are 1; {_TIE}",
}


def on_start_tests(items: Iterable[Any]) -> None:
    """NetworkX calls this with the tests that it has collected."""
    import pytest

    for item in items:
        reason = _REASONS.get((item.path.name, item.name))
        if reason is not None:
            item.add_marker(pytest.mark.xfail(reason=reason, raises=AssertionError))

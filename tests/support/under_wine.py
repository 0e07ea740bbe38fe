"""A plugin for `.ci/platform windows`. Any process pool hangs under Wine 8, so its tests skip."""

from concurrent.futures import ProcessPoolExecutor

import pytest


@pytest.fixture(autouse=True)
def _skip_at_a_process_pool(monkeypatch):
    monkeypatch.setattr(ProcessPoolExecutor, "__init__", lambda *_, **__: pytest.skip("Wine"))

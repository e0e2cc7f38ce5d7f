import signal

import pytest


@pytest.fixture
def ctrl_c():
    """Return a function that presses Ctrl-C the first time that it is called."""
    # A job in the background starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    presses = [signal.SIGINT]
    yield lambda *_: signal.raise_signal(presses.pop()) if presses else None
    signal.signal(signal.SIGINT, before)

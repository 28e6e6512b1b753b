"""Playwright's `expect`, without its description of the whole page each time that it looks in vain.

That is meant for the report of a failure, and is costly on a page of Streamlit's size.
"""

from functools import partial

from playwright import sync_api

_TIMEOUT = 30_000
_ELEMENT_MAY_BE_ABSENT = ("not_", "to_be_hidden", "to_have_count")


class _Expectation:
    def __init__(self, locator):
        self._locator = locator

    def __getattr__(self, name):
        return partial(self._check, name)

    def _check(self, name, *values, timeout=_TIMEOUT, **options):
        __tracebackhide__ = True
        if not (name.startswith(_ELEMENT_MAY_BE_ABSENT) or list in map(type, values)):
            state = "visible" if name == "to_be_visible" and not options else "attached"
            try:
                self._locator.wait_for(state=state, timeout=timeout)
            except sync_api.TimeoutError:
                timeout = min(timeout, 1000)  # the assertion below gives the report
            else:
                if name == f"to_be_{state}" and not options:
                    return
        getattr(sync_api.expect(self._locator), name)(*values, timeout=timeout, **options)


def expect(locator):
    return _Expectation(locator)

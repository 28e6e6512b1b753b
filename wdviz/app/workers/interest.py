"""Whether anyone still waits for a job."""

from __future__ import annotations

from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from wdviz.app.session.workspace import workspace


class Interest:
    """It lasts while the page is connected, and shows what it did when it last asked.

    The page's polling would be no guide: a browser slows or stops it in a background tab.
    """

    def __init__(self) -> None:
        context = get_script_run_ctx()
        self._session = context.session_id if context else ""
        self._work = workspace()
        self._asked_at: object = None
        self.renew()

    def renew(self) -> None:
        self._asked_at = self._place()

    def withdraw(self) -> None:
        self._asked_at = None

    def lasts(self) -> bool:
        """Any thread may ask."""
        connected = not runtime.exists() or runtime.get_instance().is_active_session(self._session)
        return connected and self._asked_at == self._place()

    def _place(self) -> object:
        # To compare two large graphs would take a good part of a second.
        return self._work.view, id(self._work.instance), self._work.settings

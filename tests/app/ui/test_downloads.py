from types import SimpleNamespace

import pytest
from streamlit.runtime.media_file_manager import MediaFileManager
from streamlit.runtime.media_file_storage import MediaFileStorageError
from streamlit.runtime.memory_media_file_storage import MemoryMediaFileStorage

from wdviz.app.ui.downloads import MOST_HELD, held


def test_the_latest_files_outlast_reruns_and_older_ones_go(monkeypatch):
    storage = MemoryMediaFileStorage("/media")
    files = MediaFileManager(storage)
    server = SimpleNamespace(media_file_mgr=files)
    monkeypatch.setattr("streamlit.runtime.get_instance", lambda: server)

    def click(data):
        button = files.add_deferred(
            lambda: held(data, "a.csv", "text/csv"), "text/csv", "", "a.csv"
        )
        return files.execute_deferred(button).removeprefix("/media/")

    made = [click(b"%d" % number) for number in range(MOST_HELD + 1)]
    for _ in range(3):
        files.remove_orphaned_files()
    assert storage.get_file(made[1]).content == b"1"
    with pytest.raises(MediaFileStorageError):
        storage.get_file(made[0])

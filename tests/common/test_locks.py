import errno
import fcntl

import pytest

from hacklab.common.errors import HacklabError
from hacklab.common.locks import Lock
from hacklab.results.store.store import Store


@pytest.mark.parametrize("refusal", [errno.ENOLCK, errno.ENOSYS])
def test_a_file_system_without_locks_is_named_and_still_excludes(
    refusal, tmp_path, monkeypatch, caplog
):
    def flock(*_):
        raise OSError(refusal, "refused")

    monkeypatch.setattr(fcntl, "flock", flock)
    first, second = Lock(tmp_path / "lock"), Lock(tmp_path / "lock")
    with first.held(), first.held(), pytest.raises(TimeoutError), second.held(timeout=0):
        pytest.fail("two held the lock")
    with second.held(timeout=0):
        assert caplog.text.count(f"{tmp_path} is on a file system without locks") == 1


def test_results_are_not_stored_where_there_are_no_locks(tmp_path, monkeypatch):
    def lockf(*_):
        raise OSError(errno.ENOLCK, "refused")

    monkeypatch.setattr(fcntl, "lockf", lockf)
    with pytest.raises(HacklabError, match="file system has no locks"):
        Store(tmp_path / "results.sqlite")

import pytest

from hacklab.common.errors import InputError
from hacklab.tracks import track
from hacklab.tracks.qbf import QbfTrack
from hacklab.tracks.sat import SatTrack


def add_track(monkeypatch, parent):
    added = type("Games", (parent,), {"name": "games", "formats": ("qdimacs",)})()
    known = {"games": added, **track.tracks()}
    monkeypatch.setattr(track, "tracks", lambda: known)


def test_a_new_variant_of_a_track_is_taken_only_by_its_name(monkeypatch):
    add_track(monkeypatch, QbfTrack)
    assert track.track_for(["qdimacs"]).name == "qbf"
    assert track.track_for(["qdimacs"], "games").name == "games"


def test_between_unrelated_tracks_of_one_format_the_user_chooses(monkeypatch):
    add_track(monkeypatch, SatTrack)
    with pytest.raises(InputError, match="--track: games, qbf"):
        track.track_for(["qdimacs"])

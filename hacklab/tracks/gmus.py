"""The group MUS track: as `mus`, but clauses come and go in groups, and group 0 always stays."""

from pathlib import Path

from hacklab.formats.gcnf import Gcnf, read_gcnf
from hacklab.tracks.mus import MusTrack


class GroupMusTrack(MusTrack):
    name = "gmus"
    formats = ("gcnf",)
    solver_flags = ("-track=gmus",)
    noun = "group"

    def read_instance(self, path: Path) -> Gcnf:
        return read_gcnf(path)


TRACK = GroupMusTrack()

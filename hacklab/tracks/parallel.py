"""The parallel track: the main track's problem and checks, on several cores and by the clock."""

from hacklab.common.traits import Traits
from hacklab.tracks.sat import SatTrack


class ParallelTrack(SatTrack):
    name = "parallel"
    wall_clock = True
    traits = Traits(many_cores=True)


TRACK = ParallelTrack()

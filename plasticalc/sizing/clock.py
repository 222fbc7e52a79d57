"""The time limit of a design."""

import math
import time


class OutOfTimeError(Exception):
    """The time limit has passed."""


class Clock:
    """A limit of 0 asks for the first adequate design, however long that takes."""

    def __init__(self, limit: float = math.inf) -> None:
        self.limit = limit
        self.has_cut_short = False  # whether any work has been left out for want of time
        self._end = self.deadline = time.monotonic() + limit  # `deadline` ends the lightening

    def keep_back(self, share: float) -> None:
        """Keep a share of the time for confirming the design."""
        self.deadline = self._end - share * self.limit

    @property
    def is_late(self) -> bool:
        self.has_cut_short |= time.monotonic() > self.deadline
        return self.has_cut_short

    @property
    def must_stop(self) -> bool:
        return bool(self.limit) and time.monotonic() > self._end

    def check(self) -> None:
        if self.must_stop:
            self.has_cut_short = True
            raise OutOfTimeError

"""Finding the lightest size that passes in few probes."""

from collections.abc import Sequence

import numpy as np

from services.design.timber.catalogue import TimberSize
from services.model.arrays import Mask


class SizeBisection:
    """A bisection in two dimensions, over sizes that come lightest first.

    A size that is refused rules out all that are no wider and no deeper; one that is accepted, the heavier ones.
    """

    def __init__(self, sizes: Sequence[TimberSize]) -> None:
        self._sizes = sizes
        self._b, self._h = np.array([size.b for size in sizes]), np.array([size.h for size in sizes])
        self._refused: Mask = np.zeros(len(sizes), bool)
        self._lightest = self._probed = len(sizes)

    @property
    def is_open(self) -> bool:
        return not self._refused[: self._lightest].all()

    def probe(self) -> TimberSize:
        """The size that rules out most, whichever way it goes."""
        undecided = np.flatnonzero(~self._refused[: self._lightest])
        b, h = self._b[undecided], self._h[undecided]
        if_refused = ((b <= b[:, None]) & (h <= h[:, None])).sum(axis=1)
        if_accepted = np.arange(len(undecided), 0, -1)
        self._probed = int(undecided[np.minimum(if_refused, if_accepted).argmax()])
        return self._sizes[self._probed]

    def learn(self, *, accepted: bool) -> None:
        if accepted:
            self._lightest = self._probed
        else:
            self._refused |= (self._b <= self._b[self._probed]) & (self._h <= self._h[self._probed])

    def survivors(self) -> list[TimberSize]:
        """The lightest that was accepted, and the heavier ones that nothing speaks against."""
        return [size for at, size in enumerate(self._sizes) if at == self._lightest or not self._refused[at]]

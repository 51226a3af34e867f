"""Sets of one program's positions as the bits of an integer, to test them all at once."""

from collections.abc import Iterable

# Bit n is set if position n is in the set.
Mask = int


def mask_of(positions: Iterable[int]) -> Mask:
    mask = 0
    for position in positions:
        mask |= 1 << position
    return mask


def nth_position(mask: Mask, n: int) -> int:
    """Counted from 0, and from the best position."""
    for _ in range(n):
        mask &= mask - 1
    return (mask & -mask).bit_length() - 1


def in_at_least(count: int, masks: Iterable[Mask]) -> Mask:
    """The positions that are in at least `count` of the masks."""
    in_more_than = [0] * count
    for mask in masks:
        for n in range(count - 1, 0, -1):
            in_more_than[n] |= in_more_than[n - 1] & mask
        in_more_than[0] |= mask
    return in_more_than[-1]

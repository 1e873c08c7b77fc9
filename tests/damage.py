"""Seeded damage of the kinds that disks do, a full disk, and a limit on a reader's time."""

import faulthandler
import resource
import sys
from contextlib import contextmanager

import numpy as np

SECTOR = 512


def flipped(content, at, bit=0):
    return content[:at] + bytes([content[at] ^ 1 << bit]) + content[at + 1 :]


def zeroed(content, at):
    return content[:at] + bytes(len(content[at : at + SECTOR])) + content[at + SECTOR :]


def damaged_copies(content, count, seed, start=0, end=None):
    """By turns, one flipped bit and one zeroed sector, between `start` and `end`."""
    random = np.random.default_rng(seed)
    for trial, at in enumerate(random.integers(start, end or len(content), count).tolist()):
        if trial % 2:
            yield zeroed(content, at - at % SECTOR)
        else:
            yield flipped(content, at, int(random.integers(8)))


@contextmanager
def time_limit(seconds=120):
    """It ends the process, since nothing less interrupts a loop inside a library."""
    faulthandler.dump_traceback_later(seconds, exit=True, file=sys.__stderr__)
    try:
        yield
    finally:
        faulthandler.cancel_dump_traceback_later()


@contextmanager
def no_room():
    """The system refuses every write past a file's first byte, as a full disk would."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)

"""Runs checks on other threads, while the calling one waits for their results, for signals and for its callback."""

from __future__ import annotations

import itertools
import os
import time
from collections.abc import Callable, Generator, Iterable
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _native
from .errors import Error
from .options import Options, StrPath, plain_options
from .report import Report, Unchecked

if TYPE_CHECKING:
    from typing_extensions import Unpack

ProgressCallback: TypeAlias = Callable[[int, int], object]
"""Takes the bytes that have been read, and all that are known of so far. Both can be 0."""

# Seconds between two calls of the callback, and so also between two looks at signals.
TICK = 0.1
# How many results may wait for a slow package before them, for each job.
LEAD = 64


class Checker:
    """A compiled profile with its options. Make it once, and use it from any number of threads and processes."""

    def __init__(self, **options: Unpack[Options]) -> None:
        self._options = plain_options(options)
        self._native: _native.Checker | None = _native.Checker(self._options)

    def check(self, path: StrPath, *, progress: ProgressCallback | None = None) -> Report:
        """Check a package folder, its METS.xml, a ZIP or TAR (also gzipped), or a SIARD file.

        `progress` is called on this thread, ten times a second and once at the end. An exception in it cancels the
        check, as Ctrl-C does.
        """
        [result] = self.check_many([path], progress=progress)
        if isinstance(result, Unchecked):
            raise result.error
        return result

    def check_many(
        self, paths: Iterable[StrPath], *, progress: ProgressCallback | None = None
    ) -> Generator[Report | Unchecked, None, None]:
        """Check `jobs` packages side by side, and yield one result for each path, in their order.

        A path that gives no report yields `Unchecked`, and the others go on. Closing the generator cancels the rest.
        """
        if isinstance(paths, str | bytes | os.PathLike):
            raise TypeError("`check_many` takes several paths; for one, use `check`")
        if progress is not None and not callable(progress):
            raise TypeError(f"`progress` must be callable, not {type(progress).__name__}")
        return self._results(iter(paths), progress)

    @property
    def warnings(self) -> list[str]:
        """What the compiler warns of: in the named profiles, or in those that were detected so far."""
        return self._usable().warnings()

    def _results(
        self, paths: Iterable[StrPath], progress: ProgressCallback | None
    ) -> Generator[Report | Unchecked, None, None]:
        batch = _Batch(self._usable().start(), paths, progress)
        try:
            while (result := batch.next_result()) is not None:
                yield result
        finally:
            batch.close()

    def _usable(self) -> _native.Checker:
        if self._native is None or self._native.is_stranded:
            self._native = _native.Checker(self._options)
        return self._native

    def __getstate__(self) -> dict[str, Any]:
        # It is compiled at its first use, since a `Pool` hangs on an error in unpickling.
        return vars(self) | {"_native": None}


class _Batch:
    """Keeps a run supplied with paths, and puts its results in their order."""

    def __init__(self, run: _native.Run, paths: Iterable[StrPath], progress: ProgressCallback | None) -> None:
        self._run = run
        self._paths = paths
        self._progress = progress
        self._next_tick = time.monotonic() + TICK
        self._started = 0
        self._delivered = 0
        self._early: dict[int, Report | Unchecked] = {}

    def next_result(self) -> Report | Unchecked | None:
        self._start_more()
        while self._delivered not in self._early:
            if self._delivered == self._started:
                self._tell_progress()
                return None
            if finished := self._run.wait(max(0, self._next_tick - time.monotonic())):
                index, result = finished
                self._early[index] = _wrapped(result)
                self._start_more()
            if time.monotonic() >= self._next_tick:
                self._tell_progress()
        self._delivered += 1
        return self._early.pop(self._delivered - 1)

    def close(self) -> None:
        self._run.close()

    def _start_more(self) -> None:
        if len(self._early) >= LEAD * self._run.jobs:
            return
        running = self._started - self._delivered - len(self._early)
        for path in itertools.islice(self._paths, self._run.jobs - running):
            self._run.submit(self._started, os.fsdecode(path))
            self._started += 1

    def _tell_progress(self) -> None:
        if self._progress is not None:
            self._progress(*self._run.progress())
        self._next_tick = time.monotonic() + TICK


def _wrapped(result: _native.Report | Error) -> Report | Unchecked:
    if isinstance(result, Error):
        return Unchecked(result.path or "", result)
    return Report(result)


def check(path: StrPath, *, progress: ProgressCallback | None = None, **options: Unpack[Options]) -> Report:
    """Check one package. For several, a `Checker` spares compiling the profile each time."""
    return Checker(**options).check(path, progress=progress)

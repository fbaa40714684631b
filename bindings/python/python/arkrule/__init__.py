"""Checks E-ARK information packages and SIARD databases against layered text profiles."""

from ._native import FORMATS, __version__
from .checker import Checker, ProgressCallback, check
from .errors import Error, MachineError, OptionError, PathError, ProfileError, UndetectedError, WaiverError
from .options import Options, ProfileText
from .report import (
    Counts,
    FailOn,
    Finding,
    Layer,
    Level,
    Outcome,
    Report,
    RuleResult,
    Severity,
    Unchecked,
    WaiverResult,
    WaiverState,
    render,
)

__all__ = [
    "FORMATS",
    "Checker",
    "Counts",
    "Error",
    "FailOn",
    "Finding",
    "Layer",
    "Level",
    "MachineError",
    "OptionError",
    "Options",
    "Outcome",
    "PathError",
    "ProfileError",
    "ProfileText",
    "ProgressCallback",
    "Report",
    "RuleResult",
    "Severity",
    "Unchecked",
    "UndetectedError",
    "WaiverError",
    "WaiverResult",
    "WaiverState",
    "__version__",
    "check",
    "render",
]

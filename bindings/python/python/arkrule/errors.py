"""Why there is no checker, or no report. A damaged package is never a reason: it gives findings."""


class Error(Exception):
    """The base of arkrule's exceptions."""

    path: str | None = None
    """The package that has no report, if the error came of checking one."""


class ProfileError(Error):
    """A profile cannot be read or does not compile. The message shows every error with its excerpt."""

    file: str | None = None
    """The file of the first error, unless that is in an option, as an unknown name is."""
    line: int | None = None
    """Its line, from 1, unless it is about the whole file."""


class OptionError(Error, ValueError):
    """An option has a value that cannot be used, or names a rule or a folder that is not there."""


class WaiverError(Error):
    """A file of waivers cannot be read or has a fault."""


class PathError(Error, OSError):
    """The path to check cannot be opened."""


class UndetectedError(Error):
    """No profile was named, and detection finds none for the package, or cannot decide."""


class MachineError(Error):
    """The machine failed, as with a full disk. That says nothing of the package, and another try may succeed."""

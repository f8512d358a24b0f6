"""The `holdshort` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command line, and returns its exit code."""
    # Python's own handler would keep Ctrl-C from ending a command that sets none.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["holdshort", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())

"""The `chainage` command, as the wheel's script and as `python -m chainage`."""

import os
import signal
import sys

from ._native import run_command


def main() -> int:
    """Runs the command that the process's arguments name, and gives its exit status."""
    # Python's handler would only note Ctrl-C for later. An ignored signal stays ignored.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _fill_closed_streams()
    return run_command(["chainage", *sys.argv[1:]])


def _fill_closed_streams() -> None:
    """Keeps an output file from getting the number of a closed stream, and so its messages."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        pass
    os.close(descriptor)


if __name__ == "__main__":
    sys.exit(main())

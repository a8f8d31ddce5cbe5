"""The `tarec` command."""

import signal
import sys

from tarec import _native


def main() -> None:
    # Python's own handler would wait until the command has returned.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command_line(["tarec", *sys.argv[1:]]))


if __name__ == "__main__":
    main()

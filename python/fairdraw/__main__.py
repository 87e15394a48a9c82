"""The `fairdraw` command, which is compiled into the package."""

import signal
import sys

from fairdraw import _native


def main() -> None:
    # The command has its own way with Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["fairdraw", *sys.argv[1:]]))


if __name__ == "__main__":
    main()

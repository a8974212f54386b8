"""The `specsc` command."""

import os
import shutil
import signal
import sys
import sysconfig

from . import _native


def main() -> None:
    # The command handles Ctrl-C itself, and Python's handler would only set a flag.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    script = sys.argv[0]
    if script.endswith("__main__.py"):
        script = shutil.which("specsc", path=sysconfig.get_path("scripts")) or "specsc"
    sys.exit(_native.command_line([os.path.abspath(script), *sys.argv[1:]]))


if __name__ == "__main__":
    main()

"""The `valuenoise` command. It isn't part of the add-on's zip, so it may use tqdm and Dask."""

import io
import signal
import sys
from collections.abc import Sequence

from ..core.errors import ValueNoiseError, readable
from .parser import make_parser
from .signals import Terminated, raising_on_termination


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command, and give its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a console may lack a path's letters
    try:
        options = make_parser().parse_args(arguments)
        with raising_on_termination():
            options.run(options)
    except (ValueNoiseError, MemoryError) as error:
        print(f"valuenoise: {readable(error)}", file=sys.stderr)
        return 2
    except KeyboardInterrupt as stop:
        print("valuenoise: stopped; no file was left half-written", file=sys.stderr)
        return 128 + (stop.number if isinstance(stop, Terminated) else signal.SIGINT)
    return 0

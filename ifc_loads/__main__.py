"""Starts the command, in a process that is ours to tune."""

import gc
import os
import signal


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # our matrices are small, and its idle threads spin
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # the search for them reads every installed package
    gc.set_threshold(500_000)  # a run makes many small records and few cycles
    # Ctrl+C within the libraries' imports can be swallowed or crash them, and there is nothing to tidy up yet.
    handler = signal.signal(signal.SIGINT, signal.SIG_DFL)
    from . import _cli

    signal.signal(signal.SIGINT, handler)
    try:
        _cli.main()
    finally:
        gc.freeze()  # spares the collections at exit


if __name__ == "__main__":
    main()

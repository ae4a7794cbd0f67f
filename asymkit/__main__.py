"""``asymkit`` and ``python -m asymkit``."""

from asymkit.cli.interruptions import leave_at_once_if_interrupted


def start() -> None:
    """Run the command line, which is loaded only once Ctrl-C is provided for."""
    leave_at_once_if_interrupted()
    from asymkit.cli.main import main

    main()


if __name__ == "__main__":
    start()

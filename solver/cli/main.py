"""The entry point of the `flowshop` command."""

from collections.abc import Sequence

from solver.interrupts import exit_on_ctrl_c


def main(argv: Sequence[str] | None = None) -> int:
    """Run the `flowshop` command, and return its exit status.

    The program is imported only here, so that Ctrl-C during the import ends it quietly.
    """
    with exit_on_ctrl_c():
        from solver.cli.commands import run

    return run(argv)

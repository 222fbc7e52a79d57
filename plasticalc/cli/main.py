"""The `plasticalc` command."""

import gc
import io
import os
import sys
from typing import TYPE_CHECKING, Annotated

from plasticalc import __version__
from plasticalc.errors import PlasticalcError
from plasticalc.memory import SELDOM

if TYPE_CHECKING:
    import typer

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports SIGINT and SIGPIPE


def build_app(wanted: str = "") -> "typer.Typer":
    """Return the application. If one command is `wanted`, it starts sooner without the others."""
    import typer

    from plasticalc.cli.commands import COMMANDS
    from plasticalc.cli.flags import with_flags

    def show_version(is_asked: bool) -> None:
        if is_asked:
            print(f"plasticalc {__version__}")
            raise typer.Exit

    app = typer.Typer(
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    @app.callback()
    def plasticalc(
        version: Annotated[
            bool,
            typer.Option(
                "--version", callback=show_version, is_eager=True, help="Show the version."
            ),
        ] = False,
    ) -> None:
        """Plastic analysis and design of steel sections, beams and plane frames.

        \b
        Examples:
          plasticalc section "IPE 300" --fy 355
          plasticalc example portal | plasticalc collapse -
        \b
        Exit status: 0 done; 1 a check failed or is incomplete; 2 bad input;
        3 the model has no answer.
        """

    for name in [wanted] if wanted in COMMANDS else COMMANDS:
        app.command(name)(with_flags(COMMANDS[name]))
    return app


def _tune() -> None:
    """Make the settings for a short-lived process, which a library must not impose on
    its callers.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are too small to share out
    os.environ.pop("MPLBACKEND", None)  # figures go only to files
    gc.set_threshold(*SELDOM)
    # A stream that was closed is None. Writing results then fails, and messages go nowhere.
    sys.stdout = sys.stdout or os.fdopen(os.open(os.devnull, os.O_RDONLY), "w")
    sys.stderr = sys.stderr or os.fdopen(os.open(os.devnull, os.O_WRONLY), "w")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def run() -> None:
    """Run the command. It never shows a traceback for bad input or a closed pipe."""
    _tune()
    try:
        try:
            build_app("".join(sys.argv[1:2]))(prog_name="plasticalc", windows_expand_args=False)
        finally:
            sys.stdout.flush()
            gc.freeze()  # nothing is gained by collecting on the way out
    except PlasticalcError as error:
        from plasticalc.cli.runner import complain

        complain("error", str(error))
        sys.exit(error.status)
    except KeyboardInterrupt:
        sys.exit(_INTERRUPTED)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        from plasticalc.cli.runner import complain, is_closed_pipe

        if is_closed_pipe(error):
            sys.exit(_PIPE_CLOSED)
        complain("error", f"the output could not be written: {error.strerror}")
        sys.exit(2)

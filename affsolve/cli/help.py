"""Click's commands, with the layout of our help and hints for a wrong command line."""

import os
import sys
from typing import Any

import click

from affsolve.options import TEXTBOOK_OPTIONS
from affsolve.system.memory import prepare_for_blas

# Longer flags get a line of their own, instead of narrowing every description.
_FLAG_WIDTH = 22


class Command(click.Command):
    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        # Or the shell's completion would cut it short.
        self.short_help = (self.help or "").partition("\n")[0]

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.UsageError as error:
            # Click's parser does not say which command an option without its value belongs to.
            error.ctx = error.ctx or ctx
            raise

    def invoke(self, ctx: click.Context) -> Any:
        if "numpy" not in sys.modules:
            prepare_for_blas()
        return super().invoke(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        flags = [each for each in self.get_params(ctx) if isinstance(each, click.Option)]
        for heading, is_textbook in (("Options", False), ("Textbook options", True)):
            chosen = (flag for flag in flags if (flag.name in TEXTBOOK_OPTIONS) == is_textbook)
            if lines := [line for flag in chosen if (line := flag.get_help_record(ctx))]:
                with formatter.section(heading):
                    formatter.write_dl(lines, col_max=_FLAG_WIDTH)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """As written, and not indented under the last heading."""
        formatter.write(f"\n{self.epilog}")


class Group(click.Group):
    format_epilog = Command.format_epilog

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        word = args[0]
        if word not in self.commands and not ctx.resilient_parsing and os.path.isfile(word):  # noqa: PTH113 - never raises
            ctx.fail(f"'{word}' is a file, not a command. To solve it: affsolve solve {word}.")
        return super().resolve_command(ctx, args)

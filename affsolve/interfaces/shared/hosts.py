"""A modelling tool that is not installed."""

from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def importing(host: str) -> Iterator[None]:
    """`host` in lower case is the name of its package, of our module and of our extra."""
    try:
        yield
    except ImportError as error:
        from affsolve.cli.exits import install_hint

        name = host.lower()
        raise ImportError(
            f"affsolve.interfaces.{name} needs {host} ({error}); {install_hint(name)}", name=name
        ) from None

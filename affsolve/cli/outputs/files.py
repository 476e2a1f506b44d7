"""The files that a command writes."""

import os
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from affsolve.cli.exits import Failure


class OutputFile:
    """Checked when made, before the work starts, and later written whole or not at all."""

    def __init__(
        self,
        path: Path,
        endings: Sequence[str] | None,
        inputs: Iterable[Path | int],
        *,
        overwrite: bool = True,
        flag: str = "--output",
    ) -> None:
        """`inputs` are paths or file descriptors. With `endings` None, any ending will do."""
        self.path = path
        self.ending = path.suffix.lower()
        self._overwrite = overwrite
        with self._reporting():
            # Through a symbolic link, so that the link stays one.
            self._target = Path(os.path.realpath(path))
            self._check_existing(inputs)
            if endings is not None and self.ending not in endings:
                choices = f"{', '.join(endings[:-1])} or {endings[-1]}"
                raise Failure(f"{path}: {flag} must end in {choices}")
            self._draft = self._target.with_name(f".affsolve-{os.urandom(8).hex()}.tmp")
            self._backup = self._draft.with_suffix(".old")
            self._draft.touch(exist_ok=False)
            self._draft.unlink()

    def write(self, pieces: Iterable[str]) -> None:
        self.write_all({self: (piece.encode(errors="backslashreplace") for piece in pieces)})

    @staticmethod
    def write_all(contents: dict["OutputFile", Iterable[bytes]]) -> None:
        """Write every file, or leave them all as they were."""
        *earlier, last = contents
        if len({file._target for file in contents}) < len(contents):
            raise Failure(
                f"cannot write {', '.join(str(f.path) for f in contents)}: two are one file"
            )
        with ExitStack() as tidy, ExitStack() as undo:
            for file, blocks in contents.items():
                tidy.callback(_remove, file._draft)
                file._write_draft(blocks)
            for file in earlier:
                file._publish_revocably(undo)
            last._publish()
            undo.pop_all()
        for file in earlier:
            _remove(file._backup)

    def _write_draft(self, blocks: Iterable[bytes]) -> None:
        with self._reporting(), self._draft.open("xb") as draft:
            with suppress(FileNotFoundError):
                shutil.copymode(self._target, self._draft)
            draft.writelines(blocks)
            draft.flush()
            os.fsync(draft.fileno())

    def _publish(self) -> None:
        with self._reporting():
            if not self._overwrite:
                # Unlike a rename, a link fails if the file has appeared since the check.
                with suppress(OSError):
                    self._target.hardlink_to(self._draft)
                    return
                # Some file systems have no links.
                self._check_existing([])
            self._draft.replace(self._target)

    def _publish_revocably(self, undo: ExitStack) -> None:
        if self._overwrite and self._target.is_file():
            undo.callback(self._restore)
            with self._reporting():
                self._target.replace(self._backup)
            self._publish()
        else:
            self._publish()
            undo.callback(_remove, self._target)

    def _restore(self) -> None:
        try:
            with suppress(FileNotFoundError):
                self._backup.replace(self._target)
        except OSError as error:
            raise Failure.at(f"the old {self.path} is left as {self._backup}", error) from None

    def _check_existing(self, inputs: Iterable[Path | int]) -> None:
        try:
            existing = self._target.stat()
        except FileNotFoundError:
            return
        for source in inputs:
            # An input that cannot be looked at is reported when it is read.
            with suppress(OSError):
                if os.path.samestat(existing, os.stat(source)):  # noqa: PTH116 - or a descriptor
                    raise Failure(f"cannot write {self.path}: it is an input")
        if not self._target.is_file():
            raise Failure(f"cannot write {self.path}: it is not a regular file")
        if not self._overwrite:
            raise Failure(f"cannot write {self.path}: it exists; --force replaces it")
        if not os.access(self._target, os.W_OK):
            raise Failure(f"cannot write {self.path}: it is read-only")

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise Failure.at(f"cannot write {self.path}", error) from None


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()

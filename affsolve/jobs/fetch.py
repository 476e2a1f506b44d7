"""Gets a file of a public test set, and vouches for its content."""

import logging
from http import HTTPStatus
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote, urlsplit

import pooch
import requests

from affsolve.jobs.references import PublicFile

# For a connection, and then for each next piece of the answer.
TIMEOUT_SECONDS = 30.0
# A cut connection often holds the next time.
ATTEMPTS = 3
_CHUNK_BYTES = 1 << 16


class DownloadError(Exception):
    """Why this file did not come. Others still may."""


class Unreachable(Exception):
    """Why no file will come."""


class _Refused(DownloadError):
    def __init__(self, host: str, code: int) -> None:
        super().__init__(f"{host} answered {_status(code)}")
        self.code = code


def is_right(path: Path, file: PublicFile) -> bool:
    return path.is_file() and bool(pooch.file_hash(str(path)) == file.sha256)


def download(file: PublicFile, mirror: str | None) -> bytes:
    """A mirror has the file under its set's name, or else directly."""
    if mirror is None:
        return _get(file.url, file)
    base, name = mirror.rstrip("/"), quote(file.name)
    refusals = []
    for url in (f"{base}/{file.test_set}/{name}", f"{base}/{name}"):
        try:
            return _get(url, file)
        except _Refused as refusal:
            refusals.append(refusal)
    # That the other place has no such file says nothing.
    raise min(refusals, key=lambda each: each.code == HTTPStatus.NOT_FOUND)


def _get(url: str, file: PublicFile) -> bytes:
    host = urlsplit(url).netloc.rpartition("@")[2]
    for _ in range(ATTEMPTS):
        try:
            return _retrieve(url, file)
        except requests.exceptions.ChunkedEncodingError:
            continue
        except (requests.ConnectionError, requests.Timeout) as error:
            cause = _first_cause(error)
            if not isinstance(cause, ConnectionResetError):
                reason = getattr(cause, "strerror", None) or cause
                raise Unreachable(f"cannot reach {host}: {reason}") from None
        except requests.RequestException as error:
            if error.response is None or error.response.ok:
                raise DownloadError(f"the request to {host} failed: {error}") from None
            raise _Refused(host, error.response.status_code) from None
        except ValueError:
            raise DownloadError(f"what {host} sent has the wrong SHA-256 sum") from None
    raise DownloadError(f"the connection to {host} was cut, {ATTEMPTS} times")


def _retrieve(url: str, file: PublicFile) -> bytes:
    def keep_packed(response: requests.Response, **_: object) -> None:
        # Some servers call a .gz file an encoding, and it would arrive unpacked.
        if file.name.endswith(".gz"):
            response.raw.headers.discard("Content-Encoding")

    downloader = pooch.HTTPDownloader(
        chunk_size=_CHUNK_BYTES,
        timeout=TIMEOUT_SECONDS,
        headers={"Accept-Encoding": "identity"},
        hooks={"response": keep_packed},
    )
    pooch.get_logger().setLevel(logging.WARNING)
    # Not straight into the user's folder, where pooch would replace a file that differs.
    with TemporaryDirectory(prefix="affsolve-") as folder:
        path = pooch.retrieve(
            url, f"sha256:{file.sha256}", file.name, Path(folder), downloader=downloader
        )
        return Path(path).read_bytes()


def _status(code: int) -> str:
    return next((f"{code} {known.phrase}" for known in HTTPStatus if known == code), str(code))


def _first_cause(error: BaseException) -> BaseException:
    """requests wraps the system's words in three layers of its own."""
    while inner := error.__cause__ or error.__context__:
        error = inner
    return error

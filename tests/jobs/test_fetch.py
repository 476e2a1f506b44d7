"""`affsolve fetch`, against a server that each test starts on the loopback address."""

import gzip
import hashlib
import os
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from support.cli import DATA, affsolve, on_terminal, posix_only

from affsolve.cli.commands.fetch import TEST_SETS, fetch
from affsolve.jobs import fetch as downloads
from affsolve.jobs import references

CONTENTS = {
    f"{name}.mps.gz": gzip.compress((DATA / f"{name}.mps").read_bytes())
    for name in ("bakery", "farmer", "transport")
}
VICTIM = "farmer.mps.gz"
OTHERS = {name: content for name, content in CONTENTS.items() if name != VICTIM}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server = self.server
        server.requests.append(self.path)
        content = server.files.get(self.path)
        faults = server.faults.get(self.path.rpartition("/")[2])
        fault = faults.pop(0) if faults else None
        if callable(fault):
            fault()
        if fault == "hang up":
            return
        if fault == "stall":
            server.released.wait()
            return
        if content is None or isinstance(fault, int):
            self.send_error(fault if isinstance(fault, int) else 404)
            return
        self.send_response(200)
        if fault != "cut without a length":
            self.send_header("Content-Length", str(len(content)))
        if fault == "call it an encoding":
            self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        if fault in ("cut", "cut without a length"):
            content = content[:20]
        self.wfile.write(content[::-1] if fault == "garble" else content)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    # Whatever the machine's settings, nothing goes to a proxy.
    monkeypatch.setenv("no_proxy", "*")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.files, server.faults, server.requests = {}, {}, []
        server.released = threading.Event()
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.released.set()
        server.shutdown()


@pytest.fixture
def origin(server, monkeypatch):
    """Makes `netlib` stand for three small files, whose own URLs are on the server."""
    server.files = {f"/origin/lp-{name}": content for name, content in CONTENTS.items()}
    files = [
        references.PublicFile(
            "netlib", name, f"{server.url}/origin/lp-{name}", hashlib.sha256(content).hexdigest()
        )
        for name, content in CONTENTS.items()
    ]
    monkeypatch.setattr(references, "public_files", lambda test_set: files)
    return server


def held_in(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_fetch_then_bench(origin, tmp_path):
    run = affsolve("fetch", "netlib")
    assert (run.code, run.err) == (0, "")
    assert held_in(tmp_path / "netlib") == CONTENTS
    assert "2/3        farmer.mps.gz" in run.out
    assert affsolve("bench", "netlib/", "--json").json["summary"]["solved"] == 3


def test_right_files_are_not_fetched_again(origin, tmp_path):
    folder = tmp_path / "my sets" / "lp"
    assert affsolve("fetch", "netlib", folder).code == 0
    (folder / VICTIM).unlink()
    origin.requests.clear()
    run = affsolve("fetch", "netlib", folder, "--quiet")
    assert (run.code, origin.requests) == (0, [f"/origin/lp-{VICTIM}"])
    assert run.out.startswith("Fetched    1 file")
    assert held_in(folder) == CONTENTS


@pytest.mark.parametrize("layout", ["/lp/netlib/{}", "/lp/{}"])
@pytest.mark.parametrize("slash", ["", "/"])
def test_mirror(origin, tmp_path, layout, slash):
    origin.files = {layout.format(name): content for name, content in CONTENTS.items()}
    assert affsolve("fetch", "netlib", "--base-url", f"{origin.url}/lp{slash}").code == 0
    assert held_in(tmp_path / "netlib") == CONTENTS
    assert all(path.startswith("/lp/") for path in origin.requests)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (404, "answered 404 Not Found"),
        (599, "answered 599"),
        ("cut", "was cut"),
        ("hang up", "was cut"),
        ("garble", "wrong SHA-256"),
        ("cut without a length", "wrong SHA-256"),
    ],
)
def test_a_failure_costs_one_file_and_leaves_nothing(origin, tmp_path, fault, words):
    origin.faults[f"lp-{VICTIM}"] = [fault] * downloads.ATTEMPTS
    run = affsolve("fetch", "netlib")
    assert run.code == 1
    assert run.err.startswith(f"error: {VICTIM}: ")
    assert words in run.err
    assert run.err.count("\n") == 1
    assert "2 of 3" in run.out
    assert held_in(tmp_path / "netlib") == OTHERS


@pytest.mark.parametrize("fault", ["cut", "hang up", "call it an encoding"])
def test_what_can_be_overcome_is(origin, tmp_path, fault):
    origin.faults[f"lp-{VICTIM}"] = [fault]
    assert affsolve("fetch", "netlib").code == 0
    assert held_in(tmp_path / "netlib") == CONTENTS


def test_a_mirrors_outage_is_not_a_missing_file(origin):
    origin.files = {f"/netlib/{name}": content for name, content in CONTENTS.items()}
    origin.faults[VICTIM] = [503]
    assert "answered 503" in affsolve("fetch", "netlib", "--base-url", origin.url).err


def test_failures_of_one_kind_share_a_line(server, tmp_path):
    run = affsolve("fetch", "kennington", "--base-url", server.url)
    run.assert_refused("cre-a.mps.bz2, ", "and 10 more", "404", code=1)
    assert list(tmp_path.iterdir()) == []


def test_no_network_is_one_line(server, tmp_path):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        host = f"127.0.0.1:{deaf.getsockname()[1]}"
        run = affsolve("fetch", "netlib", "--base-url", f"http://me:secret@{host}")
    run.assert_refused(f"cannot reach {host}", "--base-url", code=1)
    assert "secret" not in run.err
    assert len(run.err) < 200
    assert list(tmp_path.iterdir()) == []


def test_a_silent_server_is_waited_for_once(origin, monkeypatch):
    monkeypatch.setattr(downloads, "TIMEOUT_SECONDS", 0.2)
    origin.faults = {f"lp-{name}": ["stall"] for name in CONTENTS}
    affsolve("fetch", "netlib").assert_refused("timed out", code=1)
    assert len(origin.requests) <= 1


@pytest.mark.parametrize("kind", ["file", "folder", pytest.param("link", marks=posix_only)])
def test_what_the_user_has_is_kept(origin, tmp_path, kind):
    mine = tmp_path / VICTIM
    {
        "file": lambda: mine.write_text("mine"),
        "folder": mine.mkdir,
        "link": lambda: mine.symlink_to("nowhere"),
    }[kind]()
    before = mine.lstat()
    run = affsolve("fetch", "netlib", ".")
    assert run.code == 1
    assert f"{VICTIM}: . has a different file" in run.err
    assert os.path.samestat(before, mine.lstat())
    assert mine.lstat().st_mtime_ns == before.st_mtime_ns
    assert {path.name for path in tmp_path.iterdir()} == set(CONTENTS)


def test_a_file_that_appears_meanwhile_is_kept(origin, tmp_path):
    origin.faults[f"lp-{VICTIM}"] = [lambda: (tmp_path / VICTIM).write_text("mine")]
    run = affsolve("fetch", "netlib", ".")
    assert run.code != 0
    assert VICTIM in run.err
    assert "--force" not in run.err
    assert held_in(tmp_path) == OTHERS | {VICTIM: b"mine"}


def test_ctrl_c_leaves_whole_files(origin, tmp_path, monkeypatch):
    synced = []

    def sync(descriptor):
        synced.append(descriptor)
        if len(synced) == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", sync)
    assert affsolve("fetch", "netlib").code == 130
    assert held_in(tmp_path / "netlib") == {"bakery.mps.gz": CONTENTS["bakery.mps.gz"]}


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["miplib"], "kennington"),
        ([], "SET"),
        (["netlib", ""], "empty"),
        (["netlib", "taken"], "taken"),
        (["netlib", "taken/below"], "taken"),
        (["meszaros"], "not a folder"),
        (["netlib", "--base-url", "127.0.0.1"], "http://"),
        (["netlib", "--base-url", "file:///lp"], "http://"),
        (["netlib", "--base-url", "http://"], "http://"),
        (["netlib", "--base-url", "http://127.0.0.1:port"], "--base-url"),
    ],
)
def test_bad_usage_is_one_line(origin, tmp_path, arguments, words):
    for name in ("taken", "meszaros"):
        (tmp_path / name).write_text("mine")
    affsolve("fetch", *arguments).assert_refused(words)
    assert held_in(tmp_path) == {"taken": b"mine", "meszaros": b"mine"}


@pytest.mark.parametrize("name", TEST_SETS)
def test_help_counts_the_files(name):
    assert f"{name} {len(references.public_files(name))} " in " ".join(fetch.help.split())


@pytest.mark.parametrize("name", TEST_SETS)
def test_the_packaged_sums_are_those_of_the_public_files(server, problems, tmp_path, name):
    expected = held_in(problems / name)
    server.files = {f"/{name}/{file}": content for file, content in expected.items()}
    assert affsolve("fetch", name, "--base-url", server.url).code == 0
    assert held_in(tmp_path / name) == expected


@posix_only
def test_terminal_gets_a_bar(server):
    _, shown = on_terminal("fetch", "kennington", "--base-url", server.url)
    assert "14/15" in shown
    assert "pds-20" in shown

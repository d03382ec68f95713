"""A loopback server that answers as the Global Benchmark Database is documented to."""

import hashlib
import lzma
import sqlite3
import threading
from collections import defaultdict
from contextlib import closing, contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qs, urlsplit


class Database(ThreadingHTTPServer):
    """`faults` lists, for each hash or for "list", what goes wrong in the next requests."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files, self.queries, self.requests = {}, {}, []
        self.faults = defaultdict(list)
        self.ranges = True
        self.labels = {}
        self.metadata = self.sqlite_file

    def sqlite_file(self):
        with closing(sqlite3.connect(":memory:")) as table:
            table.execute("CREATE TABLE features (hash UNIQUE NOT NULL, family TEXT, result TEXT)")
            rows = [(one, *self.labels.get(one, ("empty", "unknown"))) for one in self.files]
            table.executemany("INSERT INTO features VALUES (?, ?, ?)", rows)
            return table.serialize()

    def add(self, name, clauses, query="track=main_2024"):
        lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
        gbd_id = hashlib.md5(" ".join(lines).encode()).hexdigest()
        variables = max(abs(literal) for clause in clauses for literal in clause)
        text = "\n".join(["c a comment", f"p cnf {variables} {len(clauses)}", *lines, ""])
        self.files[gbd_id] = (name, lzma.compress(text.encode(), preset=0))
        self.queries.setdefault(query, []).append(gbd_id)
        return gbd_id


class Handler(BaseHTTPRequestHandler):
    def do_HEAD(self):
        found = self.server.files.get(self.path.removeprefix("/file/"))
        self.answer(200 if found else 404, found[1] if found else b"", cut=0)

    def do_GET(self):
        url = urlsplit(self.path)
        key = "list" if url.path == "/getinstances" else url.path.removeprefix("/file/")
        self.server.requests.append((key, self.headers["Range"]))
        fault = self.server.faults[key].pop(0) if self.server.faults[key] else None
        if fault == "hang up":
            return
        if isinstance(fault, int):
            self.answer(fault, b"not now")
        elif fault == "html":
            self.answer(200, b"<html>Please log in</html>")
        elif key == "list":
            self.send_list(parse_qs(url.query)["query"][0])
        elif key == "/getdatabase/meta":
            self.answer(200, self.server.metadata())
        elif key in self.server.files:
            self.send_file(key, fault)
        else:
            self.answer(404, b"Hash not found")

    def send_list(self, query):
        if "=" not in query:
            self.answer(500, b"Malformed \x1b query", {"Content-Type": "text/plain"})
            return
        urls = [f"{self.server.url}/file/{one}" for one in self.server.queries.get(query, [])]
        self.answer(200, "\n".join(urls).encode(), {"Content-Type": "text/uri-list"})

    def send_file(self, key, fault):
        name, data = self.server.files[key]
        if fault == "another formula":
            data = lzma.compress(b"p cnf 9 1\n9 0\n", preset=0)
        headers = {"Content-Disposition": f'attachment; filename="{key}-{name}"'}
        start = int((self.headers["Range"] or "bytes=0-")[6:-1]) if self.server.ranges else 0
        if start >= len(data):
            self.answer(416, b"")
            return
        if start:
            headers["Content-Range"] = f"bytes {start}-{len(data) - 1}/{len(data)}"
        self.answer(206 if start else 200, data[start:], headers, 20 if fault == "cut" else None)

    def answer(self, status, body, headers=None, cut=None):
        self.send_response(status)
        for name, value in {"Content-Length": len(body), **(headers or {})}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body[:cut])

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    with Database() as database:
        thread = threading.Thread(target=database.serve_forever, args=(0.01,))
        thread.start()
        try:
            yield database
        finally:
            database.shutdown()
            thread.join()

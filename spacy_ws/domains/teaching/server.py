"""Serves a session on the loopback address, to the one page that knows its secret."""

import json
import secrets
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from http import HTTPStatus
from pathlib import Path
from typing import Any

from waitress.server import create_server

from spacy_ws.domains.teaching.session import Session
from spacy_ws.support.errors import InputError, SpacyWsError

HOST = "127.0.0.1"
_LONGEST_REQUEST = 100_000  # bytes
_FILES = {
    "": ("page.html", "text/html"),
    "page.css": ("page.css", "text/css"),
    "page.js": ("page.js", "text/javascript"),
}
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "Cache-Control": "no-store",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}

Reply = tuple[HTTPStatus, str, bytes]


class App:
    def __init__(self, session: Session) -> None:
        self.session, self.root, self.host = session, f"/{secrets.token_urlsafe(24)}/", ""
        self.has_finished = threading.Event()

    @property
    def url(self) -> str:
        return f"http://{self.host}{self.root}"

    def __call__(self, request: dict[str, Any], start: Callable[..., Any]) -> Iterable[bytes]:
        status, kind, body = self._reply(request)
        headers = _HEADERS | {
            "Content-Type": f"{kind}; charset=utf-8",
            "Content-Length": str(len(body)),
        }
        start(f"{status.value} {status.phrase}", list(headers.items()))
        yield body
        if self.session.result:
            self.has_finished.set()

    def _reply(self, request: dict[str, Any]) -> Reply:
        path, method = request["PATH_INFO"], request["REQUEST_METHOD"]
        root, name = path[: len(self.root)], path[len(self.root) :]
        # Another site's name may be made to point here, and its pages may send forms here.
        is_ours = request.get("HTTP_HOST") == self.host
        if not (is_ours and secrets.compare_digest(root.encode(), self.root.encode())):
            return _refusal(HTTPStatus.FORBIDDEN, "open the address that spacy-ws printed")
        if method == "GET" and name in _FILES:
            file, kind = _FILES[name]
            return HTTPStatus.OK, kind, Path(__file__).with_name(file).read_bytes()
        if method != "POST" or request.get("HTTP_ORIGIN") != f"http://{self.host}":
            return _refusal(HTTPStatus.FORBIDDEN, "only the page itself may ask that")
        try:
            state = self._obey(name, json.loads(request["wsgi.input"].read()))
        except SpacyWsError as error:
            return _refusal(HTTPStatus.BAD_REQUEST, str(error))
        except OSError as error:
            return _refusal(HTTPStatus.INTERNAL_SERVER_ERROR, f"{error.filename}: {error.strerror}")
        except (ValueError, RecursionError):
            return _refusal(HTTPStatus.BAD_REQUEST, "the request is not what the page sends")
        return HTTPStatus.OK, "application/json", json.dumps(state).encode()

    def _obey(self, action: str, given: Any) -> dict[str, Any]:
        match action, given:
            case "state", dict():
                pass
            case _ if self.session.result:
                raise InputError("the model is already written")
            case "answer", {"word": str(word), "answer": True | False | None as answer}:
                self.session.answer(word, answer)
            case "toggle", {"text": str(text), "at": int(at)}:
                self.session.toggle(text, at)
            case "undo", dict():
                self.session.undo()
            case "finish", dict():
                self.session.finish()
            case _:
                raise ValueError(action)
        return self.session.state(str(given.get("pasted", "")))


def _refusal(status: HTTPStatus, message: str) -> Reply:
    return status, "application/json", json.dumps({"error": message}).encode()


@contextmanager
def serving(session: Session, port: int = 0) -> Iterator[App]:
    """Port 0 is any free one."""
    app = App(session)
    try:
        server: Any = create_server(
            app, host=HOST, port=port, max_request_body_size=_LONGEST_REQUEST
        )
    except OSError as error:
        raise InputError(f"cannot listen on port {port}: {error.strerror}") from None
    app.host = f"{HOST}:{server.effective_port}"
    thread = threading.Thread(target=server.run, daemon=True)
    thread.start()
    try:
        yield app
    finally:
        # Its loop goes on until the last reply is sent and its connection closes.
        server.close()
        thread.join(1)

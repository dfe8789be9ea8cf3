"""The application, and serving it on the loopback interface."""

import logging
import os
import socket
import threading
import webbrowser
from collections.abc import Callable

from flask import Flask, Response, render_template, request
from werkzeug.exceptions import HTTPException
from werkzeug.serving import make_server

from tablegen.basics import limits
from tablegen.basics.resources import TEMPLATES
from tablegen.edition.edition import Edition
from tablegen.errors import InputError
from tablegen.render.templating import rich_html
from tablegen.web import books, decisions, guard, members, schedules, tables
from tablegen.web.forms import address_of
from tablegen.web.jobs import SERVED, Job, Jobs
from tablegen.web.uploads import Held, InMemoryRequest
from tablegen.web.wording import in_page_terms
from tablegen.web.work import watch_requests

_LOOPBACK = "127.0.0.1"
_MOST_SPECS, _MOST_SCHEDULES = 100, 20  # More than a day's work needs, and few enough to keep in memory.
_MOST_FIELDS = 10_000
_STATIC_TYPES = {"js": "text/javascript", "css": "text/css"}


def _with_own_type(response: Response) -> Response:
    """Windows' registry may call a script plain text, which a browser will not run."""
    if request.endpoint == "static" and response.status_code == 200:
        response.mimetype = _STATIC_TYPES[request.path.rpartition(".")[2]]
    return response


def _limit_that_was_hit() -> str:
    """Werkzeug gives one status for three limits. The size of the request shows which was hit."""
    length = request.content_length or 0
    if length > (request.max_content_length or 0):
        return f"The upload is over the limit of {limits.SCAN_BYTES.most:,} bytes. {limits.SCAN_BYTES.remedy}"
    if length > (request.max_form_memory_size or 0):
        return (
            f"The pasted text is over the limit of {limits.PRINTED_BYTES.most:,} bytes. {limits.PRINTED_BYTES.remedy}"
        )
    return f"The form has over {_MOST_FIELDS:,} fields. Check a smaller part of the table."


def create_app(edition: Edition | None = None) -> Flask:
    app = Flask("tablegen.web", template_folder="pages")
    app.config.update(
        MAX_CONTENT_LENGTH=limits.SCAN_BYTES.most + limits.PRINTED_BYTES.most,
        MAX_FORM_MEMORY_SIZE=2 * limits.PRINTED_BYTES.most,
        MAX_FORM_PARTS=_MOST_FIELDS,
    )
    app.request_class = InMemoryRequest
    app.extensions.update(jobs=Jobs(), specs=Held(_MOST_SPECS), schedules=Held(_MOST_SCHEDULES))
    if edition:
        app.extensions["jobs"].start(Job(edition=edition), SERVED)
    app.jinja_env.globals |= {"zip": zip, "address_of": address_of, "served": SERVED, "has_an_edition": bool(edition)}
    app.jinja_env.filters["rich"] = rich_html
    app.jinja_env.filters["said"] = lambda message, quantities=None: rich_html(in_page_terms(str(message), quantities))
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.before_request(guard.refuse_strangers)
    app.after_request(guard.with_policy)
    app.after_request(_with_own_type)
    watch_requests(app)
    for part in (tables, books, members, schedules, decisions):  # The last adds its routes to those of checks.
        app.register_blueprint(part.pages)

    @app.get("/screen.css")
    def book_style() -> Response:
        return Response((TEMPLATES / "screen.css").read_bytes(), mimetype="text/css")

    @app.errorhandler(InputError)
    def bad_input(error: InputError) -> tuple[str, int]:
        return render_template("message.html", title="That input is not valid", message=error), 400

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> tuple[str, int]:
        message = _limit_that_was_hit() if error.code == 413 else error.description
        return render_template("message.html", title=error.name, message=message), error.code or 500

    return app


def serve(port: int, opens_browser: bool, tell: Callable[[str], None], edition: Edition | None = None) -> None:
    """Until it is interrupted. Port 0 is any that is free."""
    if not 0 <= port <= 65_535:
        raise InputError(f"--port {port} is not a port number. Give one from 1024 to 65535, or 0 for any that is free.")
    try:
        listener = socket.create_server((_LOOPBACK, port))
    except OSError as error:
        raise InputError(
            f"port {port} is in use or barred ({error.strerror.partition(' (')[0] if error.strerror else error}). "
            "Choose another with --port, or --port 0 for any that is free."
        ) from None
    logging.getLogger("werkzeug").setLevel(logging.WARNING)
    with listener:
        app = create_app(edition)
        server = make_server(_LOOPBACK, port, app, threaded=True, fd=listener.fileno())
        address = f"http://{_LOOPBACK}:{listener.getsockname()[1]}/" + (f"check/{SERVED}" if edition else "")
        tell(address)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.serve_forever()
    if app.extensions["jobs"].is_busy():
        # Python would kill the check's thread inside native code, which aborts. Nothing is left to save or to tidy.
        os._exit(0)

"""Keeping other sites, which the user's browser may have open, away from the local page."""

import re

from flask import Response, abort, request

_OWN_HOST = re.compile(r"(?:127\.0\.0\.1|localhost)(?::[0-9]{1,5})?", re.I)
_POLICY = (
    "default-src 'none'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; script-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


def refuse_strangers() -> None:
    """Another site may link to a page here, but may not post to one, embed one, or lend it a name of its own."""
    headers = request.headers
    if not _OWN_HOST.fullmatch(headers.get("Host", "")):
        abort(403, "This page answers only at the address that tablegen printed.")
    own = f"http://{headers['Host']}"
    is_foreign = (
        headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
        or headers.get("Origin", own) != own
        or not f"{headers.get('Referer', own)}/".startswith(f"{own}/")
    )
    is_visit = request.method in ("GET", "HEAD") and headers.get("Sec-Fetch-Dest", "document") == "document"
    if is_foreign and not is_visit:
        abort(403, "This request came from another site, and is refused.")


def with_policy(response: Response) -> Response:
    response.headers.update(
        {
            "Content-Security-Policy": _POLICY,
            "X-Content-Type-Options": "nosniff",
            "Referrer-Policy": "same-origin",
            "Cache-Control": "no-store",  # so that no cutting of an upload is left in the browser's cache
        }
    )
    return response

"""Django reads a body with no Content-Length as empty, and .NET sends its JSON that way."""

from collections.abc import Iterable
from tempfile import SpooledTemporaryFile
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from hydraulics import limits


def with_lengths(application: WSGIApplication) -> WSGIApplication:
    def measured(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        if environ.get("CONTENT_LENGTH") or "HTTP_TRANSFER_ENCODING" not in environ:
            return application(environ, start)
        most = limits.FILE_MB.value * limits.BYTES_PER_MB  # past it, the length alone is refused
        with SpooledTemporaryFile(limits.BYTES_PER_MB) as body:
            while body.tell() <= most and (chunk := environ["wsgi.input"].read(65_536)):
                body.write(chunk)
            environ |= {"CONTENT_LENGTH": str(body.tell()), "wsgi.input": body}
            body.seek(0)
            return application(environ, start)

    return measured

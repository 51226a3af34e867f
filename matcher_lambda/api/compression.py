"""Answers in gzip, for whoever asks for that."""

import gzip

from flask import Response, request

_WORTH_IT = 500
_PACKED_ALREADY = ("spreadsheetml", "zip", "octet-stream", "image/png")


def compressed(response: Response) -> Response:
    if any(kind in response.content_type for kind in _PACKED_ALREADY):
        return response
    response.vary.add("Accept-Encoding")
    if request.accept_encodings["gzip"] and len(content := response.get_data()) > _WORTH_IT:
        response.set_data(gzip.compress(content, compresslevel=4, mtime=0))
        response.content_encoding = "gzip"
    return response

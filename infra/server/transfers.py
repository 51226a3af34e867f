"""What S3's presigned forms and addresses do: uploads and downloads, each for one key."""

import time
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from flask import Blueprint, Response, abort, request
from itsdangerous import BadData, URLSafeSerializer

from matcher_lambda.season.storage.store import SIGNED_SECONDS, Store, UploadForm, attachment

_PATH = "/storage"


@dataclass(frozen=True)
class Signer:
    site_url: str
    key: str

    def upload_form(self, key: str, max_bytes: int) -> UploadForm:
        fields = {"key": key, "policy": self._sign("upload", key, max_bytes)}
        return UploadForm(url=self.site_url + _PATH, fields=fields, max_bytes=max_bytes)

    def download_url(self, key: str, file_name: str) -> str:
        return f"{self.site_url}{_PATH}/{key}?signature={self._sign('download', key, file_name)}"

    def granted(self, purpose: str, key: str, signature: str) -> Any:
        """The size or the file name that was signed for this key. Anything else is refused."""
        try:
            signed_key, until, detail = self._serializer(purpose).loads(signature)
        except BadData:
            abort(403)
        return detail if signed_key == key and time.time() <= until else abort(403)

    def _sign(self, purpose: str, key: str, detail: object) -> str:
        return self._serializer(purpose).dumps([key, int(time.time()) + SIGNED_SECONDS, detail])

    def _serializer(self, purpose: str) -> URLSafeSerializer:
        return URLSafeSerializer(self.key, purpose, signer_kwargs={"digest_method": sha256})


def transfer_routes(store: Store, signer: Signer) -> Blueprint:
    routes = Blueprint("storage", __name__, url_prefix=_PATH)

    @routes.route("", methods=("GET", "POST"))
    def upload() -> Response:
        # Any other form would be read into memory whole. A multipart one's file goes to the disk.
        if request.mimetype != "multipart/form-data":
            abort(403)
        key = request.form.get("key", "")
        max_bytes = signer.granted("upload", key, request.form.get("policy", ""))
        content = request.files["file"].read(max_bytes + 1)
        if len(content) > max_bytes:
            abort(400, "EntityTooLarge")
        store.write(key, content)
        return Response(status=204)

    @routes.get("/<path:key>")
    def download(key: str) -> Response:
        file_name = signer.granted("download", key, request.args.get("signature", ""))
        blob = store.read(key) or abort(404)
        headers = {"Content-Disposition": attachment(file_name), "Cache-Control": "no-store"}
        return Response(blob.content, content_type="application/octet-stream", headers=headers)

    return routes

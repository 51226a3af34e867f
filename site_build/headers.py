"""The headers with which the site must be served."""

from portal.app import CONTENT_TYPES


def content_type(address: str) -> str:
    return CONTENT_TYPES[address.rpartition(".")[2]]


def cache_control(address: str) -> str:
    return "public, max-age=31536000, immutable" if address.startswith("/assets/") else "no-cache"


def security_headers(storage_origin: str) -> dict[str, str]:
    """`storage_origin` is the data bucket's: the one other host that the pages talk to."""
    policy = (
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",
        f"connect-src 'self' {storage_origin}",
        "base-uri 'none'",
        "form-action 'none'",
        "frame-ancestors 'none'",
    )
    return {
        "Content-Security-Policy": "; ".join(policy),
        "Referrer-Policy": "no-referrer",
        "X-Content-Type-Options": "nosniff",
    }

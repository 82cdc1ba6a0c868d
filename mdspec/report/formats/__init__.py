"""A module for each format, with `render(document, options, output) -> bytes`."""

from __future__ import annotations

from base64 import b64encode
from dataclasses import dataclass, field
from hashlib import sha256

from mdspec.report.document import Image

FIGURE_NAME = r"figure-[0-9a-f]{12}\.(svg|png|jpg)"
_MEDIA = {"svg": "image/svg+xml", "png": "image/png", "jpg": "image/jpeg"}


@dataclass
class Output:
    folder: str | None
    """Where files may go beside the report; None if it has to be one file."""
    content: bytes = b""
    figures: dict[str, bytes] = field(default_factory=dict)
    owns_folder: bool = False
    """The format keeps its figures there, so those of an earlier run can go."""
    warnings: list[str] = field(default_factory=list)


def file_name(image: Image) -> str:
    return f"figure-{sha256(image.content).hexdigest()[:12]}.{image.format}"


def data_address(image: Image) -> str:
    return f"data:{_MEDIA[image.format]};base64,{b64encode(image.content).decode()}"


def fitted(image: Image, width: float, height: float) -> tuple[float, float]:
    """Its size in points, reduced to fit."""
    scale = min(1.0, width / image.width, height / image.height)
    return round(image.width * scale, 1), round(image.height * scale, 1)

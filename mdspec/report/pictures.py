"""A spec's pictures and a company's logo. They are untrusted: of an SVG only what draws is kept."""

from __future__ import annotations

import io
import re
from xml.etree import ElementTree

from mdspec.report.document import Image
from mdspec.report.options import ReportError

_SVG, _XLINK = "{http://www.w3.org/2000/svg}", "{http://www.w3.org/1999/xlink}"
_DRAWING = (
    "svg g defs symbol use switch title desc style path rect circle ellipse line polyline polygon text tspan textPath "
    "image marker pattern clipPath mask linearGradient radialGradient stop filter feBlend feColorMatrix feComposite "
    "feDropShadow feFlood feGaussianBlur feMerge feMergeNode feOffset"
)
_KEPT = frozenset(_DRAWING.split())
_INTERNAL = re.compile(r"#[^\s]*|data:image/(png|jpeg|gif);base64,[\w+/=\s]*")
_OUTWARD_STYLE = re.compile(r"""\\|@import|@font-face|image-set|\b(image|src)\(|url\(\s*+["']?+\s*+(?!#)""", re.I)
_POINTS = {"": 0.75, "px": 0.75, "pt": 1.0, "pc": 12.0, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72.0}
_MOST_PIXELS = 80_000_000
_DEEPEST = 200


def picture(content: bytes, name: str, warnings: list[str]) -> Image:
    """Its format is told from its content."""
    if content.startswith((b"\x89PNG", b"\xff\xd8\xff")):
        return _raster(content, name)
    try:
        root = ElementTree.fromstring(content)
    except (ElementTree.ParseError, ValueError, LookupError):
        raise ReportError(f"`{name}` is not a PNG, JPEG or SVG picture.") from None
    if root.tag.removeprefix(_SVG) != "svg":
        raise ReportError(f"`{name}` is not a PNG, JPEG or SVG picture.")
    dropped: set[str] = set()
    _clean(root, dropped, 0)
    if dropped:
        warnings.append(f"`{name}` is shown without what could run or be fetched: {', '.join(sorted(dropped))}.")
    width, height = _size(root)
    root.attrib.setdefault("viewBox", f"0 0 {width / 0.75:g} {height / 0.75:g}")
    root.attrib |= {"width": f"{width:g}pt", "height": f"{height:g}pt"}
    root.attrib |= {"xmlns": _SVG[1:-1], "xmlns:xlink": _XLINK[1:-1]}
    return Image("svg", ElementTree.tostring(root, encoding="unicode").encode(), width, height)


def _raster(content: bytes, name: str) -> Image:
    """Saved anew, so that it is upright everywhere and carries no camera's data."""
    from PIL import Image as Pillow
    from PIL import ImageOps

    out = io.BytesIO()
    try:
        with Pillow.open(io.BytesIO(content), formats=("PNG", "JPEG")) as opened:
            if opened.width * opened.height > _MOST_PIXELS:
                raise Pillow.DecompressionBombError
            photograph = opened.format != "PNG"
            upright = ImageOps.exif_transpose(opened).convert("RGB" if photograph else "RGBA")
    except Pillow.DecompressionBombError:
        raise ReportError(f"`{name}` has over {_MOST_PIXELS // 10**6} megapixels. Save it smaller.") from None
    except (OSError, ValueError, SyntaxError):
        raise ReportError(f"`{name}` is damaged, and cannot be read as a picture.") from None
    upright.info.clear()
    upright.save(out, "JPEG" if photograph else "PNG", quality=92)
    return Image("jpg" if photograph else "png", out.getvalue(), upright.width * 0.75, upright.height * 0.75)


def _clean(element: ElementTree.Element, dropped: set[str], depth: int) -> None:
    element.tag = "g" if element.tag.removeprefix(_SVG) == "a" else element.tag.removeprefix(_SVG)
    given, element.attrib = element.attrib, {}
    for key, value in given.items():
        name = key.removeprefix(_XLINK)
        if name.startswith("{") and not name.endswith("}space"):
            continue
        if name.lower().startswith("on"):
            dropped.add("scripts")
        elif not _INTERNAL.fullmatch(value) if name == "href" else _OUTWARD_STYLE.search(value):
            dropped.add("links")
        else:
            element.set("xlink:href" if name == "href" else name, value)
    kept = []
    for child in element:
        tag = child.tag.removeprefix(_SVG)
        if tag == "style" and (len(child) or _OUTWARD_STYLE.search(child.text or "")):
            dropped.add("a style sheet")
        elif (tag in _KEPT or tag == "a") and depth < _DEEPEST:
            _clean(child, dropped, depth + 1)
            kept.append(child)
        elif not tag.startswith("{") and tag != "metadata":
            dropped.add("scripts" if tag == "script" else f"<{tag}>")
    element[:] = kept


def _size(root: ElementTree.Element) -> tuple[float, float]:
    number = r"\d{1,9}(?:\.\d*)?|\.\d+"
    stated = [re.fullmatch(rf"\s*({number})\s*([a-z]*)\s*", root.get(side, "")) for side in ("width", "height")]
    size = [float(match[1]) * _POINTS[match[2]] for match in stated if match and match[2] in _POINTS]
    if len(size) < 2:
        size = [float(side) * 0.75 for side in re.findall(number, root.get("viewBox", ""))[2:]]
    return (size[0], size[1]) if len(size) == 2 and min(size) > 0.01 else (225.0, 112.5)

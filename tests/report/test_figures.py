"""A user's figure is drawn whatever its numbers are."""

import base64
import re
from xml.etree import ElementTree

import pytest
from support import sound

from mdspec import report


def labels(panel, **options):
    """The texts of the figure, or None if there is no figure."""
    spec = f'element a "A" <\ninput F: force "F"\nlet G "G" = 2 * F\nfigure "F" <\n{panel}\n>\n>\na A < F 1.5 N >'
    page = report.render(sound(spec), "html", report.Options(**options)).decode()
    found = re.search(r"svg\+xml;base64,([\w+/=]+)", page)
    if not found:
        return None
    content = base64.b64decode(found[1])
    assert not re.search(rb"\b(nan|inf)\b", content)
    root = ElementTree.fromstring(content)
    assert 0 < float(root.get("height").removesuffix("pt")) < 900
    return ["".join(text.itertext()) for text in root.iter("{http://www.w3.org/2000/svg}text")]


def test_axes_take_their_units_from_the_values():
    plot = 'plot < x_label "Travel"; y_label "Pull"; curve < x [0 mm, 25.4 mm]; y [0 N, F]; label "$x^2$ {F}" > >'
    assert {"Travel (mm)", "Pull (N)", "$x^2$ 1.5 N"} <= set(labels(plot))
    assert {"Travel (in)", "Pull (lbf)", "0,2", "$x^2$ 0,3372 lbf"} <= set(labels(plot, units="us", decimal_comma=True))


def test_a_bar_near_its_limit_shows_which_side_it_is_on():
    assert "1.00004" in labels('plot < bar < label "A"; y 1.00004 >; level < y 1 > >')


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "panel",
    [
        'plot < point < x 0; y 0; label "P" > >',
        'plot < equal yes; point < x 1; y 1; label "P" > >',
        'plot < log_x yes; log_y yes; point < x 1; y 1; label "P" >; curve < x [0, -1]; y [0, 1] >; level < y 0 > >',
        'plot < log_y yes; bar < y 2; label "P" >; bar < y -1; label "Q" >; mark < x 3 > >',
        'plot < log_y yes; curve < x [1, 2]; y [1, 9]; fill yes; label "P" > >',
        'plot < curve < x [0, 1e25, -1e25]; y [1e-25, infinity, 0]; label "P" > >',
        'plot < level < y F; label "P" > >',
        'drawing < text < x 0 mm; y 0 mm; label "P" >; circle < x 0 mm; y 0 mm; diameter 0 mm > >',
        'drawing < arrow < x 0 mm; y 0 mm; dx 0 N; dy 0 N >; text < x 1e25 m; y 0 m; label "P" > >',
        'drawing < dimension < x 0 mm; y 0 mm; to_x 0 mm; to_y 0 mm >; text < x 0 mm; y 0 mm; label "P" > >',
        'shared_x yes\ndrawing < text < x 0 mm; y 0 mm; label "P" > >\nplot < point < x 0 mm; y F > >',
    ],
)
def test_odd_numbers(panel):
    assert "P" in labels(panel)


def test_nothing_to_see_is_no_figure():
    assert labels("plot < point < x infinity; y 1 > >") is None

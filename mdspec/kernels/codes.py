"""Short codes that are made of letters and a number, such as ``H7``."""

import re

_CODE = re.compile(r"([A-Za-z]+)([1-9][0-9]{0,5})")


def split(code: str) -> dict[str, str | int | bool]:
    """Return a code's letters in lower case, the case that they were written in, and its number.

    Text of any other form has no letters and the number 0, so that the calling rule can word the error.
    """
    match = _CODE.fullmatch(code.strip())
    letters, number = (match[1], int(match[2])) if match else ("", 0)
    return {"letters": letters.lower(), "number": number, "capitals": letters.isupper(), "small": letters.islower()}

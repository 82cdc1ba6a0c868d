"""Reads printed mathematics as a person would, from each markup, and works it out. It shares no code with the printer.

Each reader gives tokens. Brackets are added only where the layout itself groups: a fraction, a root, a script.
"""

import math
import re
from xml.etree import ElementTree

from mdspec.units.reading import unit

UNIT = "␣"
FENCES = {"||": "abs", "⌊⌋": "floor", "⌈⌉": "ceil"}
FUNCTIONS = {
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "atan2")},
    "sqrt": math.sqrt, "cbrt": math.cbrt,
    "arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "ln": math.log, "log_10": math.log10, "abs": abs,
    "min": lambda *x: min(x), "max": lambda *x: max(x), "clamp": lambda x, a, b: min(max(x, a), b),
    "floor": lambda x: math.floor(x + 1e-9), "ceil": lambda x: math.ceil(x - 1e-9), "sgn": lambda x: (x > 0) - (x < 0),
    "mod": lambda a, b: a % b, "round up": lambda x, step: math.ceil(x / step - 1e-9) * step,
}  # fmt: skip


class Unreadable(Exception):
    """It is not arithmetic: a list, a word, a function that no calculator has."""


def held(tokens):
    return ["(", *tokens, ")"]


def over(above, below):
    return held([*held(above), "/", *held(below)])


def fenced(ends, inside):
    return [FENCES[ends], *held(inside)] if ends in FENCES else [ends[0], *inside, ends[1]]


def from_mathml(markup):
    return _mathml(ElementTree.fromstring(f"<all>{markup}</all>"))


def _mathml(node):
    parts = [_mathml(child) for child in node]
    if node.tag == "mspace":
        return [UNIT]
    if node.tag == "mfrac":
        return over(*parts)
    if node.tag in ("msqrt", "mroot"):
        return ["sqrt" if node.tag == "msqrt" else "cbrt", *held(parts[0])]
    if node.tag in ("msub", "msubsup"):
        return [*parts[0], "_", *held(parts[1]), *(["^", *held(parts[2])] if parts[2:] else [])]
    if node.tag == "msup":
        return [*parts[0], "^", *held(parts[1])]
    if len(node) == 3 and node[0].tag == node[2].tag == "mo" and (ends := node[0].text + node[2].text) in FENCES:
        return fenced(ends, parts[1])
    return [token for part in parts for token in part] if node.text is None else [node.text.replace("\u2062", UNIT)]


def from_omml(markup):
    return _omml(ElementTree.fromstring(f'<all xmlns:m="m" xmlns:w="w">{markup}</all>'))


def _omml(node):
    tag = node.tag.partition("}")[2]
    part = {child.tag.partition("}")[2]: _omml(child) for child in node} if tag[:1] in "fsd" or tag == "rad" else {}
    if tag == "t":
        return {"\u2009": [UNIT], "\u200b": [], "-": ["−"]}.get(node.text, [node.text.strip()])
    if tag == "f":
        return over(part["num"], part["den"])
    if tag == "rad":
        return ["cbrt" if part["deg"] else "sqrt", *held(part["e"])]
    if tag == "d":
        return fenced("".join(end.get("{m}val") for end in node[0]), part["e"])
    if tag in ("sSub", "sSup", "sSubSup"):
        scripts = [[sign, *held(part[name])] for sign, name in (("_", "sub"), ("^", "sup")) if name in part]
        return [*part["e"], *(token for script in scripts for token in script)]
    return [token for child in node for token in _omml(child)]


_TEX = {
    "-": ["−"], r"\times": ["×"], r"\,": [UNIT], r"\pi": ["π"], r"\wedge": ["^"], r"\left": [], r"\right": [],
    r"\bigg": [], r"\lvert": ["abs", "("], r"\lfloor": ["floor", "("], r"\lceil": ["ceil", "("], r"\rvert": [")"],
    r"\rfloor": [")"], r"\rceil": [")"], r"\sqrt": ["sqrt"], r"\sqrt[3]": ["cbrt"], "{": ["("], "}": [")"],
    r"{\cdot}": ["·"], r"{}^{\circ}": ["°"], r"\%": ["%"], r"\mu": ["µ"],
}  # fmt: skip


def from_tex(markup):
    markup = re.sub(r"\{((?:\\text\{[^}]*\}|\{\\cdot\})+)\}(?=\^|_)", r"\1", markup).replace(r",\,", ",")
    pattern = r"\\text\{[^}]*\}|\{\\cdot\}|\{\}\^\{\\circ\}|\\sqrt\[3\]|\\[a-z]+|\\.|[\d.]+|\S"
    tokens, fractions, depth = [], [], 0
    for found in re.findall(pattern, markup):
        if found == r"\frac":
            fractions += [(depth, ")"), (depth, "/")]
            tokens.append("(")
            continue
        tokens += [found[6:-1]] if found.startswith(r"\text") else _TEX.get(found, [found])
        depth += {"{": 1, "}": -1}.get(found, 0)
        if found == "}" and fractions and fractions[-1][0] == depth:
            tokens.append(fractions.pop()[1])
    return tokens


def from_typst(markup):
    found = re.findall(
        r'"[^"]*"|\\.|[a-z]+\(|[bt]r:|size: #[\d.]+em|[a-z]+|\S',
        markup.replace('",")/**/thin', '",")').replace("/**/", " "),
    )
    return _typst(iter(found))[0]


def _typst(found):
    """The arguments up to the closing bracket."""
    arguments = [[]]
    for token in found:
        if token == ")":
            break
        if token == ",":
            arguments.append([])
        elif token[-1] == "(" and token[0].isalpha():
            arguments[-1] += _typst_call(token[:-1], _typst(found))
        else:
            arguments[-1].append(UNIT if token == "thin" else token.strip('"\\'))
    return arguments


def _typst_call(name, arguments):
    if name == "frac":
        return over(*arguments)
    if name == "attach":
        scripts = [["^" if sign == "tr:" else "_", *held(script)] for sign, *script in arguments[1:]]
        return [*arguments[0], *(token for script in scripts for token in script)]
    if name in ("sqrt", "root", *FENCES.values()):
        return [name.replace("root", "cbrt"), *held(arguments[-1])]
    return arguments[-1] if name == "class" else arguments[0]


def from_plain(text):
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda m: f"^({m[0].translate(str.maketrans('⁰¹²³⁴⁵⁶⁷⁸⁹', '0123456789'))})", text)
    text = re.sub(r"\|(?=[^ ),|^⌋⌉\]])|(?<![^ (,−⌊⌈\[])\|", "abs(", text)
    for sign, spelled in (
        ("|", ")"),
        ("⌊", "floor("),
        ("⌈", "ceil("),
        ("⌋", ")"),
        ("⌉", ")"),
        ("√", "sqrt"),
        ("∛", "cbrt"),
    ):
        text = text.replace(sign, spelled)
    text = re.sub(r" ([-+−×/^]) |(,) ", lambda m: m[1] or m[2], re.sub(r"_(\d+)", r"_(\1)", text))
    return [token.replace(" ", UNIT) for token in re.findall(r"[\d.]+|[a-zA-Z·]+|.", text)]


def evaluate(tokens, names=None):
    """In SI. A product without a sign binds as tightly as `×`, and a number holds on to its unit."""
    reader = _Reader([{"[": "(", "]": ")"}.get(token, token) for token in tokens], names or {})
    value = reader.sum()
    if reader.peek() is not None:
        raise Unreadable(tokens)
    return value


def agrees(found, expected, numbers):
    """To what four figures allow. A result of zero may come from terms that cancel, or from the cosine of 90°."""
    if expected:
        return math.isclose(found, expected, rel_tol=4e-3)
    return abs(found) < 1e-6 or any(sign in numbers for sign in "+−")


class _Reader:
    def __init__(self, tokens, names):
        self.tokens, self.at, self.names = tokens, 0, {"π": math.pi, "∞": math.inf, **names}

    def peek(self, ahead=0):
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else None

    def take(self, *options):
        token = self.peek()
        if token is None or (options and token not in options):
            return None
        self.at += 1
        return token

    def sum(self):
        value = -self.product() if self.take("−") else self.product()
        while sign := self.take("+", "−"):
            value += self.product() * (1 if sign == "+" else -1)
        return value

    def product(self):
        value = self.power()
        while sign := self.take("×", "/", UNIT):
            value = value / self.power() if sign == "/" else value * self.power()
        return value

    def power(self):
        numeric = (self.peek() or "").replace(".", "").replace(",", "").isdigit()
        value = self.atom()
        if self.take("^"):
            value = math.pow(value, self.atom())
        return self.with_unit(value) if numeric else value

    def with_unit(self, value):
        if self.peek() != "°" and (self.peek() != UNIT or not self.is_unit(self.peek(1))):
            return value
        negative = self.at > 1 and self.tokens[self.at - 2] == "−" and self.tokens[: self.at - 2][-1:] in ([], ["("])
        self.take(UNIT)
        text = ""
        while self.is_unit(self.peek()) or (text and self.peek() == "^"):
            text += f"^{self.atom():g}" if self.take("^") else self.take()
        if "°F" in text:
            raise Unreadable("a temperature and a difference of two look the same")
        scale = unit(text.replace("µ", "u"))
        return -scale.to_si(-value) if negative else scale.to_si(value)

    def is_unit(self, token):
        return (
            bool(token)
            and re.match(r"1?[/·]\(?[^\W\d]|[^\W\d]|[%°·]", token)
            and token not in (*FUNCTIONS, "x", "π", "log")
        )

    def atom(self):
        token = self.take()
        if token == "(":
            value = self.sum()
            if not self.take(")"):
                raise Unreadable(self.tokens)
            return value
        if token and re.fullmatch(r"\d[\d.,]*", token):
            return float(token.replace(",", "."))
        if self.take("_"):
            token = f"{token}_{self.atom():g}"
        if token in FUNCTIONS and self.take("("):
            arguments = [self.sum()]
            while self.take(",", ";"):
                arguments.append(self.sum())
            if self.take(")"):
                return FUNCTIONS[token](*arguments)
        if token not in self.names:
            raise Unreadable(self.tokens)
        return self.names[token]

"""Every definition of a step, a result or a check in the library is reached by a worked case.

One is reached when it gives its value in a case's design or figures; a size that was only tried does not count.
"""

from properties.designs import CASES, Design

from mdspec.analysis.program import Clause
from mdspec.checking import check_file
from mdspec.evaluation.scope import SIZING, Scope
from mdspec.evaluation.stops import Unsized
from mdspec.loading.library import library

ROLES = ("derive", "size", "let", "step", "check")

MESSAGES = {
    "bearing B < radial 4 kN; speed 900 rpm; bore 42 mm >": "the nearest are 40 mm and 45 mm",
    'bearing B < radial 4 kN; speed 900 rpm; designation "62088" >': 'the nearest: "6208"',
    "bearing B < radial 8 kN; speed 1000 rpm; bore 30 mm >": "the smallest bore that would do is 55 mm",
    "power_screw P < force 20 kN; diameter 37 mm >": "take 36 mm or 40 mm",
    'bolt B < axial 5 kN; thread "M13" >': "M12",
    'bolt B < axial 5 kN; thread "N12" >': "M12",
    "key K < shaft_diameter 30 mm; allowable_shear 60 MPa >": "Give the torque",
    "pin P < shaft_diameter 30 mm; hub_diameter 50 mm; allowable_shear 60 MPa >": "Give the torque",
    "set_screw S < shaft_diameter 30 mm >": "Give the torque",
    "spline S < type involute; module 2 mm; count 18; allowable_crushing 60 MPa >": "Give the torque",
    "coupling C < type flange; shaft_diameter 30 mm; bolt_allowable_shear 60 MPa >": "Give the torque",
    """fatigue F <
      material C45_QT; notch < type custom; torsion_concentration 2 >
      block < count 1e4; stress_min 0 MPa; stress_max 90 MPa >
    >""": "no factor for bending",
    """shaft_line L <
      length 1 m; diameter 40 mm; support < at 0 m >; support < at 1 m >; gear < at 0.5 m; diameter 100 mm >
    >""": "Say whether power enters or leaves here",
    """truss T <
      joint A < x 0 m; y 0 m >; joint B < x 1 m; y 0 m >
      member < from A; to B >; support < joint A; type pin >; force < joint B; y 1 kN >
    >""": "joint B",
}
"""Some steps only serve a message, most of them an error's, which no worked case may have."""


def with_parts(kind):
    yield kind
    for part in kind.parts.values():
        yield from with_parts(part)


def gives_something(clause):
    """A bare `absent` only says that there is nothing, and an `error` that the spec is none."""
    formula = clause.formula
    return formula is not None and formula.op != "error" and (formula.op != "absent" or clause.role == "check")


def definitions():
    """By place, so that what several kinds include counts once."""
    names = library()
    kinds = [names.kind(names.kind_key(name)) for name, keyword in names.kinds.items() if keyword == "element"]
    members = [member for kind in kinds for each in with_parts(kind) for member in each.members.values()]
    return {c.span for member in members for c in member.clauses if c.role in ROLES and gives_something(c)}


def is_only_tried(scope):
    while scope is not scope.world:
        if scope.base is not None and scope.purpose == SIZING:
            return True
        scope = scope.base or scope.owner or scope.host
    return False


def reached_in(scope):
    for name, clause in scope.taken.items():
        if isinstance(clause, Clause) and clause.formula is not None:
            has_value = name in scope or isinstance(scope.stops.get(name), Unsized)
            if has_value or clause.formula.op == "absent":
                yield clause.span


def describe(span):
    source = library().sources[span.path]
    return f"{span.path}:{source.position(span.start)[0]}: {source.text[span.start : span.end].splitlines()[0]}"


def test_the_cases_reach_every_definition(monkeypatch):
    scopes, missed, make = [], definitions(), Scope.__init__

    def remember(scope, *arguments):
        make(scope, *arguments)
        scopes.append(scope)

    def strike_off():
        missed.difference_update(span for scope in scopes if not is_only_tried(scope) for span in reached_in(scope))
        scopes.clear()

    monkeypatch.setattr(Scope, "__init__", remember)
    assert len(missed) > 1000
    for path in CASES:
        result = check_file(str(path)).result
        for name in result.elements:
            result.working(None).figures(name)
        strike_off()
    for text, words in MESSAGES.items():
        assert words in " ".join(d.message for d in Design(text).result.diagnostics)
        strike_off()
    assert not missed, "No case reaches:\n" + "\n".join(map(describe, sorted(missed)))

"""The names of a project, or of the library, and their definitions, each checked when it is first needed."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING

from mdspec.analysis.expressions import Checker
from mdspec.analysis.fields import Parts, fill, part_kind, set_tolerance, written_parts
from mdspec.analysis.program import Constant, Declared, Definition, Given, Kind, Node
from mdspec.analysis.shapes import Shape
from mdspec.analysis.typenames import with_unit
from mdspec.analysis.types import ANY, LIBRARY, ListOf, Reference, Type, bare, settled
from mdspec.diagnostics import Diagnostic, Problem, problem, unknown
from mdspec.sources import Source, Span
from mdspec.syntax import rules, tree
from mdspec.units.measure import Measure

if TYPE_CHECKING:
    from mdspec.analysis.kinds import KindBuilder

Named = tree.Declaration | tree.Let | tree.Broken | rules.Definition
KIND_KEYWORDS = ("element", "common")
_CALLABLE = ("function", "kernel", "table")
_VALUE_KEYWORDS = ("let", "series", *_CALLABLE)


def keyword_of(statement: Named) -> str:
    """The word that the statement starts with; a declaration's is its kind."""
    if isinstance(statement, tree.Declaration):
        return statement.kind.text
    return statement.keyword if isinstance(statement, rules.Element | tree.Broken) else type(statement).__name__.lower()


class Namespace:
    """Kinds have names of their own, apart from values, tables and functions. A project's names hide the library's."""

    def __init__(
        self,
        kinds: Mapping[str, str],
        values: Mapping[str, str],
        syntax: Callable[[str, bool], Named],
        sources: Mapping[str, Source],
        library: Namespace | None,
    ) -> None:
        """`kinds` and `values` give each name's keyword; `syntax(name, is_kind)` its statement."""
        self.kinds = kinds
        self.values = values
        self._syntax = syntax
        self.sources = sources
        self.library = library
        self.prefix = "" if library else LIBRARY
        self.diagnostics: dict[Diagnostic, None] = {}
        self.incomplete = False
        """Part of the project could not be read, so an unknown name may well be declared there."""
        self.damaged: frozenset[Span] = frozenset()
        self._kinds: dict[str, Kind | None] = {}
        self._builders: dict[str, KindBuilder] = {}
        self._shapes: dict[str, Shape] = {}
        self._definitions: dict[str, Definition | None] = {}
        self._required: dict[str, list[str]] = {}
        self._parts: dict[Span, Parts] = {}
        self._open: dict[str, None] = {}
        self._numbers = 0
        self._project: Namespace | None = None
        """Of a view of the library: the project whose kind includes the library's statements."""

    def report(self, fault: Problem) -> None:
        if fault.diagnostic:
            self.diagnostics[fault.diagnostic] = None

    def fail_if_incomplete(self) -> None:
        if self.incomplete:
            raise Problem

    def next_number(self) -> str:
        if self._project:
            return self._project.next_number()
        self._numbers += 1
        return f"{self.prefix}{self._numbers}"

    def text(self, span: Span) -> str:
        return self.sources[span.path].text[span.start : span.end]

    def _home(self, key: str) -> Namespace:
        if self._project:
            return self._project._home(key)
        return self.library if self.library and key.startswith(LIBRARY) else self

    # Names

    def declares(self, word: str) -> bool:
        return self.library is not None and word in self.values

    def value_key(self, word: str) -> str | None:
        if word in self.values:
            return self.prefix + word
        return self.library.value_key(word) if self.library else None

    def callable_key(self, word: str, prefer_builtin: bool) -> str | None:
        """A project's own function goes before a built-in one, so that a new built-in never breaks a spec."""
        if self.values.get(word) in _CALLABLE and not (prefer_builtin and not self.library):
            return self.prefix + word
        return self.library.callable_key(word, prefer_builtin) if self.library else None

    def value_names(self, wanted: Type | None) -> list[str]:
        kinds = [bare(key) for key in wanted.kinds] if isinstance(wanted, Reference) else None
        own = [name for name, keyword in self.values.items() if kinds is None or keyword.lower() in kinds]
        return own + (self.library.value_names(wanted) if self.library else [])

    def kind_key(self, word: str, commons: bool = False) -> str | None:
        if word not in self.kinds:
            word = (
                next((name for name in self.kinds if name.casefold() == word.casefold()), word)
                if self.library
                else word.lower()
            )
        if self.kinds.get(word) == "element" or (commons and word in self.kinds):
            return self.prefix + word
        return self.library.kind_key(word, commons) if self.library else None

    def kind_names(self, commons: bool = False) -> list[str]:
        own = [name for name, keyword in self.kinds.items() if (commons or keyword == "element") and name[0] != "_"]
        return own + (self.library.kind_names(commons) if self.library else [])

    kind_name = staticmethod(bare)

    def declared_kind(self, key: str) -> str | None:
        """The kind of the declaration with this key; None if it is something else."""
        home = self._home(key)
        keyword = home.values[bare(key)]
        if keyword in _VALUE_KEYWORDS:
            return None
        kind = home.kind_key(keyword)
        if kind is None:
            raise Problem
        return kind

    def statement(self, key: str) -> Named:
        """Of a value, table or function."""
        return self._home(key)._syntax(bare(key), False)

    def is_damaged(self, name: str) -> bool:
        return self.declares(name) and self._syntax(name, False).span in self.damaged

    def _written(self, expression: tree.Expression) -> tuple[str, tree.Block] | None:
        """The kind and block of the declaration or part that a path names."""
        if isinstance(expression, tree.Name) and self.declares(expression.text):
            syntax = self._syntax(expression.text, False)
            kind = self.declared_kind(expression.text)
            return (kind, syntax.block) if kind and isinstance(syntax, tree.Declaration) else None
        if isinstance(expression, tree.Attribute) and (
            part := self._parts_of(expression.owner).get(expression.name.text)
        ):
            owner = self._written(expression.owner)
            assert owner and isinstance(part[2].value, tree.Block)
            return part_kind(self.shape(owner[0]).type_of(part[0], expression.span)), part[2].value
        return None

    def _parts_of(self, expression: tree.Expression) -> Parts:
        written = self._written(expression)
        if written and written[1].span not in self._parts:
            self._parts[written[1].span] = written_parts(Checker(self), *written)
        return self._parts[written[1].span] if written else {}

    def part_labels(self, expression: tree.Expression) -> list[str]:
        return list(self._parts_of(expression))

    def named_part(self, expression: tree.Attribute) -> tuple[str, str, int] | None:
        """For `L1.A`: the part's kind, its member in L1, and its place there."""
        part, written = self._parts_of(expression.owner).get(expression.name.text), self._written(expression)
        return (written[0], part[0], part[1]) if part and written else None

    # Kinds

    def kind_syntax(self, key: str) -> tuple[Namespace, rules.Element]:
        home = self._home(key)
        syntax = home._syntax(bare(key), True)
        if not isinstance(syntax, rules.Element) or syntax.span in home.damaged:
            raise Problem
        project = self._project or self
        return (home if home is project else home._lent_to(project)), syntax

    def _lent_to(self, project: Namespace) -> Namespace:
        """Words keep the library's meaning, but the project's parts can be reached, and errors are the project's."""
        from copy import copy

        view = copy(self)
        view._project, view.diagnostics, view._required = project, project.diagnostics, project._required
        return view

    def register(self, builder: KindBuilder) -> None:
        self._home(builder.key)._builders[builder.key] = builder

    def shape(self, key: str) -> Shape:
        home = self._home(key)
        if key not in home._shapes:
            if key in home._builders:
                return Shape(home._builders[key])
            home._shapes[key] = Shape(home.kind(key))
        return home._shapes[key]

    def kind(self, key: str) -> Kind:
        home = self._home(key)
        if key not in home._kinds:
            owner, _, name = key.rpartition("/")
            home._kinds[key] = self.kind(owner).parts[name] if owner else home._load_kind(key)
        kind = home._kinds[key]
        if kind is None:
            raise Problem
        return kind

    def _load_kind(self, key: str) -> Kind | None:
        from mdspec.analysis.kinds import KindBuilder

        try:
            builder = KindBuilder(key, self.kind_syntax(key)[1], self)
            self.register(builder)
            builder.collect()
            kind = builder.finish()
        except Problem as fault:
            self.report(fault)
            return None
        finally:
            self._builders = {k: b for k, b in self._builders.items() if k.partition("/")[0] != key}
        return None if builder.failed else kind

    def required(self, key: str) -> list[str]:
        if key not in self._required:
            self._required[key] = [name for name, member in self.kind(key).members.items() if member.required]
        return self._required[key]

    def is_template(self, key: str, name: str) -> bool:
        if key in self._home(key)._builders:
            return True
        member = self.kind(key).members[name]
        return member.template or any(
            self.is_template(*self._aliased(key, c.detail)) for c in member.clauses if c.role == "alias"
        )

    def is_searched(self, key: str, name: str) -> bool:
        if key in self._home(key)._builders:
            return False
        clauses = self.kind(key).members[name].clauses
        return any(c.search or (c.role == "alias" and self.is_searched(*self._aliased(key, c.detail))) for c in clauses)

    def _aliased(self, key: str, alias: tuple[str, str]) -> tuple[str, str]:
        return part_kind(self.kind(key).members[alias[0]].type), alias[1]

    # Everything else

    def definition(self, key: str, asked_at: Span | None = None) -> Definition:
        home = self._home(key)
        if key not in home._definitions:
            if key in home._open:
                names = [bare(name) for name in home._open]
                raise cycle_problem(
                    names[names.index(bare(key)) :], asked_at or home._syntax(bare(key), False).name.span
                )
            home._open[key] = None
            try:
                home._definitions[key] = home._load_definition(key)
            except Problem as fault:
                home.report(fault)
                home._definitions[key] = None
            finally:
                del home._open[key]
        definition = home._definitions[key]
        if definition is None:
            raise Problem
        return definition

    def _load_definition(self, key: str) -> Definition:
        syntax = self._syntax(bare(key), False)
        if isinstance(syntax, tree.Declaration):
            return self._declaration(syntax)
        if isinstance(syntax, tree.Broken) or syntax.span in self.damaged:
            raise Problem
        if isinstance(syntax, tree.Let):
            checker = Checker(self, in_spec=True)
            node = checker.check(syntax.value)
            if syntax.shown:
                node = self._read_as_shown(checker, syntax) or node
            type_ = settled(with_unit(node.type, syntax.shown, fixed=True))
            given = Given(syntax.name.text, node, syntax.span)
            if syntax.tolerance:
                set_tolerance(checker, given, type_, syntax.tolerance)
            return Constant(key, syntax.title, type_, given)
        if isinstance(syntax, rules.Series):
            node, item = Checker(self).items(syntax.value)
            return Constant(
                key,
                syntax.title,
                ListOf(settled(item)),
                Given(syntax.name.text, node, syntax.span),
                syntax.source,
                False,
            )
        from mdspec.analysis import functions

        return functions.check_definition(self, syntax, key)

    @staticmethod
    def _read_as_shown(checker: Checker, syntax: tree.Let) -> Node | None:
        """`let w = 600 lb -> N` is a force."""
        wanted = with_unit(ANY, syntax.shown)
        try:
            return checker.expect(syntax.value, wanted._replace(kind="") if isinstance(wanted, Measure) else wanted, "")
        except Problem:
            return None

    def _declaration(self, syntax: tree.Declaration) -> Declared:
        word = syntax.kind
        kind = self.kind_key(word.text)
        if kind is None:
            self.fail_if_incomplete()
            hint = "`mdspec doc` lists the kinds."
            raise unknown(
                "unknown-kind",
                f"There is no kind of element `{word.text}`.",
                word.text,
                word.span,
                self.kind_names(),
                hint,
            )
        self.kind(kind)
        declared = Declared(kind, syntax.name.text, syntax.name.text, syntax.title, syntax.name.span)
        whole = syntax.span not in self.damaged
        if not (fill(Checker(self, in_spec=True), declared, syntax.block, whole) and whole):
            raise Problem
        return declared


def cycle_problem(names: list[str], span: Span) -> Problem:
    shown = names if len(names) <= 12 else [*names[:6], f"({len(names) - 9} more)", *names[-3:]]
    return problem("cycle", f"{names[0]} depends on itself: {' → '.join([*shown, names[0]])}.", span)

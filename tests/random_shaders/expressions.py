"""Random GLSL ES 3.00 expressions that have no effects, and exactly one right value.

Every float is a whole number that single precision holds, so no rounding can differ. Divisors, shifts and indices are
masked into their ranges.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass

SCALARS = ["bool", "int", "uint", "float"]
VECTOR_PREFIXES = {"bool": "bvec", "int": "ivec", "uint": "uvec", "float": "vec"}


@dataclass(frozen=True)
class Type:
    scalar: str = ""
    rows: int = 1
    columns: int = 1
    element: "Type | None" = None  # Of an array, whose length is `rows`.
    members: "tuple[Type, ...]" = ()  # Of a structure, whose name is `scalar`.

    def __str__(self) -> str:
        if self.element:
            return f"{self.element}[{self.rows}]"
        if self.columns > 1:
            return f"mat{self.columns}x{self.rows}"
        return self.scalar if self.rows == 1 else f"{VECTOR_PREFIXES[self.scalar]}{self.rows}"

    def parts(self) -> "list[Type]":
        if self.element:
            return [self.element] * self.rows
        if self.columns > 1:
            return [Type("float", self.rows)] * self.columns
        return list(self.members) or [Type(self.scalar)] * (self.rows if self.rows > 1 else 0)

    def is_plain(self) -> bool:
        """Whether it is a scalar or a vector."""
        return not self.element and not self.members and self.columns == 1


BOOL, INT, UINT, FLOAT = map(Type, SCALARS)


@dataclass(frozen=True)
class Variable:
    name: str
    type: Type
    writable: bool = True


class Expressions:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.variables: list[Variable] = []
        self.structures: list[Type] = []
        self.constant = True  # Whether only constant expressions will do.

    def plain_type(self) -> Type:
        return Type(self.random.choice(SCALARS), self.random.choice([1, 1, 2, 3, 4]))

    def any_type(self, arrays: bool = True) -> Type:
        roll = self.random.random()
        if roll < 0.15 and arrays:
            return Type(rows=self.random.randint(1, 4), element=self.any_type(arrays=False))
        if roll < 0.3 and self.structures:
            return self.random.choice(self.structures)
        return Type("float", self.random.randint(2, 4), self.random.randint(2, 4)) if roll < 0.4 else self.plain_type()

    def select(self, text: str, whole: Type, depth: int) -> tuple[str, Type]:
        """A part of something that has parts. It can be assigned to if the whole can."""
        parts = whole.parts()
        position = self.random.randrange(len(parts))
        if whole.members:
            return f"{text}.m{position}", parts[position]
        if whole.is_plain() and self.random.random() < 0.7:
            letters = self.random.sample(self.random.choice(["xyzw", "rgba"])[:whole.rows], position + 1)
            return f"{text}.{''.join(letters)}", Type(whole.scalar, len(letters))
        if depth > 0 and self.random.random() < 0.5:
            return f"{text}[{self.value(UINT, depth - 1)} % {len(parts)}u]", parts[0]
        return f"{text}[{position}]", parts[0]

    def stored(self, wanted: Type, depth: int) -> str:
        """A value for a variable, where floats must stay small."""
        value = self.value(wanted, depth)
        return f"clamp({value}, -32.0, 32.0)" if wanted.scalar == "float" and wanted.is_plain() else value

    def value(self, wanted: Type, depth: int) -> str:
        if depth <= 0 or self.random.random() < 0.15:
            return self.leaf(wanted, depth)
        if self.random.random() < 0.1:
            return "({} ? {} : {})".format(*(self.value(kind, depth - 1) for kind in (BOOL, wanted, wanted)))
        if not wanted.is_plain():
            return self.aggregate(wanted, depth - 1)
        if self.random.random() < 0.25:
            return self.construction(wanted, depth - 1)
        makers = {"bool": self.boolean, "float": self.real, "int": self.integer, "uint": self.integer}
        return self.random.choice(makers[wanted.scalar](wanted, depth - 1))()

    def leaf(self, wanted: Type, depth: int) -> str:
        # Some leaves are literals, so that some whole expressions are folded.
        for _ in range(12 if self.variables and self.random.random() < 0.75 else 0):
            variable = self.random.choice(self.variables)
            text, found = variable.name, variable.type
            while found != wanted and found.parts():
                text, found = self.select(text, found, depth)
            if found == wanted:
                return text
        if wanted.parts():
            return f"{wanted}({', '.join(self.leaf(part, 0) for part in wanted.parts())})"
        number = self.random.choice([self.random.randrange(10), self.random.getrandbits(32)])
        literals = {"bool": ["false", "true"][number % 2], "int": hex(number), "uint": f"{number}u"}
        return literals.get(wanted.scalar, f"({number % 17 - 8}.0)")

    def aggregate(self, wanted: Type, depth: int) -> str:
        if wanted.columns > 1 and self.random.random() < 0.5:
            other = Type("float", self.random.randint(2, 4), self.random.randint(2, 4))
            # llvmpipe 22.3 folds some matrices wrongly that are made from a scalar or from another matrix.
            sources = [] if self.constant else [self.value(other, depth), self.stored(FLOAT, depth)]
            return self.random.choice([
                *(f"{wanted}({source} + float(zero))" for source in sources),
                f"transpose({self.value(Type('float', wanted.columns, wanted.rows), depth)})",
                f"(-{self.value(wanted, depth)})",
            ])
        return f"{wanted}({', '.join(self.stored(part, depth) for part in wanted.parts())})"

    def construction(self, wanted: Type, depth: int) -> str:
        arguments = []
        given = 0
        while given < wanted.rows:
            source = self.plain_type()
            value = self.value(source, depth)
            if source.scalar == "float" and wanted.scalar == "uint":
                value = f"abs({value})"
            if source.scalar in ("int", "uint") and wanted.scalar == "float":
                value = f"({value} & {source.scalar}(31))"
            arguments.append(value)
            given += source.rows
        return f"{wanted}({', '.join(arguments)})"

    def boolean(self, wanted: Type, depth: int) -> list[Callable[[], str]]:
        number = Type(self.random.choice(SCALARS[1:]), wanted.rows)
        pick = self.random.choice

        def two(kind: Type, between: str) -> str:
            return f"({self.value(kind, depth)}{between}{self.value(kind, depth)})"

        if wanted.rows > 1:
            relations = ["lessThan", "lessThanEqual", "greaterThan", "greaterThanEqual", "equal", "notEqual"]
            return [lambda: pick(relations) + two(number, ", "), lambda: f"not({self.value(wanted, depth)})"]
        return [
            lambda: two(number, pick([" < ", " <= ", " > ", " >= "])),
            lambda: two(self.any_type(), pick([" == ", " != "])),
            lambda: two(BOOL, pick([" && ", " || ", " ^^ "])),
            lambda: f"(!{self.value(BOOL, depth)})",
            lambda: f"{pick(['any', 'all'])}({self.value(Type('bool', 3), depth)})",
        ]

    def integer(self, wanted: Type, depth: int) -> list[Callable[[], str]]:
        pick = self.random.choice
        scalar = wanted.scalar

        def first() -> str:
            return self.value(wanted, depth)

        def second() -> str:
            return self.value(pick([wanted, Type(scalar)]), depth)

        return [
            lambda: f"({first()} {pick('+-*&|^')} {second()})",
            lambda: f"({second()} {pick('+-*')} {first()})",
            lambda: f"({first()} {pick(['<<', '>>'])} ({second()} & {scalar}(31)))",
            lambda: f"(({first()} & {scalar}(0xFFFFF)) {pick('/%')} ({second()} & {scalar}(63) | {scalar}(1)))",
            lambda: f"({pick('-~+')}{first()})",
            lambda: f"{pick(['min', 'max'])}({first()}, {second()})",
        ]

    def real(self, wanted: Type, depth: int) -> list[Callable[[], str]]:
        pick = self.random.choice
        inner = self.random.randint(2, 4)

        def small(kind: Type = wanted) -> str:
            return self.stored(kind, depth)

        def product() -> str:
            vector = small(Type("float", inner))
            if wanted.rows == 1:
                return f"dot({vector}, {small(Type('float', inner))})"
            if self.random.random() < 0.5:
                return f"({small(Type('float', wanted.rows, inner))} * {vector})"
            return f"({vector} * {small(Type('float', inner, wanted.rows))})"

        return [
            lambda: f"({self.value(wanted, depth)} {pick('+-')} {self.value(pick([wanted, FLOAT]), depth)})",
            lambda: f"({small(pick([wanted, FLOAT]))} * {small()})",
            lambda: f"({pick(['abs', 'sign', '-'])}({self.value(wanted, depth)}))",
            lambda: f"{pick(['floor', 'ceil', 'trunc', 'roundEven'])}({small()} * 0.25)",
            lambda: f"{pick(['min', 'max', 'step'])}({small()}, {small()})",
            lambda: f"mod({small()}, 8.0)",
            lambda: f"mix({small()}, {small()}, {self.value(Type('bool', wanted.rows), depth)})",
            product,
        ]

"""Random fragment shaders that end, and whose output is a hash of all that they computed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from random_shaders.expressions import BOOL, INT, UINT, Expressions, Type, Variable

DEPTH = 3
HEADER = """#version 300 es
precision highp float;
precision highp int;
uniform int zero;
out uvec4 result;
uint hash = 1u;
void note(uint value) { hash = (hash ^ value) * 16777619u + (hash >> 15); }
"""


@dataclass(frozen=True)
class Function:
    name: str
    result: Type
    parameters: list[tuple[str, Type]]  # With "in", "out" or "inout".


def notes(text: str, kind: Type) -> str:
    """Statements that add every component of a value to the hash."""
    if not kind.parts():
        return f"note(uint({f'int({text})' if kind.scalar == 'float' else text})); "
    selections = (f"{text}.m{i}" if kind.members else f"{text}[{i}]" for i in range(len(kind.parts())))
    return "".join(map(notes, selections, kind.parts()))


class Program(Expressions):
    """Effects stand only where the order of evaluation cannot matter."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.functions: list[Function] = []
        self.names = 0
        self.jumps: list[str] = []

    def new_name(self, prefix: str) -> str:
        self.names += 1
        return f"{prefix}{self.names}"

    @contextmanager
    def scope(self, *jumps: str) -> Iterator[None]:
        variables, outer_jumps = list(self.variables), self.jumps
        self.jumps = [*outer_jumps, *jumps]
        yield
        self.variables, self.jumps = variables, outer_jumps

    def declare(self, kind: Type, qualifier: str = "") -> str:
        name = self.new_name("v")
        text = f"{qualifier}{kind} {name} = {self.stored(kind, DEPTH)};\n"
        self.variables.append(Variable(name, kind, writable=not qualifier))
        return text

    def target(self) -> tuple[str, Type]:
        variable = self.random.choice([variable for variable in self.variables if variable.writable])
        text, kind = variable.name, variable.type
        while kind.parts() and self.random.random() < 0.6:
            text, kind = self.select(text, kind, 1)
        return text, kind

    def assignment(self) -> str:
        text, kind = self.target()
        if kind.scalar in ("int", "uint") and self.random.random() < 0.6:
            update = f"{text} {self.random.choice('+-*&|^')}= {self.value(kind, DEPTH)}"
            return self.random.choice([update, update, f"{text}++", f"--{text}"])
        return f"{text} = {self.stored(kind, DEPTH)}"

    def call(self) -> str:
        if not self.functions:
            return self.declare(self.any_type())
        function = self.random.choice(self.functions)
        before = ""
        arguments = []
        for passing, kind in function.parameters:
            before += "" if passing == "in" else self.declare(kind)
            arguments.append(self.stored(kind, DEPTH) if passing == "in" else self.variables[-1].name)
        self.variables.append(Variable(self.new_name("v"), function.result))
        return f"{before}{function.result} {self.variables[-1].name} = {function.name}({', '.join(arguments)});\n"

    def loop(self, depth: int) -> str:
        counter = self.new_name("i")
        limit = f"({self.value(INT, 1)} & 3)"
        with self.scope("break;", "continue;"):
            self.variables.append(Variable(counter, INT, writable=False))
            body = self.block(depth)
        return self.random.choice([
            f"for (int {counter} = 0; {counter} < {limit}; ++{counter}) {body}",
            f"int {counter} = 0; while ({counter}++ < {limit}) {body}",
            f"int {counter} = 0; do {body} while (++{counter} < {limit});\n",
        ])

    def switch(self, depth: int) -> str:
        labels = self.random.sample(["case 0u:", "case 1u:", "case 2u:", "case 3u:", "default:"], 3)
        selector = self.value(UINT, DEPTH)
        with self.scope("break;"):
            cases = "".join(f"{label} {self.block(depth)} {self.random.choice(['', 'break;'])}" for label in labels)
        return f"switch ({selector} & 3u) {{ {cases} }}\n"

    def statement(self, depth: int) -> str:
        def condition() -> str:
            return self.value(BOOL, DEPTH)

        simple = [
            lambda: self.declare(self.any_type()),
            lambda: f"{self.assignment()};\n",
            lambda: f"{self.assignment()}, {self.assignment()};\n",
            lambda: f"{condition()} {self.random.choice(['&&', '||'])} ({self.assignment()}, true);\n",
            lambda: f"if ({condition()}) {self.random.choice(self.jumps or [';'])}\n",
            self.call,
        ]
        nested = [
            lambda: f"if ({condition()}) {self.block(depth - 1)} else {self.block(depth - 1)}",
            lambda: self.loop(depth - 1),
            lambda: self.switch(depth - 1),
        ]
        return self.random.choice(simple + nested if depth > 0 else simple)()

    def block(self, depth: int, length: int = 2) -> str:
        with self.scope():
            known = len(self.variables)
            statements = "".join(self.statement(depth) for _ in range(self.random.randint(1, length)))
            locals_ = "".join(notes(variable.name, variable.type) for variable in self.variables[known:])
            return f"{{\n{statements}{locals_}note({self.value(UINT, 1)}); }}\n"

    def function(self) -> str:
        passings = self.random.choices(["in", "in", "out", "inout"], k=self.random.randint(0, 3))
        function = Function(self.new_name("f"), self.any_type(), [(passing, self.any_type()) for passing in passings])
        declarations = []
        first = ""
        with self.scope(f"return {self.stored(function.result, 1)};"):
            for passing, kind in function.parameters:
                name = self.new_name("p")
                declarations.append(f"{passing} {kind} {name}")
                first += f"{name} = {self.stored(kind, 1)};\n" if passing == "out" else ""
                self.variables.append(Variable(name, kind))
            body = f"{first}{self.block(1, 3)}return {self.stored(function.result, DEPTH)};"
        self.functions.append(function)
        return f"{function.result} {function.name}({', '.join(declarations)}) {{\n{body} }}\n"

    def source(self) -> str:
        text = HEADER
        for _ in range(2):
            structure = Type(self.new_name("S"), members=tuple(self.any_type() for _ in range(2)))
            members = " ".join(f"{member} m{i};" for i, member in enumerate(structure.members))
            text += f"struct {structure} {{ {members} }};\n"
            self.structures.append(structure)
        text += "".join(self.declare(self.any_type(), "const ") for _ in range(3))
        constants = list(self.variables)
        globals_ = []
        for _ in range(2):
            text += self.declare(self.any_type())
            globals_.append(self.variables.pop())
        # No compiler can know these, and they differ from pixel to pixel.
        text += "ivec4 seed;\n"
        self.constant = False
        self.variables = [*constants, *globals_, Variable("seed", Type("int", 4))]
        text += self.function() + self.function()
        start = "seed = (ivec4(gl_FragCoord.xyxy) + zero) * ivec4(1, 7, -3, 0x1234567) + ivec4(0, 1, 2, 3);"
        end = "".join(notes(variable.name, variable.type) for variable in globals_)
        return f"{text}void main() {{\n{start}\n{self.block(2, 6)}{end}\nresult = uvec4(hash, seed.xyz); }}\n"


def generate(seed: int) -> str:
    return Program(seed).source()

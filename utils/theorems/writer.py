"""The base of the generator: random choices, values, and blocks with their checksums."""

from collections.abc import Callable
from random import Random

from local_code import FUNCTION, SIZED_TYPES, TYPE_PARAMETER, TYPES, LocalCode
from scope import ALL, Callee, Located, Name, Names, Scope, Variable, inside, show

MAX_DEPTH = 4

# A weight, and a method that emits one statement, or nothing where it does not apply.
Form = tuple[int, Callable[[Scope], None]]


class Writer:
    def __init__(self, seed: int, budget: int, careless: bool) -> None:
        self.random = Random(seed)
        self.seed = seed
        self.budget = budget
        self.careless = careless
        self.counter = 0
        self.types = TYPES + self.random.sample(SIZED_TYPES, 2) * 2
        self.can_fail = False
        self.lines: list[str] = []
        self.item_lines: list[str] = []
        self.items: list[Callee] = []
        self.simple: list[Form] = []
        self.compound: list[Form] = []

    # Choices and small pieces of text.

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, names: Names, most: int = 3) -> list[Name]:
        return self.random.sample(list(names), self.random.randint(1, min(most, len(names))))

    def some_type(self, names: Names, most: int = 3) -> Located:
        return Located(self.random.choice(self.types), self.some(names, most))

    def recent(self, names: Names) -> Name:
        return self.random.choice(names[-2:] if self.chance(0.5) else names)

    def fresh(self, stem: str) -> str:
        self.counter += 1
        return f"{stem}{self.counter}"

    def emit(self, *lines: str) -> None:
        self.lines.extend(lines)

    def capture(self, write: Callable[[], None]) -> list[str]:
        """The lines that `write` emits, kept out of the program."""
        outer, self.lines = self.lines, []
        write()
        written, self.lines = self.lines, outer
        return written

    def at(self, scope: Scope, holders: Names, local: str) -> str:
        return LocalCode(self.random, scope, holders).computation(local)

    def some_holders(self, scope: Scope) -> list[Name]:
        return [ALL] if scope.everyone_active and self.chance(0.1) else self.some(scope.active)

    def bind(self, scope: Scope, located: Located, value: str, mutable: bool = False) -> Variable:
        variable = Variable(self.fresh("x"), located, mutable)
        self.emit(f"{'var' if mutable else 'let'} {variable.text}: {located} = {value};")
        scope.variables.append(variable)
        return variable

    def value(self, scope: Scope, located: Located) -> str:
        """An expression of the type: a variable, a computation, or a computation and a send."""
        variables = [v for v in scope.usable(located.holders) if v.type.local == located.local]
        if variables and (located.local == TYPE_PARAMETER or self.chance(0.3)):
            return self.random.choice(variables).text
        senders = [name for name in scope.singles() if all(holder in scope.peers(name) for holder in located.holders)]
        if senders and self.chance(0.5):
            return f"{self.at(scope, [self.random.choice(senders)], located.local)} ~> {show(located.holders)}"
        return self.at(scope, located.holders, located.local)

    # Blocks and their checksums.

    def statement(self, scope: Scope) -> None:
        self.budget -= 1
        forms = self.simple + (self.compound if scope.depth < MAX_DEPTH and self.budget > 0 else [])
        self.random.choices([form for _, form in forms], [weight for weight, _ in forms])[0](scope)

    def statements(self, scope: Scope) -> None:
        first = len(scope.variables)
        for _ in range(self.random.randint(1, 4) if self.budget > 0 else 1):
            self.statement(scope)
        self.observe_some(scope, first)

    def start_checksum(self, scope: Scope, sink: Name) -> None:
        scope.checksum = Variable(self.fresh("sum"), Located("Int", [sink]))
        self.emit(f"var {scope.checksum.text} = {self.at(scope, [sink], 'Int')};")

    def end_checksum(self, scope: Scope) -> None:
        assert scope.checksum
        self.emit(scope.checksum.text)

    def block(self, scope: Scope, sink: Name) -> None:
        """The inside of a block of the type `Int@sink`."""
        self.start_checksum(scope, sink)
        self.statements(scope)
        self.end_checksum(scope)

    def observe(self, scope: Scope, variable: Variable) -> None:
        assert scope.checksum
        total, sink = scope.checksum.text, scope.checksum.type.holders[0]
        witnesses = [name for name in scope.peers(sink) if name.single and inside([name], variable.type.holders)]
        if not witnesses:
            return
        witness = self.recent(witnesses)
        seen = {"Int": variable.text, FUNCTION: f"{variable.text}(7)"}.get(variable.type.local)
        seen = seen or f"digest({variable.text})"
        if witness is not sink:
            copy = self.fresh("seen")
            self.emit(f"let {copy} = {witness}.({seen}) ~> {sink};")
            seen = copy
        self.emit(f"{total} = {sink}.mix({total}, {seen});")

    def observe_some(self, scope: Scope, first: int) -> None:
        for variable in scope.variables[first:]:
            if self.chance(0.7):
                self.observe(scope, variable)

    def open_result(self, sink: Name, head: str) -> Variable:
        """Starts `let result = head`. The result comes into scope at `close_result`."""
        result = Variable(self.fresh("x"), Located("Int", [sink]))
        self.emit(f"let {result.text}: {result.type} = {head}")
        return result

    def close_result(self, scope: Scope, result: Variable) -> None:
        self.emit("};")
        scope.variables.append(result)
        self.observe(scope, result)

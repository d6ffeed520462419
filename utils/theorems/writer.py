"""The base of the generator: random choices, values, and blocks with their checksums."""

from collections.abc import Callable
from random import Random

from local_code import FUNCTION, SIZED_TYPES, TYPE_PARAMETER, TYPES, LocalCode
from program import FIXED
from scope import ALL, Callee, Located, Name, Names, Scope, Variable, all_know, inside, is_ordered, show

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
        holders = self.some(names, most)
        each = self.chance(0.15 if all(name.single for name in holders) else 0.5)
        return Located(self.random.choice(self.types), holders, each)

    def ordered_set(self, scope: Scope, partners: Names = ()) -> list[Name]:
        """A set whose positions are specified, and that can be in a team with `partners`. Its names may overlap."""
        candidates = self.random.sample(scope.active, len(scope.active))
        if self.chance(0.5):
            candidates.sort(key=lambda name: not name.bound)
        if (sets := [name for name in scope.active if not name.single]) and self.chance(0.8):
            candidates.insert(0, self.recent(sets))
        wanted = self.random.choice([1, 2, 2, 3])
        chosen: list[Name] = []
        for name in candidates:
            team = [name, *chosen, *partners]
            if len(chosen) < wanted and name not in chosen and is_ordered([name, *chosen]) and all_know(team, team):
                chosen.append(name)
        return chosen

    def recent(self, names: Names) -> Name:
        return self.random.choice(names[-2:] if self.chance(0.5) else names)

    def fresh(self, stem: str) -> str:
        self.counter += 1
        return f"{stem}{self.counter}"

    def tag(self) -> str:
        """A literal that tells the lines of one `print` from all others."""
        return f'"{self.fresh(f"{self.seed}.")}"'

    def emit(self, *lines: str) -> None:
        self.lines.extend(lines)

    def capture(self, write: Callable[[], None]) -> list[str]:
        """The lines that `write` emits, kept out of the program."""
        outer, self.lines = self.lines, []
        write()
        written, self.lines = self.lines, outer
        return written

    def at(self, scope: Scope, holders: Names, local: str, each: bool = False) -> str:
        return LocalCode(self.random, scope, holders, each).computation(local)

    def local(self, scope: Scope, holders: Names, form: str, each: bool = False) -> str:
        return LocalCode(self.random, scope, holders, each).expand(form, 2)

    def some_holders(self, scope: Scope) -> list[Name]:
        return [ALL] if scope.everyone_active and self.chance(0.1) else self.some(scope.active)

    def bind(self, scope: Scope, located: Located, value: str, mutable: bool = False, fixed: bool = False) -> Variable:
        variable = Variable(self.fresh("x"), located, mutable)
        self.emit(f"{'var' if mutable else 'let'} {variable.text}: {located} = {value};{FIXED * fixed}")
        scope.variables.append(variable)
        return variable

    def value(self, scope: Scope, located: Located) -> str:
        """An expression of the type: a variable, a computation, or a computation and a send."""
        variables = [v for v in scope.usable(located.holders, located.each) if v.type.local == located.local]
        if variables and (located.local == TYPE_PARAMETER or self.chance(0.3)):
            return self.random.choice(variables).text
        if located.each and self.chance(0.8):
            return self.at(scope, located.holders, located.local, each=True)
        senders = [name for name in scope.singles() if all(holder in scope.peers(name) for holder in located.holders)]
        if senders and self.chance(0.5):
            return f"{self.at(scope, [self.random.choice(senders)], located.local)} ~> {show(located.holders)}"
        return self.at(scope, located.holders, located.local)

    # Blocks and their checksums.

    def statement(self, scope: Scope) -> None:
        self.budget -= 1
        self.one_of(self.simple + (self.compound if scope.depth < MAX_DEPTH and self.budget > 0 else []), scope)

    def one_of(self, forms: list[Form], scope: Scope) -> None:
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

    def observe(self, scope: Scope, variable: Variable) -> bool:
        """Folds the variable into the checksum, if one of its holders can send it there."""
        assert scope.checksum
        total, sink = scope.checksum.text, scope.checksum.type.holders[0]
        holders = variable.type.holders
        witnesses = [name for name in scope.peers(sink) if is_ordered([name]) and inside([name], holders)]
        if not witnesses:
            return False
        group = [self.recent(witnesses)]
        everyone = all(name in witnesses for name in holders) and is_ordered(holders) and all_know(holders, holders)
        if variable.type.each and everyone:
            group = list(holders)
        seen = {"Int": variable.text, FUNCTION: f"{variable.text}(7)"}.get(variable.type.local)
        seen = seen or f"digest({variable.text})"
        copy = self.fresh("seen")
        if len(group) > 1 or not group[0].single:
            self.emit(f"let {copy} = gather[{show(group)}, {sink}](each {show(group)}.({seen}));{FIXED}")
            seen = f"digest({copy})"
        elif group != [sink]:
            self.emit(f"let {copy} = {group[0]}.({seen}) ~> {sink};")
            seen = copy
        self.emit(f"{total} = {sink}.mix({total}, {seen});")
        return True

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

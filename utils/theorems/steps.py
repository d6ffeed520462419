"""Random computations, messages, forks and names."""

from collections.abc import Callable

from local_code import LocalCode
from program import FIXED
from scope import ALL, PRINTER, Kind, Located, Name, Names, Scope, Variable, inside, knows, show, union
from writer import Writer

# Expressions that give an `Int` if `{n}` is 0, and are a run-time error if it is 1.
FAILURES = [
    "[7][{n}]",
    '"s"[-{n}]',
    "7 / (1 - {n})",
    "7 % (1 - {n})",
    "len(slice([1, 2], 0, 2 + {n}))",
    "len(filled(-{n}, Leaf))",
    "len(chunks([7], 1 - {n}))",
    "{{ let (_, last) = pop(slice([7], {n}, 1)); last }}",
    "mapOf([(0, 7)])[{n}]",
    "Int(UInt8(7) / UInt8(1 - {n}))",
    "len(fromBytes([255 + {n}]))",
    "sum(map([0], |i| [7][i + {n}]))",
    'if {n} == 0 {{ 7 }} else {{ panic("on request") }}',
    "{{ assert({n} == 0); 7 }}",
    "{{ var xs = [[7]]; xs[0][{n}] += 1; xs[0][0] }}",
]


class Steps(Writer):
    # Values and messages.

    def compute(self, scope: Scope) -> None:
        located = Located(self.random.choice(self.types), self.some_holders(scope))
        self.bind(scope, located, self.value(scope, located), mutable=self.chance(0.4))

    def send(self, scope: Scope) -> None:
        sender = self.recent(scope.singles())
        recipients = self.some(scope.peers(sender))
        held = scope.usable([sender])
        if held and self.chance(0.6):
            variable = self.random.choice(held)
            holders = [name for name in variable.type.holders if name in scope.active]
            located = Located(variable.type.local, union(holders, recipients))
            self.bind(scope, located, f"{variable.text} ~> {show(recipients)} from {sender}")
        else:
            located = Located(self.random.choice(self.types), union([sender], recipients))
            self.bind(scope, located, f"{self.at(scope, [sender], located.local)} ~> {show(recipients)}")

    def assign(self, scope: Scope) -> None:
        def assignable(variable: Variable) -> bool:
            holders = variable.type.holders
            return variable.mutable and (scope.everyone_active if ALL in holders else inside(holders, scope.active))

        if variables := list(filter(assignable, scope.variables)):
            variable = self.random.choice(variables)
            self.emit(f"{variable.text} = {self.value(scope, variable.type)};")

    def print_value(self, scope: Scope) -> None:
        if PRINTER in scope.active and (variables := scope.usable([PRINTER])):
            self.emit(f"{PRINTER}.print({self.random.choice(variables).text});{FIXED}")

    def fail_on_request(self, scope: Scope) -> None:
        """A program has one such place at most. The printer sends the request, so its earlier lines must appear."""
        if self.can_fail or PRINTER not in scope.active:
            return
        self.can_fail = True
        victims, request = self.some(scope.peers(PRINTER), 2), self.fresh("request")
        failure = self.random.choice(FAILURES).format(n=request)
        self.emit(f"let {request} = {PRINTER}.failureOf({self.seed}) ~> {show(victims)};{FIXED}")
        self.observe(scope, self.bind(scope, Located("Int", victims), f"{show(victims)}.({failure})"))

    # Names.

    def start_thread(self, scope: Scope, parent: Name, told: Names) -> Name:
        thread = Name(self.fresh("w"), Kind.LOCATION, known_by=[parent, *told])
        self.emit(f"let {thread} = {parent}.fork(){' ~> ' + show(told) if told else ''};")
        for name in scope.names:
            if name.kind is not Kind.DECLARED and knows(parent, name):
                name.known_by.append(thread)
        scope.introduce(thread)
        return thread

    def fork(self, scope: Scope) -> None:
        parent = self.recent(scope.singles())
        self.start_thread(scope, parent, self.some(scope.peers(parent)) if self.chance(0.5) else [])
        self.send(scope)

    def fork_and_join(self, scope: Scope) -> None:
        """A parent works with threads that nobody else hears of, which is what fusion applies to."""
        parent = self.recent(scope.singles())
        inner = scope.restricted([parent])
        result = self.open_result(parent, "{")
        for _ in range(self.random.randint(1, 2)):
            self.start_thread(inner, parent, [])
            self.send(inner)
        self.block(inner, parent)
        self.close_result(scope, result)

    def choose_names(self, scope: Scope, keyword: str, kind: Kind, write: Callable[[str, Names], str]) -> None:
        chooser = self.recent(scope.singles())
        peers = scope.peers(chooser)
        candidates = self.some([name for name in peers if name.single])
        holders = union(candidates, self.some(peers))
        name = Name(self.fresh("v"), kind, known_by=union([chooser], holders), bound=candidates)
        choice = write(LocalCode(self.random, scope, [chooser]).expression("Int", 1), candidates)
        self.emit(f"let {keyword} {name} = {chooser}.({choice}) ~> {show(holders)};")
        scope.introduce(name)

    def let_loc(self, scope: Scope) -> None:
        self.choose_names(
            scope, "loc", Kind.LOCATION, lambda n, names: f"[{', '.join(map(str, names))}][digest({n}) % {len(names)}]"
        )

    def let_locset(self, scope: Scope) -> None:
        def subset(n: str, names: Names) -> str:
            return f"toSet(slice([{', '.join(map(str, names))}], 0, digest({n}) % {len(names) + 1}))"

        self.choose_names(scope, "locset", Kind.SET, subset)

"""Random computations, messages, forks and names."""

from program import FIXED
from scope import ALL, Kind, Located, Name, Names, Scope, Variable, forks_of, inside, is_ordered, show, union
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
        holders = self.some_holders(scope)
        located = Located(self.random.choice(self.types), holders, each=ALL not in holders and self.chance(0.2))
        self.bind(scope, located, self.value(scope, located), mutable=self.chance(0.4))

    def send(self, scope: Scope) -> None:
        sender = self.recent(scope.singles())
        recipients = self.some(scope.peers(sender))
        held = scope.usable([sender])
        if held and self.chance(0.6):
            variable = self.random.choice(held)
            holders = [name for name in variable.type.holders if name in scope.active]
            located = Located(variable.type.local, union([sender] if variable.type.each else holders, recipients))
            self.bind(scope, located, f"{variable.text} ~> {show(recipients)} from {sender}")
        else:
            self.send_new_value(scope, sender, recipients)

    def send_new_value(self, scope: Scope, sender: Name, recipients: Names, local: str = "") -> Variable:
        located = Located(local or self.random.choice(self.types), union([sender], recipients))
        return self.bind(scope, located, f"{self.at(scope, [sender], located.local)} ~> {show(recipients)}")

    def assign(self, scope: Scope) -> None:
        def assignable(variable: Variable) -> bool:
            holders = variable.type.holders
            return variable.mutable and (scope.everyone_active if ALL in holders else inside(holders, scope.active))

        if variables := list(filter(assignable, scope.variables)):
            variable = self.random.choice(variables)
            self.emit(f"{variable.text} = {self.value(scope, variable.type)};")

    def print_value(self, scope: Scope) -> None:
        self.print_line(scope, self.random.choice(scope.singles()))

    def print_line(self, scope: Scope, printer: Name, variable: Variable | None = None) -> None:
        shown = [variable] if variable else scope.usable([printer])
        value = self.random.choice(shown).text if shown else "0"
        self.emit(f"{printer}.print(({self.tag()}, {value}));")

    def count_members(self, holders: Names, members: Names) -> str:
        """A new variable, which later code does not use, for the size of a set."""
        count = self.fresh("n")
        self.emit(f"let {count} = sizeOf[{show(holders)}, {show(members)}]();{FIXED}")
        return count

    # Run-time errors. The checker finds their place in the trace by the call of `atRisk`.

    def request_failure(self, asker: Name, told: Names) -> str | None:
        """A new variable that is 1 if the program's argument asks it to fail. A program has one at most."""
        if self.can_fail:
            return None
        self.can_fail, request = True, self.fresh("request")
        self.emit(f"let {request} = {asker}.failureOf({self.seed}){' ~> ' + show(told) if told else ''};{FIXED}")
        return request

    def fail_if(self, scope: Scope, request: str, victims: Names, recipients: Names = ()) -> Variable:
        failure = f"{show(victims)}.atRisk({self.seed}, {self.random.choice(FAILURES).format(n=request)})"
        send = f" ~> {show(recipients)}" if recipients else ""
        return self.bind(scope, Located("Int", victims), failure + send, fixed=True)

    def fail_on_request(self, scope: Scope) -> None:
        asker = self.random.choice(scope.singles())
        victims = self.some(scope.peers(asker), 2)
        if not (request := self.request_failure(asker, victims)):
            return
        first, choice = victims[0], self.random.randrange(5)
        if choice == 0 and first.single:
            # Nobody reads the payload, but building it must still fail.
            scope.variables.remove(self.fail_if(scope, request, [first], self.some(scope.peers(first), 1)))
        elif choice == 1 and is_ordered([first]):
            receivers = self.ordered_set(scope, [first])
            length = f"{self.count_members([first], receivers)} + {request}"
            array = f"{'each ' * (not first.single)}{first}.atRisk({self.seed}, filled({length}, 7))"
            collective = "scatter" if first.single else "exchange"
            self.emit(f"let _ = {collective}[{first}, {show(receivers)}]({array});{FIXED}")
        else:
            self.observe(scope, self.fail_if(scope, request, victims))

    # Names.

    def start_thread(self, scope: Scope, parent: Name, told: Names) -> Name:
        thread = Name(self.fresh("w"), Kind.LOCATION, known_by=[parent, *told])
        self.emit(f"let {thread} = {parent}.fork(){' ~> ' + show(told) if told else ''};")
        scope.introduce_child(parent, thread)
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

    def choose_names(self, scope: Scope, kind: Kind, chooser: Name) -> None:
        peers = scope.peers(chooser)
        singles = self.some([name for name in peers if name.single])
        sets = [name for name in peers if not name.single and is_ordered([name])]
        sets = [self.recent(sets)] if sets and self.chance(0.8) else []
        # A location is picked from an array that cannot be empty.
        singles = singles[: self.random.randint(kind is Kind.LOCATION, 1)] if sets else singles
        arrays = [f"members({name})" for name in sets] + [f"[{', '.join(map(str, singles))}]"] * bool(singles)
        array = f"concat([{', '.join(arrays)}])" if len(arrays) > 1 else arrays[0]
        candidates = singles + sets
        holders = union(candidates, self.some(peers))
        name = Name(self.fresh("v"), kind, known_by=union([chooser], holders), bound=candidates)
        # Later code may rely on the forks that the candidates come from, unless a mutation can change them.
        fixed = kind is Kind.SET or bool(sets) or self.chance(0.5)
        if fixed and (kind is Kind.SET or is_ordered(candidates)):
            name.forks = forks_of(candidates)
        keyword, choose = ("loc", "pick") if name.single else ("locset", "pickSome")
        choice = f"{choose}({array}, {self.local(scope, [chooser], '<Int>')})"
        value = choice if name.single else f"toSet({choice})"
        self.emit(f"let {keyword} {name} = {chooser}.{value} ~> {show(holders)};{FIXED * fixed}")
        scope.introduce(name)

    def let_loc(self, scope: Scope) -> None:
        self.choose_names(scope, Kind.LOCATION, self.recent(scope.singles()))

    def let_locset(self, scope: Scope) -> None:
        self.choose_names(scope, Kind.SET, self.recent(scope.singles()))

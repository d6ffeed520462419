"""A seeded generator of well-typed choreographies that end, never fail, and print only at one location.

A program has one statement on each line, which the mutator and the shrinker rely on. It is projectable by
construction: inside a branch only those act who hold the condition or were told, except in a stretch that is the
same in every arm. Each block folds its values into a checksum, and so they all reach the output.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from local_code import FUNCTION, TYPE_PARAMETER, TYPES, LocalCode, vary
from scope import ALL, DECLARED, PRINTER, Callee, Kind, Located, Name, Names, Scope, Signature, Variable
from scope import all_know, inside, knows, show, union

MAX_DEPTH = 4
# Ends a line that a mutation must leave alone, so that the program stays one whose output is determined.
FIXED = " // fixed"


class Generator:
    """Writes one program. A statement method adds its lines to `lines`, or nothing where it does not apply."""

    def __init__(self, seed: int, budget: int) -> None:
        self.random = Random(seed)
        self.seed = seed
        self.budget = budget
        self.counter = 0
        self.lines: list[str] = []
        self.item_lines: list[str] = []
        self.items: list[Callee] = []
        simple: list[tuple[int, Callable[[Scope], object]]] = [
            (3, self.compute),
            (6, self.send),
            (2, self.assign),
            (1, self.print_value),
            (4, self.fork),
            (2, self.let_loc),
            (1, self.let_locset),
            (5, self.call_known),
            (1, self.generic_library_call),
        ]
        compound: list[tuple[int, Callable[[Scope], object]]] = [
            (3, self.branch),
            (3, self.merged_branch),
            (2, self.loop),
            (1, self.fan_out),
            (1, self.inner_block),
            (2, self.fork_and_join),
            (3, self.define_item),
            (3, self.define_closure),
            (1, self.choose_closure),
            (1, self.pass_closure),
            (1, self.match_enum),
        ]
        # Each program leaves out some forms, so that the others meet more often.
        self.simple = simple[:2] + [form for form in simple[2:] if self.chance(0.8)]
        self.compound = [form for form in compound if self.chance(0.7)]

    def program(self) -> list[str]:
        scope = Scope(names=list(DECLARED), present=list(DECLARED), active=list(DECLARED))
        self.emit(f"choreo case{self.seed}() with {show(DECLARED)} {{{FIXED}")
        self.start_checksum(scope, PRINTER)
        while self.budget > 0:
            self.statement(scope)
        self.observe_some(scope, 0)
        assert scope.checksum
        self.emit(f"{PRINTER}.print({scope.checksum.text});{FIXED}", "}")
        return self.item_lines + self.lines

    # Choices and small pieces of text.

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def some(self, names: Names, most: int = 3) -> list[Name]:
        return self.random.sample(list(names), self.random.randint(1, min(most, len(names))))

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

    # Values and messages.

    def compute(self, scope: Scope) -> None:
        located = Located(self.random.choice(TYPES), self.some_holders(scope))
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
            located = Located(self.random.choice(TYPES), union([sender], recipients))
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

    def fan_out(self, scope: Scope) -> None:
        """Visits the members of a set. They are declared locations, as the order of threads is not fixed."""
        hub = self.recent(scope.singles())
        declared = [name for name in scope.peers(hub) if name.kind is Kind.DECLARED]
        if not declared:
            return
        members = self.some(declared)
        holders = union([hub], members)
        inner = scope.restricted(holders)
        element, member = self.fresh("m"), Name(self.fresh("v"), Kind.LOCATION, known_by=holders, bound=members)
        total = self.bind(scope, Located("Int", [hub]), "0", mutable=True)
        self.emit(f"for {element} in {show(holders)}.members(toSet([{', '.join(map(str, members))}])) {{{FIXED}")
        self.emit(f"let loc {member} = {element};")
        inner.introduce(member)
        self.loop_body(scope, inner, total)

    # Control flow.

    def inner_block(self, scope: Scope) -> None:
        sink = self.recent(scope.singles())
        result = self.open_result(sink, "{")
        self.block(scope.inner(), sink)
        self.close_result(scope, result)

    def inform(self, scope: Scope) -> tuple[Name, list[Name], list[Name], str]:
        """Picks a sink, the holders of a condition, everyone who knows the branch, and the `notify` clause."""
        sender = self.recent(scope.singles())
        holders = union([sender], self.some(scope.active, 2) if self.chance(0.5) else [])
        if scope.everyone_active and self.chance(0.1):
            return sender, [ALL], [ALL], ""
        if self.chance(0.25):
            return sender, holders, holders, ""
        told = scope.peers(sender) if self.chance(0.5) else self.some(scope.peers(sender))
        # `notify all` names those that have a step, who must all be peers of the sender.
        everyone = all(name in scope.peers(sender) for name in scope.active if inside([name], union(holders, told)))
        clause = f"notify {'all' if everyone and self.chance(0.5) else show(told)} from {sender} "
        return self.random.choice([sender, *(n for n in told if n.single)]), holders, union(holders, told), clause

    def arms(self, scope: Scope, sink: Name, holders: Names, clause: str, write: Callable[[int], None]) -> None:
        """An `if` or a `match` at `holders`, whose arms `write` emits."""
        if self.chance(0.6):
            result = self.open_result(sink, f"if {self.at(scope, holders, 'Bool')} {clause}{{")
            write(0)
            self.emit("} else {")
            write(1)
        else:
            value = LocalCode(self.random, scope, holders).expression("Int", 1)
            result = self.open_result(sink, f"match {show(holders)}.({value} & 3) {clause}{{")
            for arm, pattern in enumerate(["0", "1", "_"]):
                self.emit(f"{pattern} => {{")
                write(arm)
                self.emit("}")
        self.close_result(scope, result)

    def branch(self, scope: Scope) -> None:
        sink, holders, informed, clause = self.inform(scope)
        if ALL in holders or self.chance(0.8):
            self.arms(scope, sink, holders, clause, lambda _: self.block(scope.restricted(informed), sink))
            return
        inner, text = scope.restricted(informed), self.fresh("x")
        inner.variables.append(Variable(text, Located("String", holders)))
        result = self.open_result(sink, f"match {self.at(scope, holders, 'Option[String]')} {clause}{{")
        self.emit(f"Some({text}) => {{")
        self.block(inner, sink)
        self.emit("}", f"None => {sink}.0,")
        self.close_result(scope, result)

    def merged_branch(self, scope: Scope) -> None:
        """Everyone takes the same steps in each arm. Then a `select` lets those who hear it part ways."""
        sender = self.recent(scope.singles())
        holders = union([sender], self.some(scope.active, 1) if self.chance(0.3) else [])
        self.counter += 1
        merge, shared = self.counter, scope.inner()
        shared.merges = [*scope.merges, (merge, holders)]

        def write_common() -> None:
            self.start_checksum(shared, sender)
            self.statements(shared)

        common = self.capture(write_common)
        shared.merges = scope.merges
        told = self.some(shared.peers(sender))
        # Where two arms share a label, they are the same until a second one.
        two_labels = self.chance(0.3)

        def write_arm(arm: int) -> None:
            self.emit(*(vary(line, merge, arm) for line in common))
            if two_labels:
                self.emit(f"select {sender}[Group{arm // 2}] ~> {show(told)};")
            self.emit(f"select {sender}[Label{arm}] ~> {show(told)};")
            rest = shared.restricted(union(holders, told))
            self.statements(rest)
            self.end_checksum(rest)

        self.arms(scope, sender, holders, "", write_arm)

    def loop(self, scope: Scope) -> None:
        sink, holders, informed, clause = self.inform(scope)
        inner, counter = scope.restricted(informed), self.fresh("i")
        total = self.bind(scope, Located("Int", [sink]), "0", mutable=True)
        rounds = f"{LocalCode(self.random, scope, holders).expression('Int', 1)} & 3"
        place = show(holders)
        if self.chance(0.5):
            self.emit(f"for {counter} in 0..{place}.({rounds}) {clause}{{")
        else:
            self.emit(f"var {counter} = {place}.({rounds});", f"while {place}.({counter} > 0) {clause}{{")
            self.emit(f"{counter} = {place}.({counter} - 1);{FIXED}")
        inner.variables.append(Variable(counter, Located("Int", holders)))
        self.loop_body(scope, inner, total)

    def loop_body(self, scope: Scope, inner: Scope, total: Variable) -> None:
        inner.checksum = total
        self.statements(inner)
        self.emit("}")
        self.observe(scope, total)

    def match_enum(self, scope: Scope) -> None:
        first = self.recent(scope.singles())
        second = self.random.choice([name for name in scope.peers(first) if name.single])
        roles, owners = f"[{first}, {second}]", union([first, second])
        payloads = [Located("Int", [first]), Located("String", [first]), Located("Array[Int]", [second])]
        number, text, array = (self.value(scope, payload) for payload in payloads)
        shares = self.fresh("e")
        self.emit(
            f"let {shares} = if {self.at(scope, owners, 'Bool')} {{ First{roles}({first}.1) }} else "
            f"{{ Both{roles}({self.at(scope, [first], 'String')}, {second}.[2], Nothing{roles}) }};"
            if self.chance(0.5)
            else f"let {shares} = Both{roles}({text}, {array}, First{roles}({number}));"
        )
        told = self.some(scope.peers(first))
        result = self.open_result(first, f"match {shares} notify {show(told)} from {first} {{")
        for constructor, bound, rest in [("First", payloads[:1], ""), ("Both", payloads[1:], ", _")]:
            inner = scope.restricted(union(owners, told))
            variables = [Variable(self.fresh("x"), payload) for payload in bound]
            inner.variables.extend(variables)
            self.emit(f"{constructor}({', '.join(variable.text for variable in variables)}{rest}) => {{")
            self.start_checksum(inner, first)
            self.observe(inner, variables[-1])
            self.statements(inner)
            self.end_checksum(inner)
            self.emit("}")
        self.emit(f"Nothing => {first}.0,")
        self.close_result(scope, result)

    # Choreographies and calls.

    def signature(self, outer: Names, generic: bool, may_be_polymorphic: bool) -> Signature:
        own = [Name(self.fresh("p"), Kind.LOCATION) for _ in range(self.random.randint(1, 3) if generic else 0)]
        if generic and len(own) < 3 and self.chance(0.3):
            own.append(Name(self.fresh("S"), Kind.SET))
        team = union(own, outer)
        for name in own:
            name.known_by = list(team)
        parameters = [Located(self.random.choice(TYPES), self.some(team, 2)) for _ in range(self.random.randint(0, 2))]
        results = [Located("Int", [self.random.choice([name for name in team if name.single])])]
        polymorphic = generic and may_be_polymorphic and self.chance(0.3)
        if polymorphic:
            parameters.append(Located(TYPE_PARAMETER, [own[0]]))
            results.append(parameters[-1])
        elif self.chance(0.4):
            results.append(Located(self.random.choice(TYPES), self.some(team, 2)))
        return Signature(own, polymorphic, parameters, results, team, recursive=self.chance(0.25))

    def closure_scope(self, scope: Scope, signature: Signature) -> Scope:
        for name in scope.names:
            if name.kind is not Kind.DECLARED and all_know(scope.present, [name]):
                name.known_by.extend(signature.names)
        inner = scope.inner()
        inner.names += signature.names
        inner.present, inner.active, inner.everyone_active = list(signature.team), list(signature.team), True
        inner.variables = [replace(variable, mutable=False) for variable in scope.variables]
        if signature.names:
            inner.merges = []
        return inner

    def definition(self, scope: Scope, opening: str, callee: Callee, closing: str, first: Sequence[str] = ()) -> None:
        """Emits `opening`, the signature, and a body that starts with the lines `first`."""
        signature = callee.signature
        scope.has_type_parameter |= signature.has_type_parameter
        generics = [f"{name}: {'loc' if name.single else 'locset'}" for name in signature.names]
        generics += [TYPE_PARAMETER] * signature.has_type_parameter
        parameters = [Variable(self.fresh("a"), located) for located in signature.parameters]
        scope.variables.extend(parameters)
        declared = [f"{parameter.text}: {parameter.type}" for parameter in parameters]
        declared += ["fuel: Int@all"] * signature.recursive
        self.emit(
            f"{opening}{'[' + ', '.join(generics) + ']' if generics else ''}({', '.join(declared)}) -> "
            f"({', '.join(map(str, signature.results))}) with {show(signature.team)} {{",
            *first,
        )
        sink = signature.results[0].holders[0]
        self.start_checksum(scope, sink)
        for parameter in parameters:
            self.observe(scope, parameter)
        self.statements(scope)
        if signature.recursive:
            self.emit(f"if all.(fuel > 0) {{{FIXED}")
            deeper = scope.inner()
            if self.chance(0.5):
                self.fork(deeper)
            self.call(deeper, callee, "all.(fuel - 1)")
            self.emit("}")
        assert scope.checksum
        results = [scope.checksum.text, *(self.value(scope, located) for located in signature.results[1:])]
        self.emit(f"({', '.join(results)})", closing)

    def define_item(self, scope: Scope) -> None:
        declared = [name for name in scope.active if name.kind is Kind.DECLARED]
        signature = self.signature(self.some(declared, 1) if declared and self.chance(0.4) else [], True, True)
        callee, team = Callee(self.fresh(f"item{self.seed}_"), signature), signature.team
        inner = Scope(union(DECLARED, team), list(team), list(team), depth=scope.depth + 1)
        self.item_lines += self.capture(lambda: self.definition(inner, f"choreo {callee.text}", callee, "}"))
        self.items.append(callee)
        if self.chance(0.2):
            scope.closures.append(Callee(self.fresh("f"), signature))
            if inside([name for name in team if name not in signature.names], scope.active):
                self.emit(f"let {scope.closures[-1].text} = {callee.text};")
            callee = scope.closures[-1]
        for _ in range(self.random.randint(1, 2)):
            self.call(scope, callee)

    def define_closure(self, scope: Scope) -> None:
        generic = self.chance(0.6)
        outer = union([self.recent(scope.singles())], self.some(scope.active, 1) if self.chance(0.5) else [])
        signature = self.signature(outer, generic, not scope.has_type_parameter)
        callee, inner = Callee(self.fresh("f"), signature), self.closure_scope(scope, signature)
        if signature.recursive or self.chance(0.3):
            self.definition(inner, f"choreo {callee.text}", callee, "}")
        else:
            self.definition(inner, f"let {callee.text} = choreo", callee, "};")
        scope.closures.append(callee)
        if generic and self.chance(0.6):
            self.start_thread(scope, outer[0], [name for name in outer[1:] if name in scope.peers(outer[0])])
        self.call(scope, callee)

    def choose_closure(self, scope: Scope) -> None:
        """One location picks a closure, and the rest of its team learns which only when it is called."""
        chooser = self.recent(scope.singles())
        team = union([chooser], self.some(scope.peers(chooser), 2))
        callee = Callee(self.fresh("f"), replace(self.signature(team, False, False), recursive=False))
        self.emit(f"let {callee.text} = if {self.at(scope, [chooser], 'Bool')} {{")
        for label, closing in [("Left", "} else {"), ("Right", "};")]:
            select = f"select {chooser}[{label}] ~> {show(team)};"
            self.definition(self.closure_scope(scope, callee.signature), "choreo", callee, "}", [select])
            self.emit(closing)
        scope.closures.append(callee)
        self.call(scope, callee)

    def pass_closure(self, scope: Scope) -> None:
        """Hands a closure to a choreography of the library, which calls it twice or in a new thread."""
        first, closure = self.recent(scope.singles()), self.fresh("f")
        if all_know(scope.present, [first]) and self.chance(0.6):
            own = Name(self.fresh("p"), Kind.LOCATION, known_by=[first])
            signature = Signature([own], False, [Located("Int", [own])], [Located("Int", [own])], [own, first])
            last, call = first, f"inThread[{first}]"
        else:
            last = self.random.choice([name for name in scope.peers(first) if name.single])
            signature = Signature([], False, [Located("Int", [first])], [Located("Int", [last])], union([first, last]))
            call = f"applyTwice[{first}, {last}]"
        self.definition(self.closure_scope(scope, signature), f"let {closure} = choreo", Callee("", signature), "};")
        argument = self.value(scope, Located("Int", [first]))
        self.observe(scope, self.bind(scope, Located("Int", [last]), f"{call}({closure}, {argument})"))

    def generic_library_call(self, scope: Scope) -> None:
        owners = self.some(scope.active)
        if not all_know(owners, owners):
            return
        if self.chance(0.4):
            located = Located("Int", owners)
            self.bind(scope, located, f"twice[{show(owners)}]({self.value(scope, located)})")
            return
        left, right = (Variable(self.fresh("x"), Located(self.random.choice(TYPES), self.some(owners))) for _ in "lr")
        arguments = ", ".join(self.value(scope, variable.type) for variable in (left, right))
        self.emit(f"let ({right.text}, {left.text}) = flip[{show(owners)}, {left.type}, {right.type}]({arguments});")
        scope.variables += [left, right]

    def call_known(self, scope: Scope) -> None:
        if callees := scope.closures + self.items:
            self.call(scope, self.random.choice(callees))

    def pick_arguments(self, scope: Scope, signature: Signature) -> dict[Name, Names] | None:
        """Locations and sets for a call such that its team is active and knows them, if a few tries find any."""
        for _ in range(8):
            chosen: dict[Name, Names] = {
                name: [self.recent(scope.singles())] if name.single else self.some(scope.active)
                for name in signature.names
            }
            team = union(*(chosen.get(name, [name]) for name in signature.team))
            if inside(team, scope.active) and all_know(team, union(*chosen.values())):
                return chosen
        return None

    def call(self, scope: Scope, callee: Callee, fuel: str = "") -> None:
        signature = callee.signature
        picked = self.pick_arguments(scope, signature)
        if picked is None:
            return
        chosen, instance = picked, self.random.choice(TYPES)

        def substitute(located: Located) -> Located:
            local = instance if signature.has_type_parameter and located.local == TYPE_PARAMETER else located.local
            return Located(local, union(*(chosen.get(name, [name]) for name in located.holders)))

        generics = [show(chosen[name]) for name in signature.names] + [instance] * signature.has_type_parameter
        arguments = [self.value(scope, substitute(located)) for located in signature.parameters]
        arguments += [fuel or str(self.random.randint(0, 2))] * signature.recursive
        results = [Variable(self.fresh("x"), substitute(located)) for located in signature.results]
        self.emit(
            f"let ({', '.join(result.text for result in results)}) = "
            f"{callee.text}{'[' + ', '.join(generics) + ']' if generics else ''}({', '.join(arguments)});"
            f"{FIXED if fuel else ''}"
        )
        scope.variables += results
        self.observe(scope, results[0])


def generate(seed: int, size: int = 12) -> list[str]:
    """The lines of a program with about `size` random statements. It starts at `choreo case<seed>()`."""
    return Generator(seed, size).program()

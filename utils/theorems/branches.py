"""Random branches and loops."""

from collections.abc import Callable

from local_code import LocalCode, vary
from program import FIXED
from scope import ALL, Kind, Located, Name, Names, Scope, Variable, inside, is_ordered, show, union
from steps import Steps

FLOAT_FORMULAS = ["pow({x}, {y})", "pow({x} * 4.0, {y})", "pow({x} / 16.0, {y})", "{x} * {y} + {x}", "log({x} - {y})"]


class Branches(Steps):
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

    def float_branch(self, scope: Scope) -> None:
        """Holders branch on the last bits of a float, whose operands some of them compute and others receive."""
        sender = self.recent(scope.singles())
        holders = union([sender], self.some(scope.peers(sender), 2))
        code, located = LocalCode(self.random, scope, [sender]), Located("Float", holders)
        forms = ["‹0.125|0.5|2.0|8.0|10.0|32.0›" if self.chance(0.75) else "<Float>", "fraction(opaque(<Int>))"]
        if self.chance(0.2):
            forms.reverse()
        x, y = (self.bind(scope, located, f"{sender}.({code.expand(form, 2)}) ~> {show(holders)}") for form in forms)
        formulas = ", ".join(self.random.sample(FLOAT_FORMULAS, 3)).format(x=x.text, y=y.text)
        value = self.bind(scope, Located("Array[Float]", holders), f"{show(holders)}.[{formulas}]")
        self.observe(scope, value)
        condition = f"{self.random.choice(['digest', 'hash'])}({value.text}) & 1 == 0"
        result = self.open_result(sender, f"if {show(holders)}.({condition}) {{")
        self.block(scope.restricted(holders), sender)
        self.emit("} else {", f"{sender}.0")
        self.close_result(scope, result)

    def merged_branch(self, scope: Scope) -> None:
        """Everyone takes the same steps in each arm. Then a `select` lets those who hear it part ways."""
        sender = self.recent(scope.singles())
        holders = union([sender], self.some(scope.active, 1) if self.chance(0.3) else [])
        self.counter += 1
        merge, shared = self.counter, scope.inner()
        shared.merges = [*scope.merges, (merge, [ALL] if self.careless else holders)]

        def write_common() -> None:
            self.start_checksum(shared, sender)
            self.statements(shared)

        common = self.capture(write_common)
        shared.merges = scope.merges
        told = self.some(shared.peers(sender))
        # Where two arms share a label, they are the same until a second one.
        two_labels = self.chance(0.3)

        def part_ways(label: str, deciders: Names = holders) -> None:
            select = f"select {sender}[{label}] ~> {show(told)};"
            self.emit(*(["{", select, "}"] if self.chance(0.2) else [select]))
            rest = shared.restricted(union(deciders, told))
            self.statements(rest)
            self.end_checksum(rest)

        def write_arm(arm: int) -> None:
            self.emit(*(vary(line, merge, arm) for line in common))
            if two_labels:
                self.emit(f"select {sender}[Group{arm // 2}] ~> {show(told)};")
            if self.chance(0.75):
                part_ways(f"Label{arm}")
                return
            # The labels reach out of an inner branch.
            self.emit(f"if {self.at(shared, [sender], 'Bool')} {{")
            part_ways(f"Label{arm}", [sender])
            self.emit("} else {")
            part_ways(f"Other{arm}", [sender])
            self.emit("}")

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

    def branch_at_a_set(self, scope: Scope) -> None:
        """Only a set holds the condition and acts. It may be empty, and then a `let loc` names nobody."""
        if self.chance(0.5):
            self.let_locset(scope)
        sets = [name for name in scope.active if not name.single]
        if not sets:
            return
        group = self.recent(sets)
        value = self.bind(scope, Located("Int", [group]), self.at(scope, [group], "Int"), mutable=True).text
        head = self.random.choice([f"if {self.at(scope, [group], 'Bool')}", f"for _ in 0..{group}.({value} & 3)"])
        self.emit(f"{head} {{")
        ordered = is_ordered([group])
        if ordered:
            first = self.fresh("v")
            self.emit(f"let loc {first} = {group}.members({group})[0];{FIXED}")
            self.emit(f"{value} = {first}.({value} + digest({first})) ~> {group};")
        self.emit(f"{value} = {self.at(scope, [group], 'Int')};", "}")
        told = [name for name in scope.peers(group) if name.single]
        if told and ordered:
            self.collect(scope, self.recent(told), group, value)

    def collect(self, scope: Scope, hub: Name, group: Name, value: str) -> None:
        """Each member of the set sends the value to the hub."""
        total = self.bind(scope, Located("Int", [hub]), "0", mutable=True)
        element, member, copy = self.fresh("m"), self.fresh("v"), self.fresh("seen")
        self.emit(
            f"for {element} in {show([hub, group])}.members({group}) {{{FIXED}",
            f"let loc {member} = {element};",
            f"let {copy} = {member}.({value}) ~> {hub};",
            f"{total.text} = {hub}.mix({total.text}, {copy});",
            "}",
        )
        self.observe(scope, total)

    def tuple_variable(self, scope: Scope) -> None:
        """A `var` whose parts are at different locations is assigned in a branch."""
        _, holders, informed, clause = self.inform(scope)
        inner, pair = scope.restricted(informed), self.fresh("t")
        parts = [Variable(self.fresh("x"), self.some_type(inner.active)) for _ in "ab"]

        def make(where: Scope) -> str:
            return f"({', '.join(self.value(where, part.type) for part in parts)})"

        self.emit(f"var {pair}: ({parts[0].type}, {parts[1].type}) = {make(scope)};")
        self.emit(f"if {self.at(scope, holders, 'Bool')} {clause}{{", f"{pair} = {make(inner)};", "}")
        self.emit(f"let ({parts[0].text}, {parts[1].text}) = {pair};")
        scope.variables += parts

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

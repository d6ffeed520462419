"""Random choreographies, closures and calls."""

from collections.abc import Sequence
from dataclasses import replace

from local_code import TYPE_PARAMETER
from program import FIXED
from scope import ALL, DECLARED, OUTSIDER, Callee, Kind, Located, Name, Names, Scope, Signature, Variable
from scope import all_know, forks_of, inside, is_ordered, show, union
from steps import Steps


class Calls(Steps):
    def signature(self, outer: Names, generic: bool, may_be_polymorphic: bool) -> Signature:
        own = [Name(self.fresh("p"), Kind.LOCATION) for _ in range(self.random.randint(1, 3) if generic else 0)]
        if generic and len(own) < 3 and self.chance(0.4):
            own.append(Name(self.fresh("S"), Kind.SET))
        team = union(own, outer)
        ordered = generic and is_ordered(outer) and self.chance(0.4)
        for name in own:
            name.known_by = list(team)
            if ordered:
                name.forks = forks_of(outer) or {own[0].text}
        parameters = [self.some_type(team, 2) for _ in range(self.random.randint(0, 2))]
        results = [Located("Int", [self.random.choice([name for name in team if name.single])])]
        polymorphic = generic and may_be_polymorphic and self.chance(0.3)
        if polymorphic:
            parameters.append(Located(TYPE_PARAMETER, [own[0]]))
            results.append(parameters[-1])
        elif self.chance(0.4):
            results.append(self.some_type(team, 2))
        return Signature(own, polymorphic, parameters, results, team, recursive=self.chance(0.25), ordered=ordered)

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
        inner.makes_local_calls = scope.makes_local_calls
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

    def returned_closure(self, scope: Scope) -> None:
        """A closure outlives the call that made it."""
        first = self.recent(scope.singles())
        second = self.random.choice([name for name in scope.peers(first) if name.single])
        parameter, result = Located("Int", [first]), Located("Int", [second])
        callee = Callee(self.fresh("f"), Signature([], False, [parameter], [result], union([first, second])))
        captures = f"{self.value(scope, Located('Tree', [first]))}, {self.value(scope, result)}"
        self.emit(f"let {callee.text} = makeRelay[{first}, {second}]({captures});")
        scope.closures.append(callee)
        self.call(scope, callee)

    def call_everyone(self, scope: Scope) -> None:
        """Calls a choreography whose team is `all`, in which the threads here are outsiders."""
        if OUTSIDER in scope.present and scope.everyone_active:
            callee, located = self.random.choice(["twice[all]", "everywhere"]), Located("Int", [ALL])
            self.bind(scope, located, f"{callee}({self.at(scope, [ALL], 'Int')})")

    def generic_library_call(self, scope: Scope) -> None:
        owners = self.some(scope.active)
        if not all_know(owners, owners):
            return
        if self.chance(0.4):
            located = Located("Int", owners)
            self.bind(scope, located, f"twice[{show(owners)}]({self.value(scope, located)})")
            return
        left, right = (Variable(self.fresh("x"), self.some_type(owners)) for _ in "lr")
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
            is_known = all_know(team, union(*chosen.values()))
            if is_known and inside(team, scope.active) and (is_ordered(team) or not signature.ordered):
                return chosen
        return None

    def call(self, scope: Scope, callee: Callee, fuel: str = "") -> None:
        signature = callee.signature
        picked = self.pick_arguments(scope, signature)
        if picked is None:
            return
        chosen, instance = picked, self.random.choice(self.types)

        def substitute(located: Located) -> Located:
            local = instance if signature.has_type_parameter and located.local == TYPE_PARAMETER else located.local
            return Located(local, union(*(chosen.get(name, [name]) for name in located.holders)), located.each)

        generics = [show(chosen[name]) for name in signature.names] + [instance] * signature.has_type_parameter
        arguments = [self.value(scope, substitute(located)) for located in signature.parameters]
        arguments += [fuel or str(self.random.randint(0, 2))] * signature.recursive
        results = [Variable(self.fresh("x"), substitute(located)) for located in signature.results]
        instantiated = f"{callee.text}[{', '.join(generics)}]" if generics else callee.text
        if generics and self.chance(0.15):
            value = self.fresh("f")
            self.emit(f"let {value} = {instantiated};{FIXED * signature.ordered}")
            instantiated = value
        pattern = ", ".join(result.text for result in results)
        fixed = bool(fuel) or signature.ordered
        self.emit(f"let ({pattern}) = {instantiated}({', '.join(arguments)});{FIXED * fixed}")
        scope.variables += results
        self.observe(scope, results[0])

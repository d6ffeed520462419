"""Random groups of threads, values that differ between the members of a set, and the collectives that move those.

A line whose result depends on positions is fixed, as a mutation could give it a set whose order is unspecified.
"""

from local_code import FUNCTION
from program import FIXED
from scope import Kind, Located, Name, Names, Scope, Variable, all_know, is_ordered, show, union
from steps import Steps
from writer import Form

# These are forms of local code.
SIZES = ["‹0|1|2|3|5›", "digest(<Int>) % 7 - 1", "digest(<Int>) % 7 - 1", "2 + (<Int> & ‹1|3|15›)"]
DISTANCES = ["‹1|-1›", "‹0|2|-2|3|-3›", "<Int> % 9", "<Int>", "‹-9223372036854775808|9223372036854775807›"]
# Values that differ between members, whose position is `$`.
OWN_VALUES = {
    "Int": "($ * 31 + <Int>)",
    "Float": "fraction($ + <Int>)",
    "String": "toString($ + <Int>)",
    "Array[Int]": "push(<Array[Int]>, $)",
    "(Int, String)": "($ + <Int>, <String>)",
    "Tree": "Node(<Tree>, toString($), Leaf)",
    FUNCTION: "(|x: Int| x * $ + <Int>)",
}
# Associative ways to combine `a` and `b`. Those of floats show how they were bracketed.
COMBINATIONS = {
    "Int": "a ‹+|^|*› b",
    "Float": "a ‹+|*› b",
    "Float32": "a + b",
    "String": "a ++ toString(<Int> & 7) ++ b",
    "Array[Int]": "a ++ b",
    "Array[String]": "a ++ b",
    FUNCTION: "|x: Int| a(b(x))",
}
# Each makes a `T@each S` from another, `{x}`. `{k}` is an `Int@S`.
MOVES = [
    "rotate[{S}]({x}, {k})",
    "{{ let near = shift[{S}]({x}, {k}); each {S}.(match near {{ Some(y) => y, None => {x} }}) }}",
    "spin[{S}]({x}, {k})",
]


class Groups(Steps):
    def collectives(self) -> list[Form]:
        return [
            (3, self.move_round),
            (2, self.gather),
            (2, self.scatter),
            (2, self.exchange),
            (2, self.all_reduce),
            (1, self.set_at),
            (2, self.print_at_each),
            (1, self.assign_part),
            (1, self.take_apart),
            (1, self.branch_on_own_values),
            (1, self.stencil),
            (2, self.call_with_aliases),
            (1, self.mix_forks),
        ]

    # Groups, and names for their members.

    def start_group(self, scope: Scope, parent: Name, told: Names = ()) -> Name:
        told = told or (self.some(scope.peers(parent)) if self.chance(0.75) else [])
        size = self.local(scope, [parent], self.random.choice(SIZES))
        group = Name(self.fresh("W"), Kind.SET, known_by=[parent, *told], forks={f"W{self.counter}"})
        self.emit(f"let locset {group} = {parent}.fork({size}){' ~> ' + show(told) if told else ''};")
        scope.introduce_child(parent, group)
        return group

    def fork_group(self, scope: Scope) -> None:
        parent = self.recent(scope.singles())
        self.start_group(scope, parent)
        for kind in self.random.choices([Kind.LOCATION, Kind.SET], k=self.random.choice([0, 1, 1, 2])):
            self.choose_names(scope, kind, parent)
        for _ in range(self.random.randint(1, 3)):
            self.one_of(self.collectives(), scope)

    def group_in_block(self, scope: Scope) -> None:
        sink, inner = self.recent(scope.singles()), scope.inner()
        result = self.open_result(sink, "{")
        self.start_checksum(inner, sink)
        self.fork_group(inner)
        self.statements(inner)
        self.end_checksum(inner)
        self.close_result(scope, result)

    def outlive_group(self, scope: Scope) -> None:
        """The values of some members outlive the block of the others."""
        parent, inner, local = self.recent(scope.singles()), scope.inner(), self.random.choice(self.types)
        result = self.fresh("x")
        self.emit(f"let {result} = {{")
        group = self.start_group(inner, parent)
        others = union([parent], self.some([name for name in inner.peers(group) if name is not group], 1))
        others = others if all_know(others, others) else [parent]
        own = self.own_values(inner, [group, *others], local)
        self.emit(self.shifted(inner, own) + FIXED if is_ordered(own.type.holders) else own.text, "};")
        scope.variables.append(Variable(result, Located(local, others, each=True)))
        self.observe(scope, scope.variables[-1])

    def pick_member(self, scope: Scope) -> None:
        """A set picks one of its members. If it is empty, the name stands for nobody."""
        if sets := [name for name in scope.active if not name.single and is_ordered([name])]:
            group = self.recent(sets)
            member = Name(self.fresh("v"), Kind.LOCATION, known_by=[group], bound=[group], forks=group.forks)
            index = self.local(scope, [group], "<Int>")
            self.emit(f"let loc {member} = {group}.pick(members({group}), {index});{FIXED}")
            scope.introduce(member)

    # Values at each member.

    def rank(self, scope: Scope, members: Names) -> str:
        """Local code for a number that tells the members apart, if their order is specified."""
        if not is_ordered(members) or not all_know(members, members):
            return self.local(scope, members, "<Int>", each=True)
        return self.bind(scope, Located("Int", members, each=True), f"ranks[{show(members)}]()", fixed=True).text

    def own_value(self, scope: Scope, members: Names, local: str, number: str) -> str:
        form = OWN_VALUES.get(local, f"(if $ % 3 == 1 {{ <{local}> }} else {{ <{local}> }})")
        return self.local(scope, members, form, each=True).replace("$", number)

    def own_values(self, scope: Scope, members: Names, local: str, mutable: bool = False) -> Variable:
        located = Located(local, members, each=True)
        held = [variable for variable in scope.usable(members, each=True) if variable.type.local == local]
        if held and self.chance(0.6):
            return self.bind(scope, located, self.random.choice(held[-3:]).text, mutable)
        code = self.own_value(scope, members, local, self.rank(scope, members))
        return self.bind(scope, located, f"each {show(members)}.({code})", mutable)

    def some_own_values(self, scope: Scope, mutable: bool = False) -> Variable:
        local = self.random.choice(list(OWN_VALUES) if self.chance(0.5) else self.types)
        return self.own_values(scope, self.ordered_set(scope), local, mutable)

    def keep_result(self, scope: Scope, located: Located, value: str) -> None:
        self.reveal(scope, self.bind(scope, located, value, fixed=True))

    def reveal(self, scope: Scope, variable: Variable) -> None:
        """Its holders print the value, or it goes into the checksum."""
        if self.chance(0.4) or not self.observe(scope, variable):
            self.print_at(scope, variable.type.holders, variable.text)

    def print_at(self, scope: Scope, members: Names, code: str) -> None:
        rank = self.rank(scope, members)
        self.emit(f"each {show(members)}.print(({self.tag()}, {rank}, {code}));")

    def print_at_each(self, scope: Scope) -> None:
        members = self.ordered_set(scope) if self.chance(0.7) else self.some(scope.active)
        self.print_at(scope, members, self.local(scope, members, "<Int>", each=True))

    def assign_part(self, scope: Scope) -> None:
        members = self.ordered_set(scope)
        items, located = self.own_values(scope, members, "Array[Int]").text, Located("Record", members, each=True)
        record = self.bind(scope, located, f"each {show(members)}.Record(id: 0, items: push({items}, 0))", mutable=True)
        index = f"digest({self.local(scope, members, '<Int>', each=True)}) % len({record.text}.items)"
        self.emit(f"{record.text}.items[{index}] = {self.value(scope, Located('Int', members, each=True))};")
        self.reveal(scope, record)

    def take_apart(self, scope: Scope) -> None:
        members = self.ordered_set(scope)
        pair = self.own_values(scope, members, "(Int, String)")
        parts = [Variable(self.fresh("x"), Located(local, members, each=True)) for local in ("Int", "String")]
        self.emit(f"let ({parts[0].text}, {parts[1].text}) = {pair.text};")
        scope.variables += parts
        self.reveal(scope, self.random.choice(parts))

    def branch_on_own_values(self, scope: Scope) -> None:
        """One arm gives a value at each member, and the other one value for all."""
        own = self.some_own_values(scope)
        members, result = own.type.holders, Variable(self.fresh("x"), own.type)
        arms = self.random.sample([self.shifted(scope, own), self.at(scope, members, own.type.local)], 2)
        condition = self.at(scope, members, "Bool")
        self.emit(f"let {result.text} = if {condition} {{ {arms[0]} }} else {{ {arms[1]} }};{FIXED}")
        scope.variables.append(result)
        self.reveal(scope, result)

    # Collectives.

    def distance(self, scope: Scope, members: Names) -> str:
        return f"{show(members)}.({self.local(scope, members, self.random.choice(DISTANCES))})"

    def shifted(self, scope: Scope, own: Variable) -> str:
        members = own.type.holders
        return self.random.choice(MOVES).format(S=show(members), x=own.text, k=self.distance(scope, members))

    def move_round(self, scope: Scope) -> None:
        own = self.some_own_values(scope)
        self.keep_result(scope, own.type, self.shifted(scope, own))

    def stencil(self, scope: Scope) -> None:
        own = self.some_own_values(scope, mutable=True)
        members, inner = own.type.holders, scope.restricted(own.type.holders)
        self.emit(f"for _ in 0..{show(members)}.({self.local(scope, members, '‹2|3|<Int> & 3›')}) {{")
        self.emit(f"{own.text} = {self.shifted(inner, own)};{FIXED}")
        if self.chance(0.5):
            self.print_at(inner, members, own.text)
        self.emit("}")
        self.reveal(scope, own)

    def gather(self, scope: Scope) -> None:
        own = self.some_own_values(scope)
        receivers = self.ordered_set(scope, own.type.holders)
        call = f"gather[{show(own.type.holders)}, {show(receivers)}]({own.text})"
        self.keep_result(scope, Located(f"Array[{own.type.local}]", receivers), call)

    def one_for_each(self, scope: Scope, senders: Names, receivers: Names, local: str) -> str:
        """Local code for an array with an element for each receiver."""
        count = self.count_members(senders, receivers)
        index = "j" if senders[0].single and len(senders) == 1 else f"(j * 7 + {self.rank(scope, senders)})"
        return f"tabulate({count}, |j| {self.own_value(scope, senders, local, index)})"

    def scatter(self, scope: Scope) -> None:
        sender, local = self.recent(scope.singles()), self.random.choice(self.types)
        receivers = self.ordered_set(scope, [sender])
        array = self.one_for_each(scope, [sender], receivers, local)
        call = f"scatter[{sender}, {show(receivers)}]({sender}.{array})"
        self.keep_result(scope, Located(local, receivers, each=True), call)

    def exchange(self, scope: Scope) -> None:
        senders, local = self.ordered_set(scope), self.random.choice(self.types)
        receivers = senders if self.chance(0.3) else self.ordered_set(scope, senders)
        arrays = self.one_for_each(scope, senders, receivers, local)
        call = f"exchange[{show(senders)}, {show(receivers)}](each {show(senders)}.{arrays})"
        self.keep_result(scope, Located(f"Array[{local}]", receivers, each=True), call)

    def all_reduce(self, scope: Scope) -> None:
        members, local = self.ordered_set(scope), self.random.choice([*COMBINATIONS, self.random.choice(self.types)])
        own = self.own_values(scope, members, local)
        combination = self.local(scope, members, COMBINATIONS.get(local, "‹a|b›"))
        operation = f"{show(members)}.(|a: {local}, b: {local}| {combination})"
        self.keep_result(scope, Located(local, members), f"allReduce[{show(members)}]({own.text}, {operation})")

    def set_at(self, scope: Scope) -> None:
        own = self.some_own_values(scope)
        members = own.type.holders
        if singles := [name for name in scope.singles() if all_know([name, *members], [name, *members])]:
            member = self.recent(singles)
            value = self.value(scope, Located(own.type.local, [member]))
            self.keep_result(scope, own.type, f"setAt[{show(members)}, {member}]({own.text}, {value})")

    def call_with_aliases(self, scope: Scope) -> None:
        """The parameters of a choreography get the same names, or names that may overlap."""
        team = self.ordered_set(scope)
        if singles := [name for name in team if name.single]:
            (a, b), members = self.random.choices(singles, k=2), self.some(team)
            own = self.own_values(scope, union([a], members), "Int")
            call = f"overlap[{a}, {b}, {show(members)}]({own.text})"
            self.keep_result(scope, Located("Int", union([b], members), each=True), call)

    def mix_forks(self, scope: Scope) -> None:
        """Threads of several forks move values in a way that hides their order. Only their messages show it."""
        parent = self.recent(scope.singles())
        if not scope.makes_local_calls:
            return
        first = self.start_thread(scope, parent, []) if self.chance(0.5) else self.start_group(scope, parent)
        members = [first, self.start_group(scope, parent, [first])] + [parent] * self.chance(0.5)
        own = self.own_values(scope, members, "Int")
        call = f"inAnyOrder[{show(members)}]({own.text}, {show(members)}.({self.local(scope, members, '<Int> % 9')}))"
        self.keep_result(scope, own.type, call)

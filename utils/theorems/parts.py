"""Random arrays that are cut, updated by several locations at once, and joined again."""

from local_code import FORMS, LocalCode
from program import FIXED
from scope import Located, Name, Scope, Variable, show
from steps import Steps

ELEMENTS = {
    "Int": "i * #",
    "String": "toString(i + #)",
    "Float": "fraction(i)",
    "UInt8": "UInt8(i * #)",
    "Int32": "Int32(i - #)",
}
# These are forms of local code, in which `$` stands for the array and `<E>` for an element.
CUTS = ["split($)", "splitAt($, digest(<Int>) % (len($) + 1))", "cutByChunks($, 1 + (<Int> & 7))"]
UPDATES = [
    "setFirst($, <E>)",
    "setLast($, <E>)",
    "swapEnds($)",
    "push($, <E>)",
    "setFirst(push($, <E>), <E>)",
    "(setLast($, <E>) ++ [<E>])",
    "slice($, len($) / 3, len($))",
    "dropLast($)",
    "sort($)",
    "$",
]
JOINS = ["{0} ++ {1}", "{0} ++ {1}", "concat([{0}, {1}])", "{1} ++ {0}", "{0} ++ {1} ++ {0}"]


class Parts(Steps):
    def cut_and_join(self, scope: Scope) -> None:
        owner, element = self.recent(scope.singles()), self.random.choice(list(ELEMENTS))
        located = Located(f"Array[{element}]", [owner])
        fresh = LocalCode(self.random, scope, [owner]).expand(f"tabulate(#, |i| {ELEMENTS[element]})", 1)
        is_fresh = located.local not in FORMS or self.chance(0.7)
        whole = self.keep(scope, located, f"{owner}.{fresh}" if is_fresh else self.value(scope, located))
        if self.chance(0.3):
            result = self.deal(scope, whole, element)
        else:
            result = self.divide(scope, whole, element, depth=self.random.randint(1, 2))
        if result not in scope.variables:
            scope.variables.append(result)
        self.observe(scope, result)

    def keep(self, scope: Scope, located: Located, value: str) -> Variable:
        """Most of these variables are used once, so that they are unshared. Later code may read the others."""
        variable = self.bind(scope, located, value)
        if self.chance(0.85):
            scope.variables.pop()
        return variable

    def apply(self, scope: Scope, array: Variable, element: str, form: str) -> str:
        (holder,) = array.type.holders
        code = LocalCode(self.random, scope, [holder]).expand(form.replace("<E>", f"<{element}>"), 1)
        return f"{holder}.({code.replace('$', array.text)})"

    def move(self, scope: Scope, array: Variable, target: Name) -> Variable:
        return self.keep(scope, Located(array.type.local, [target]), f"{array.text} ~> {target}")

    def deal(self, scope: Scope, whole: Variable, element: str) -> Variable:
        """Each member of a set updates one part."""
        (owner,) = whole.type.holders
        members = self.ordered_set(scope, [owner])
        place, count = show(members), self.count_members([owner], members)
        part, parts = self.fresh("part"), self.fresh("parts")
        form = self.random.choice(UPDATES).replace("<E>", f"<{element}>")
        update = self.local(scope, members, form, each=True).replace("$", part)
        self.emit(
            f"let {part} = scatter[{owner}, {place}]({owner}.cutInto({whole.text}, {count}));{FIXED}",
            f"let {parts} = gather[{place}, {owner}](each {place}.({update}));{FIXED}",
        )
        return self.keep(scope, whole.type, f"{owner}.concat({parts})")

    def divide(self, scope: Scope, whole: Variable, element: str, depth: int) -> Variable:
        (owner,) = whole.type.holders
        if depth == 0:
            if self.chance(0.2):
                return self.keep(scope, whole.type, f"turnParts[{owner}]({whole.text})")
            return self.keep(scope, whole.type, self.apply(scope, whole, element, self.random.choice(UPDATES)))

        parts = [Variable(self.fresh("x"), whole.type) for _ in "lr"]
        cut = self.apply(scope, whole, element, self.random.choice(CUTS))
        self.emit(f"let ({parts[0].text}, {parts[1].text}) = {cut};")
        peers = [name for name in scope.peers(owner) if name.single]
        helper = self.start_thread(scope, owner, []) if self.chance(0.7) else self.random.choice(peers)
        away = self.random.randrange(2)
        lent = self.divide(scope, self.move(scope, parts[away], helper), element, self.random.randrange(depth))
        parts[1 - away] = self.divide(scope, parts[1 - away], element, self.random.randrange(depth))
        parts[away] = self.move(scope, lent, owner)
        join = self.random.choice(JOINS).format(*(part.text for part in parts))
        return self.keep(scope, whole.type, f"{owner}.({join})")

"""Random local expressions. None of them can fail, and none shows the order or the hash of a thread's name."""

import re
from random import Random

from scope import ALL, Names, Scope, all_know, inside, show

FUNCTION = "fn(Int) -> Int"
TYPE_PARAMETER = "T"

# How to make a value of each type. `<Type>` stands for a smaller expression, and the first form has none.
# `#` stands for a whole number, and `‹a|b›` for one of its alternatives.
FORMS = {
    "Int": [
        "#",
        "(<Int> + <Int>)",
        "(<Int> * # - <Int>)",
        "sum(<Array[Int]>)",
        "len(<String>)",
        f"<{FUNCTION}>(<Int>)",
        "(if <Bool> { <Int> } else { <Int> })",
        "toInt(<Float>)",
        "valueAt(<Map[String, Int]>, <String>)",
        "(hash((<Float>, <Map[String, Int]>)) & 1023)",
    ],
    "Bool": ["(# % 2 == 0)", "(<Int> % 3 != 0)", "((<Int> & 2) == 0)", "(<String> < <String>)", "(<Float> <= <Float>)"],
    "Float": [
        "#.5",
        "fraction(<Int>)",
        "(<Float> * <Float> + <Float>)",
        "(<Float> / #.0 - <Float>)",
        "‹sqrt|exp|log|sin|cos|floor|abs|-›(<Float>)",
        "‹sqrt|exp|log|sin|cos›(fraction(<Int>))",
        "‹pow|min|max›(<Float>, <Float>)",
        # Optimisers have special cases for these operands.
        "pow(‹0.125|0.5|2.0|8.0|10.0|32.0›, fraction(<Int>))",
        "pow(fraction(<Int>), ‹-1.0|-0.5|0.5|2.0|3.0›)",
        "(‹0.0|-0.0|1.0› / (<Float> * 0.0))",
    ],
    "Array[Float]": ["[#.5, 0.0 / 0.0, #.25]", "push(<Array[Float]>, <Float>)", "sort(<Array[Float]>)"],
    "Map[String, Int]": [
        'mapOf([("s#", #), ("s#", #)])',
        "insert(<Map[String, Int]>, <String>, <Int>)",
        "remove(<Map[String, Int]>, <String>)",
        "mapOf(map(<Array[Int]>, |n| (toString(n & 15), n)))",
        "mapOf(reverse(entries(<Map[String, Int]>)))",
    ],
    "Map[Float, Tree]": [
        "mapOf([(#.5, Leaf)])",
        "insert(<Map[Float, Tree]>, <Float>, <Tree>)",
        "remove(<Map[Float, Tree]>, <Float>)",
    ],
    "String": ['"s#"', "toString(<Int>)", "(<String> ++ <String>)", "secondHalf(<String>)"],
    "Array[Int]": [
        "[#, #]",
        "push(<Array[Int]>, <Int>)",
        "setFirst(<Array[Int]>, <Int>)",
        "range(0, <Int> & 7)",
        "firstHalf(<Array[Int]>)",
    ],
    "Array[String]": ['["a#"]', "push(<Array[String]>, <String>)", "setFirst(<Array[String]>, <String>)"],
    "(Int, String)": ['(#, "p#")', "(<Int>, <String>)"],
    "Option[String]": ['Some("o#")', "someIf(<Bool>, <String>)"],
    "Tree": ["Leaf", "Node(<Tree>, <String>, <Tree>)", "mirror(<Tree>)"],
    "Record": ["Record(id: #, items: [#])", "Record(id: <Int>, items: <Array[Int]>)", "touch(<Record>, <Int>)"],
    FUNCTION: ["(|x: Int| x + #)", "(|x: Int| x * 3 + <Int>)"],
}
TYPES = ["Int", "Int", "Int", "Float", *FORMS]


def vary(line: str, merge: int, arm: int) -> str:
    """Gives the literals that only the holders of a merged branch evaluate a different value in each arm."""
    return re.sub(rf"«{merge}:(\d+)»", lambda found: str(int(found[1]) + arm), line)


class LocalCode:
    """The expressions that every member of `at` can evaluate."""

    def __init__(self, random: Random, scope: Scope, at: Names) -> None:
        self.random = random
        self.at = at
        self.variables = scope.usable(at)
        self.merges = [merge for merge, holders in scope.merges if inside(at, holders)]
        self.names = [name for name in scope.names if ALL not in at and all_know(at, [name])]

    def computation(self, local: str) -> str:
        return f"{show(self.at)}.({self.expression(local, 2)})"

    def can_make(self, local: str) -> bool:
        return local in FORMS or any(variable.type.local == local for variable in self.variables)

    def expression(self, local: str, depth: int) -> str:
        same = [variable for variable in self.variables if variable.type.local == local]
        if same and (local not in FORMS or self.random.random() < (0.3 if depth == 2 else 0.8)):
            return self.random.choice(same[-4:]).text
        if local == "Int" and self.variables and self.random.random() < 0.25:
            return f"digest({self.random.choice(self.variables).text})"
        if local == "Int" and self.names and self.random.random() < 0.04:
            name = self.random.choice(self.names)
            return f"digest({name})" if name.single else f"len(members({name}))"
        form = FORMS[local][0] if depth == 0 else self.random.choice(FORMS[local][1:])
        return self.expand(form, depth)

    def expand(self, form: str, depth: int) -> str:
        form = re.sub("‹(.*?)›", lambda found: self.random.choice(str(found[1]).split("|")), form)
        form = re.sub("#", lambda _: self.literal(), form)
        return re.sub(r"<([A-Zf](?:->|[^<>])*)>", lambda found: self.expression(found[1], depth - 1), form)

    def literal(self) -> str:
        value = self.random.randrange(50)
        return f"«{self.random.choice(self.merges)}:{value}»" if self.merges else str(value)

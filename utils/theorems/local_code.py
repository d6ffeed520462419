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
        "(<Int>, <String>).0",
        'insert(<Map[String, Int]>, "k", <Int>)["k"]',
        "digest(lengthOfBoth(<Option[String]>, <Option[String]>))",
        "{ var (lo, hi) = (<Int>, <Int>); (lo, hi) = (hi, lo); lo ‹&|^|<<|>>›= hi; lo }",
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
        "tally(<Map[String, Int]>, <String>)",
        "mapOf(map(<Array[Int]>, |n| (toString(n & 15), n)))",
        "mapOf(reverse(entries(<Map[String, Int]>)))",
        "regroup(<Array[Int]>)",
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
        "push(<Array[Int]>, #)[‹1..|..1|0..1›]",
    ],
    "Array[String]": ['["a#"]', "push(<Array[String]>, <String>)", "setFirst(<Array[String]>, <String>)"],
    "(Int, String)": ['(#, "p#")', "(<Int>, <String>)"],
    "Option[String]": ['Some("o#")', "someIf(<Bool>, <String>)"],
    "Tree": ["Leaf", "Node(<Tree>, <String>, <Tree>)", "mirror(<Tree>)"],
    "Record": ["Record(id: #, items: [#])", "Record(id: <Int>, items: <Array[Int]>)", "touch(<Record>, <Int>)"],
    FUNCTION: ["(|x: Int| x + #)", "(|x: Int| x * 3 + <Int>)"],
}
TYPES = ["Int", "Int", "Int", "Float", *FORMS]

# The other sizes of numbers. `T` stands for the type, and `U` for any other number type.
SIZED_INTEGERS = ["Int8", "Int16", "Int32", "UInt8", "UInt16", "UInt32", "UInt64"]
OTHER_NUMBER = "‹" + "|".join(f"<{name}>" for name in [*SIZED_INTEGERS, "Int", "Float32", "Float"]) + "›"
SIZED_INTEGER_FORMS = [
    "T(# * -0x123456789ABCDEF)",
    "T(U)",
    "(<T> ‹+|-|*|&|^› <T>)",
    "(<T> * # ‹+|-› #)",
    "(<T> ‹/|%› (<T> | 1))",
    "(<T> ‹<<|>>› ‹#|<Int>|<UInt8>›)",
    "‹-|!|abs›(<T>)",
    "‹min|max›(<T>, <T>)",
    "rotateLeft(<T>, <Int>)",
    "T(‹popCount|leadingZeros|trailingZeros›(<T>))",
    "(if <T> ‹<|<=› <T> { <T> } else { # })",
    "dot([<T>, #], [<T>, <T>])",
]
for name in SIZED_INTEGERS:
    FORMS[name] = [re.sub(r"\bU\b", OTHER_NUMBER, re.sub(r"\bT\b", name, form)) for form in SIZED_INTEGER_FORMS]
FORMS["Float32"] = [
    "Float32(#.1)",
    f"Float32({OTHER_NUMBER})",
    "(<Float32> ‹+|-|*|/› <Float32> * #.3)",
    "‹sqrt|exp|log|sin|floor|round|abs›(<Float32>)",
    "pow(‹8.0|<Float32>›, <Float32>)",
]
FORMS["Array[UInt8]"] = ['toBytes("b#")', "toBytes(<String>)", "setLast(<Array[UInt8]>, <UInt8>)"]
FORMS["Array[Pixel]"] = [
    "[Pixel(tag: #, shade: #.5, depth: -#)]",
    "push(<Array[Pixel]>, Pixel(tag: <UInt8>, shade: <Float32>, depth: <Int16>))",
    "sort(<Array[Pixel]>)",
]
FORMS["Int"] += [f"Int({OTHER_NUMBER})", "Int(sum(<Array[UInt8]>))"]
SIZED_TYPES = [name for name in FORMS if name not in TYPES]

# Calls of choreographies from local code. Their names start with `par`, which is how the oracle knows of them.
LOCAL_CALLS = {
    "Int": [
        "parTotal(ramp(<Int>))",
        "parReduce(ramp(<Int>), 0, |a, b| a + b)",
        "parMapReduce(<Int> & 31, |i| parTotal(ramp(i)) + <Int>, 0, |a, b| a ^ b)",
        "digest(parScan(ramp(<Int>), 0, |a, b| a + b))",
        "digest(parBoth(|| <String>, || <Tree>))",
    ],
    "Float": ["parReduce(map(ramp(<Int>), fraction), 0.0, |a, b| a + b)"],
    "String": ['parReduce(parMap(ramp(<Int>), |n| toString(n)), "", |a, b| a ++ b)'],
    "Array[Int]": [
        "parTurn(ramp(<Int>))",
        "parRotate(ramp(<Int> & 7))",
        "parSort(ramp(<Int>) ++ <Array[Int]>)",
        "parFilter(ramp(<Int>), |n| n & 1 == 0)",
        "parTabulate(<Int> & 31, <fn(Int) -> Int>)",
        "parChunks(ramp(<Int>), 1 + #, |start, chunk| setFirst(chunk, start))",
        "parFlatMap(<Array[Int]>, |n| range(0, n & 3))",
        "parScatter(filled(4, #), map(ramp(<Int>), |n| (n & 3, n)), mix)",
        "parFlatMap(ramp(<Int>), |n| if n & 1 == 0 { [n, #] } else { [] })",
        "concat(parMap(chunks(<Array[Int]>, 1 + #), |part| setFirst(part, #)))",
        "parChunks(<Array[Int]>, 1 + #, |start, chunk| if start & 2 == 0 { chunk } else { reverse(chunk) })",
    ],
    "Array[String]": [
        "parTurn(<Array[String]>)",
        "parFlatMap(<Array[String]>, |s| filled(len(s) & 3, s))",
        "parChunks(<Array[String]>, 1 + #, |start, chunk| setFirst(chunk, toString(start)))",
        "parSortBy(map(ramp(<Int>), |n| toString(n)), |a, b| len(a) < len(b))",
    ],
    "Map[String, Int]": ["parReduceByKey(map(ramp(<Int>), |n| (toString(n & 3), n)), |a, b| a + b)"],
}


def vary(line: str, merge: int, arm: int) -> str:
    """Gives the literals that only the holders of a merged branch evaluate a different value in each arm."""
    return re.sub(rf"«{merge}:(\d+)»", lambda found: str(int(found[1]) + arm), line)


class LocalCode:
    """The expressions that every member of `at` can evaluate, with `each` also on its own values."""

    def __init__(self, random: Random, scope: Scope, at: Names, each: bool = False) -> None:
        self.random = random
        self.at = at
        self.each = each
        self.makes_local_calls = scope.makes_local_calls
        self.variables = scope.usable(at, each)
        self.merges = [merge for merge, holders in scope.merges if inside(at, holders)]
        self.names = [name for name in scope.names if ALL not in at and all_know(at, [name])]

    def computation(self, local: str) -> str:
        return f"{'each ' * self.each}{show(self.at)}.({self.expression(local, 2)})"

    def expression(self, local: str, depth: int) -> str:
        same = [variable for variable in self.variables if variable.type.local == local]
        if same and (local not in FORMS or self.random.random() < (0.3 if depth == 2 else 0.8)):
            return self.random.choice(same[-4:]).text
        if local == "Int" and self.variables and self.random.random() < 0.25:
            return f"digest({self.random.choice(self.variables).text})"
        if local == "Int" and self.names and self.random.random() < 0.04:
            name = self.random.choice(self.names)
            return f"digest({name})" if name.single else f"len(members({name}))"
        if self.makes_local_calls and depth > 0 and local in LOCAL_CALLS and self.random.random() < 0.2:
            return self.expand(self.random.choice(LOCAL_CALLS[local]), 1)
        form = FORMS[local][0] if depth == 0 else self.random.choice(FORMS[local][1:])
        return self.expand(form, depth)

    def expand(self, form: str, depth: int) -> str:
        form = re.sub("‹(.*?)›", lambda found: self.random.choice(str(found[1]).split("|")), form)
        form = re.sub("#", lambda _: self.literal(), form)
        return re.sub(r"<([A-Zf](?:->|[^<>])*)>", lambda found: self.expression(found[1], depth - 1), form)

    def literal(self) -> str:
        value = self.random.randrange(50)
        return f"«{self.random.choice(self.merges)}:{value}»" if self.merges else str(value)

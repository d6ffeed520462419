#!/usr/bin/env python3
"""Prints a large program: large_programs.py SHAPE SIZE."""

import sys
from collections.abc import Callable


def repeat(template: str, count: int, separator: str = "\n") -> str:
    """Joins copies of `template`, with `$` as the copy's number and `%` as the next number."""
    return separator.join(template.replace("$", str(i)).replace("%", str(i + 1)) for i in range(count))


def in_main(body: str) -> str:
    return f"choreo main() {{\n{body}\n}}"


def pigeonholes(holes: int) -> str:
    """A match that is complete only because `holes + 1` pigeons cannot each have a hole of their own."""
    pigeons = range(holes + 1)
    arms = [{(pigeon, hole): "false" for hole in range(holes)} for pigeon in pigeons]
    arms += [{(a, hole): "true", (b, hole): "true"} for hole in range(holes) for a in pigeons for b in range(a)]
    cells = [(pigeon, hole) for pigeon in pigeons for hole in range(holes)]
    rows = "".join(f"({', '.join(arm.get(cell, '_') for cell in cells)}) => 0,\n" for arm in arms)
    return f"fn f(x: ({repeat('Bool', len(cells), ', ')})) -> Int {{\nmatch x {{\n{rows}}} }}"


def combinations(names: int) -> str:
    """A call whose arguments may be one location in every combination."""
    picks = repeat("let loc v$ = {A, B}.[A, B][0];", names)
    callee = f"choreo f[{repeat('l$: loc', names, ', ')}]() {{ {repeat('l$.print($);', names)} }}"
    return callee + in_main(f"{picks}\nf[{repeat('v$', names, ', ')}]();")


SHAPES: dict[str, Callable[[int], str]] = {
    "statements": lambda n: f"fn f(x0: Int) -> Int {{\n{repeat('let x% = x$ + 1;', n)}\nx{n} }}",
    "elements": lambda n: f"const XS = [{repeat('$', n, ', ')}];",
    "operators": lambda n: f"const SUM = {repeat('$', n, ' + ')};",
    "joins": lambda n: "const TEXT = " + repeat('"$"', n, " ++ ") + ";",
    "branches": lambda n: f"fn f(x: Int) -> Int {{ {repeat('if x == $ { $ } else', n)} {{ 0 }} }}",
    "arms": lambda n: f"enum E {{ {repeat('V$,', n)} }}\nfn f(e: E) -> Int {{ match e {{ {repeat('V$ => $,', n)} }} }}",
    "functions": lambda n: repeat("fn f$(x: Int) -> Int { f%(x) }", n) + f"\nfn f{n}(x: Int) -> Int {{ x }}",
    "constants": lambda n: repeat("const C$ = C%;", n) + f"\nconst C{n} = 0;",
    "sends": lambda n: in_main("let x0 = A.0;\n" + repeat("let x% = B.x$ ~> A;", n).replace("B.x0 ", "B.0 ")),
    "forks": lambda n: in_main(repeat("let w$ = A.fork(); w$.1 ~> A;", n)),
    "errors": lambda n: f"fn f() {{\n{repeat('missing$;', n)}\n}}",
    "parentheses": lambda n: f"const X = {'(' * n}1{')' * n};",
    "blocks": lambda n: in_main("{" * n + "}" * n),
    "types": lambda n: f"type T = {'Array[' * n}Int{']' * n};",
    "patterns": lambda n: f"fn f() {{ let {'(' * n}x{')' * n} = 1; }}",
    "strings": lambda n: "const S = " + '"\\(' * n + "1" + ')"' * n + ";",
    "doubling": lambda n: f"fn f(x0: Int) {{\n{repeat('let x% = (x$, x$);', n)}\n}}",
    "instances": lambda n: repeat("fn f$[T](x: T) { f%((x, 1)); f%((x, true)); }", n) + f"\nfn f{n}[T](x: T) {{}}\n"
    + "fn g() { f0(1); }",
    "pigeonholes": pigeonholes,
    "combinations": combinations,
}

if __name__ == "__main__":
    program = SHAPES[sys.argv[1]](int(sys.argv[2]))
    print("locations A, B;", program, "" if "choreo main" in program else in_main(""), sep="\n")

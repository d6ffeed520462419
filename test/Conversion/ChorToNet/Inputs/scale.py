"""Prints a choreography of the given shape and size, which prints that size."""

import sys


def let_locs(n):
    yield "locations A, B;\nchoreo main() {\n  let x = A.0;"
    for i in range(n):
        yield f"  let loc v{i} = {{A, B}}.(if {i} % 2 == 0 {{ A }} else {{ B }});"
    for i in range(n):
        yield f"  let x = x ~> v{i};\n  let x: Int@A = v{i}.(x + 1) ~> A;"
    yield "  A.print(x);\n}"


def forks(n):
    yield "locations A;\nchoreo main() {\n  let x = A.0;"
    for i in range(n):
        yield f"  let w{i} = A.fork();\n  let k = A.0 ~> w{i};\n  let r{i} = w{i}.(k + 1);"
    for i in range(n):
        yield f"  let r = r{i} ~> A;\n  let x = A.(x + r);"
    yield "  A.print(x);\n}"


def descendants(n):
    yield "locations A;\nchoreo main() {\n  let w0 = A.fork();"
    for i in range(1, n):
        yield f"  let w{i} = w{i - 1}.fork();"
    yield f"  let x = w{n - 1}.1;"
    for i in reversed(range(n - 1)):
        yield f"  let x = w{i + 1}.(x + 1) ~> w{i};"
    yield "  let x = w0.x ~> A;\n  A.print(x);\n}"


def locations(n):
    yield f"locations {', '.join(f'L{i}' for i in range(n))};\nchoreo main() {{\n  let x = L0.0;"
    for i in range(n):
        yield f"  let x = L{i}.(x + 1) ~> L{(i + 1) % n};"
    yield "  L0.print(x);\n}"


def notifies(n):
    arms = "{ x = B.(x + 1); } else { x = B.(1 + x); }"
    row = "\n".join(f"    if A.({i} % 2 == 0) notify B {arms}" for i in range(n))
    yield "locations A, B;\nchoreo main() {\n  var x = B.0;"
    yield f"  if A.(len(args()) == 0) {{\n{row}\n  }} else {{\n{row}\n  }}"
    yield "  B.print(x);\n}"


def combinations(n):
    yield f"locations A, B;\nchoreo f[{', '.join(f'p{i}: loc' for i in range(n))}]() {{}}\nchoreo main() {{"
    for i in range(n):
        yield f"  let loc v{i} = {{A, B}}.(if true {{ A }} else {{ B }});"
    yield f"  f[{', '.join(f'v{i}' for i in range(n))}]();\n}}"


print("\n".join(globals()[sys.argv[1]](int(sys.argv[2]))))

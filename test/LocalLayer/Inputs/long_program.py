"""Prints a program with the given number of statements, array elements, operands and `else if`s."""

import sys

numbers = range(int(sys.argv[1]))
print("locations Main;")
print("fn statements(start: Int) -> Int {\n  var total = start;")
print("".join(f"  total += {n};\n" for n in numbers) + "  total\n}")
print(f"fn elements() -> Int {{ sum({list(numbers)}) }}")
print(f"fn operands(start: Int) -> Int {{ start + {' + '.join(map(str, numbers))} }}")
print(f"fn branches(x: Int) -> Int {{ {' else '.join(f'if x == {n} {{ {n} }}' for n in numbers)} else {{ -1 }} }}")
print(f"choreo main() {{ Main.print((statements(0), elements(), operands(0), branches({numbers[-1]}))); }}")

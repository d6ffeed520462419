"""Usage: check_samples.py DEFINITIONS REFERENCE

Puts each sample of the .td files into a module of its own, and has lamfork-opt verify it. The values that a sample does
not define become arguments, with the types that the parser asks for. The reference says which ops exist.
"""

import re
import subprocess
import sys
from bisect import bisect
from dataclasses import dataclass, field
from pathlib import Path

ALIASES = '!identity = !lam.forall<1, <(!lam.bound<0, 0>) -> !lam.bound<0, 0>>>\n'

# The symbols that samples may use without defining them.
SYMBOLS = {
    "Point": 'lam.struct @Point {"x": i64, "y": i64}',
    "Stack": 'lam.struct @Stack {"items": !lam.array<i64>}',
    "Option": 'lam.enum @Option["T"] {"None": tuple<>, "Some": tuple<!lam.param<"T">>}',
    "count": """func.func private @count(%xs: !lam.array<!lam.param<"T">>) -> i64 attributes {lam.type_params = ["T"]} {
        %n = lam.array.length %xs : !lam.array<!lam.param<"T">>
        return %n : i64 }""",
    "add": "func.func private @add(%a: i64, %b: i64) -> i64 { return %a : i64 }",
    "add.entry": """func.func private @add.entry(%self: !lam.ref, %b: i64) -> i64 attributes {lam.entry} {
        return %b : i64 }""",
    "primes": "lam.global @primes : !lam.array<i64> = @computePrimes",
    "computePrimes": """func.func private @computePrimes() -> !lam.array<i64> {
        %none = lam.array.make [] : !lam.array<i64>
        return %none : !lam.array<i64> }""",
    "primes.0": "lam.slot @primes.0 : !lam.ref",
    "Somewhere": 'chor.enum @Somewhere at {A, B} ["AtA"] [tuple<!chor.at<i64, {A}>>]',
    "total": """chor.func @total[l: loc, T: type](%xs: !chor.at<!lam.array<!lam.param<"T">>, {l}>)
            -> !chor.at<!lam.param<"T">, {l}> team {l} {
        %never = chor.unreachable : !chor.at<!lam.param<"T">, {l}>
        chor.yield %never : !chor.at<!lam.param<"T">, {l}> }""",
}

FUNCTION = "func.func @sample(ARGUMENTS) {\nBODY\nreturn\n}"
CHOREOGRAPHY = """chor.func @sample[l: loc, S: locset](ARGUMENTS) -> tuple<> team {A, B, C, l, S} {
    BODY
    %done = chor.pack ()
    chor.yield %done : tuple<>
}"""
IN_A_FORK = CHOREOGRAPHY.replace("BODY", "chor.fork w by l tells {} {\nBODY\n}")

# Where an op stands, if not in the body of a function or of a choreography.
PLACES = {
    **dict.fromkeys(
        ["chor.func", "chor.enum", "lam.struct", "lam.enum", "lam.global", "lam.slot", "lam.locations"], "BODY"
    ),
    **dict.fromkeys(["chor.name", "chor.inherit"], IN_A_FORK),
    "chor.call": CHOREOGRAPHY.replace("l: loc", "w: loc").replace("l, S}", "w, S}"),
    "chor.run": FUNCTION,
    "chor.yield": "chor.func @sample(ARGUMENTS) -> !chor.at<i64, {A}> team {A} {\nBODY\n}",
    "chor.result": CHOREOGRAPHY.replace(
        "BODY", "%r = chor.local () -> !chor.at<i64, {A}> {\n%y = arith.constant 1 : i64\nBODY\n}"
    ),
    "net.yield": FUNCTION.replace("BODY", "%r = net.compute () -> i64 {\n%y = arith.constant 1 : i64\nBODY\n}"),
    "net.exit": FUNCTION.replace("BODY", "%w = net.fork {\n^bb0(%me: !lam.loc):\nBODY\n}"),
    "lam.return": FUNCTION.replace("BODY", "%f = lam.lambda : !lam.fn<() -> i64> {\nBODY\n}"),
}


@dataclass
class Sample:
    op: str
    text: str
    types: dict[str, str] = field(default_factory=dict)

    def module(self) -> str:
        place = PLACES.get(self.op, CHOREOGRAPHY if self.op.startswith("chor.") else FUNCTION)
        arguments = ", ".join(f"{name}: {type}" for name, type in self.types.items())
        code = place.replace("ARGUMENTS", arguments).replace("BODY", self.text)
        defined = re.findall(r"(?m)^\w+\.(?:func|enum|struct|global|slot) @([\w.]+)", self.text)
        for _ in range(2):
            for name in dict.fromkeys(re.findall(r"@([\w.]+)", code)):
                if name in SYMBOLS and name not in defined:
                    defined.append(name)
                    code = SYMBOLS[name] + "\n" + code
        locations = "" if self.op == "lam.locations" else 'lam.locations ["A", "B", "C"]\n'
        return ALIASES + locations + code

    def learn(self, errors: str) -> bool:
        """Adds an argument, or gives one its type, if that is what the errors ask for."""
        unknown = "tuple<tuple<>>"
        if wrong := re.search(rf"value '(%\w+)' expects different type than prior uses: '(.*)' vs '{unknown}'", errors):
            self.types[wrong[1]] = wrong[2]
            return True
        found = re.findall(r"undeclared SSA value name\n(.*)\n( *)\^", errors)
        for line, indent in found:
            self.types[re.split(r"[^%\w]", line[len(indent):])[0]] = unknown
        return bool(found)


def read_samples(definitions: Path) -> list[Sample]:
    samples = []
    for path in sorted(definitions.rglob("*.td")):
        dialect = path.relative_to(definitions).parts[0].lower()
        for record in re.split(r"(?m)^(?=def |class )", path.read_text()):
            name = re.match(r'def \w+Op\s+: \w+<"([\w.]+)"', record)
            for text in re.findall(r"(?s)```mlir\n(.*?)```", record) if name else []:
                samples.append(Sample(f"{dialect}.{name[1]}", re.sub(r"(?m)^    ", "", text)))
    return samples


def verify(samples: list[Sample]) -> list[str]:
    """The errors of each sample, from one run."""
    modules = [sample.module() for sample in samples]
    text = "\n// -----\n".join(modules)
    errors = subprocess.run(
        ["lamfork-opt", "--split-input-file", "-o", "/dev/null"], input=text, capture_output=True, text=True
    ).stderr
    starts = [1] + [number for number, line in enumerate(text.splitlines(), 1) if line == "// -----"]
    found = [""] * len(samples)
    for error in re.split(r"(?m)^(?=<stdin>:\d+:\d+: error)", errors)[1:]:
        found[bisect(starts, int(error.split(":")[1])) - 1] += error
    assert not errors or any(found), errors
    return found


def main() -> int:
    pending = read_samples(Path(sys.argv[1]))
    pages = "".join(page.read_text() for page in Path(sys.argv[2]).glob("*.md"))
    ops = set(re.findall(r"(?m)^### `((?:chor|net|lam)\.[\w.]+)`", pages))
    assert {"chor.send", "net.send", "lam.call"} <= ops, "the reference lists no ops"
    problems = [f"{op} has no sample" for op in sorted(ops - {sample.op for sample in pending})]
    while pending:
        failed = [(sample, errors) for sample, errors in zip(pending, verify(pending)) if errors]
        pending = [sample for sample, errors in failed if sample.learn(errors)]
        problems += [f"the sample of {sample.op}:\n{errors}" for sample, errors in failed if sample not in pending]
    print("\n".join(problems))
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())

"""What the generator knows at a point of a program: names, who knows them, and variables with their types."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto

UNKNOWN_FORKS = {"one", "another"}


class Kind(Enum):
    DECLARED = auto()
    LOCATION = auto()
    SET = auto()
    ALL = auto()


@dataclass(eq=False)
class Name:
    """A location or a set variable. Only a name bound by `let loc` or `let locset` has a bound.

    `forks` has a label for each fork whose threads it may stand for. By default, nothing is known of them.
    """

    text: str
    kind: Kind
    known_by: list["Name"] = field(default_factory=list)
    bound: Sequence["Name"] = ()
    forks: set[str] = field(default_factory=lambda: UNKNOWN_FORKS)

    def __post_init__(self) -> None:
        if self.single and self.forks is UNKNOWN_FORKS:
            self.forks = set() if self.kind is Kind.DECLARED else {self.text}

    @property
    def single(self) -> bool:
        return self.kind in (Kind.DECLARED, Kind.LOCATION)

    def __str__(self) -> str:
        return self.text


Names = Sequence[Name]
ALL = Name("all", Kind.ALL)
DECLARED = [Name(text, Kind.DECLARED) for text in "ABCD"]
# Stands for those who are present in a choreography whose team is `all`, and have no name there.
OUTSIDER = Name("outsider", Kind.LOCATION)
PRINTER = DECLARED[0]


def union(*sets: Iterable[Name]) -> list[Name]:
    return list(dict.fromkeys(name for names in sets for name in names))


def inside(inner: Names, outer: Names) -> bool:
    return ALL in outer or all(name in outer or (bool(name.bound) and inside(name.bound, outer)) for name in inner)


def knows(who: Name, name: Name) -> bool:
    if who is name or name.kind is Kind.DECLARED or who in name.known_by:
        return True
    return bool(who.bound) and all(knows(candidate, name) for candidate in who.bound)


def all_know(everyone: Names, names: Names) -> bool:
    return all(knows(who, name) for who in everyone for name in names)


def forks_of(names: Names) -> set[str]:
    return {fork for name in names for fork in name.forks}


def is_ordered(names: Names) -> bool:
    """Whether the positions in this set are specified. Those of threads from different forks are not."""
    return len(forks_of(names)) <= 1


def show(names: Names) -> str:
    return names[0].text if len(names) == 1 else "{" + ", ".join(name.text for name in names) + "}"


@dataclass(frozen=True)
class Located:
    """The type `local@holders`, or `local@each holders`."""

    local: str
    holders: Names
    each: bool = False

    def __str__(self) -> str:
        local = f"({self.local})" if self.local.startswith("fn") else self.local
        return f"{local}@{'each ' * self.each}{show(self.holders)}"


@dataclass(frozen=True)
class Variable:
    text: str
    type: Located
    mutable: bool = False


@dataclass(frozen=True)
class Signature:
    """The type of a choreography. A recursive one takes a last parameter `fuel: Int@all`, which bounds its depth.

    The team of an `ordered` one must be a set whose positions are specified.
    """

    names: Names
    has_type_parameter: bool
    parameters: Sequence[Located]
    results: Sequence[Located]
    team: Names
    recursive: bool = False
    ordered: bool = False


@dataclass(frozen=True)
class Callee:
    text: str
    signature: Signature


@dataclass
class Scope:
    """`active` are those of `present` who know the way through every enclosing branch, and so may act."""

    names: list[Name]
    present: list[Name]
    active: list[Name]
    everyone_active: bool = True
    depth: int = 0
    has_type_parameter: bool = False
    makes_local_calls: bool = False
    variables: list[Variable] = field(default_factory=list)
    closures: list[Callee] = field(default_factory=list)
    # The enclosing branches whose arms are copies of one text, with those who hold their conditions.
    merges: list[tuple[int, Names]] = field(default_factory=list)
    # The running checksum of the block, through which its values reach the output.
    checksum: Variable | None = None

    def inner(self) -> "Scope":
        return replace(
            self,
            names=list(self.names),
            present=list(self.present),
            active=list(self.active),
            variables=list(self.variables),
            closures=list(self.closures),
            depth=self.depth + 1,
        )

    def restricted(self, informed: Names) -> "Scope":
        """The scope of a branch that only `informed` know to be taken."""
        scope = self.inner()
        scope.active = [name for name in self.active if inside([name], informed)]
        scope.everyone_active = self.everyone_active and ALL in informed
        return scope

    def introduce(self, name: Name) -> None:
        self.names.append(name)
        self.present.append(name)
        self.active.append(name)

    def introduce_child(self, parent: Name, child: Name) -> None:
        for name in self.names:
            if name.kind is not Kind.DECLARED and knows(parent, name):
                name.known_by.append(child)
        self.introduce(child)

    def singles(self) -> list[Name]:
        return [name for name in self.active if name.single]

    def peers(self, name: Name) -> list[Name]:
        """Those who may exchange messages with `name`."""
        return [other for other in self.active if knows(name, other) and knows(other, name)]

    def usable(self, at: Names, each: bool = False) -> list[Variable]:
        """The variables of a computation at these locations, or at `each` of them."""
        has_own_values = each or (len(at) == 1 and at[0].single)
        return [v for v in self.variables if inside(at, v.type.holders) and (has_own_values or not v.type.each)]

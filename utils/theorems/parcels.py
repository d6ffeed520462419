"""Random values that pass through a choreography whose team does not name their owners.

A parameter of the choreography is one of those owners at run time, so it must keep its share all the same.
"""

from scope import Kind, Located, Name, Scope, all_know, show, union
from steps import Steps

# What a carrier does with `parcel` before it calls `read`. `<>` stands for the parcel's generic arguments.
HANDLINGS = [
    "read(parcel)",
    "match parcel { Held(x) => read(Held<>(x)), _ => read(parcel) }",
    "match parcel { Held(x) => read(Wrapped<>(Held<>(x))), Wrapped(inner) => read(inner), Lost => read(parcel) }",
    "match parcel { Held(x) => { let (y, n) = (x, p.1); read(Held<>(y)) } _ => read(parcel) }",
    "match parcel { Held(x) => { var y = x; for _ in 0..2 { y = x; } read(Held<>(y)) } _ => read(parcel) }",
    "match parcel { Held(x) => { let later = choreo() -> Int@p { read(Held<>(x)) }; later() } _ => read(parcel) }",
    "match parcel { Held(x) => { let w = p.fork(); let n = w.1 ~> p; read(Held<>(x)) } _ => read(parcel) }",
    "var kept = Lost<>; if all.true { kept = parcel; } read(kept)",
    "handOver[p](parcel, read)",
]


class Parcels(Steps):
    def carry_parcel(self, scope: Scope) -> None:
        player = self.recent(scope.singles())
        owners = union(player.bound or [player], self.some(scope.active, 1) if self.chance(0.3) else [])
        if not all(name in scope.active for name in owners) or not all_know(scope.present, [*owners, player]):
            return
        payload = Located(self.random.choice(self.types), owners)
        generics = f"[{show(owners)}, {payload.local}]"
        parcel = f"Parcel{generics}"
        value = self.bind(scope, payload, self.value(scope, payload)).text
        carrier = self.define_carrier(scope, owners, generics, value)
        packed = f"Held{generics}({value})"
        if self.chance(0.25):
            packed = f"Wrapped{generics}({packed})"
        reader = self.fresh("f")
        self.emit(
            f"choreo {reader}(parcel: {parcel}) -> Int@{player} {{ match parcel {{ "
            f"Held(x) => {player}.digest(x), Wrapped(inner) => {reader}(inner), Lost => {player}.0 }} }}"
        )
        self.observe(scope, self.bind(scope, Located("Int", [player]), f"{carrier}[{player}]({packed}, {reader})"))

    def define_carrier(self, scope: Scope, owners: list[Name], generics: str, value: str) -> str:
        """An item, or a closure, which may also have captured the payload."""
        is_item = all(name.kind is Kind.DECLARED for name in owners) and self.chance(0.75)
        body = self.random.choice(HANDLINGS) if is_item or self.chance(0.7) else f"read(Held<>({value}))"
        name = self.fresh(f"carry{self.seed}_")
        head = f"choreo {name}[p: loc](parcel: Parcel<>, read: choreo(Parcel<>) -> Int@p) -> Int@p"
        (self.item_lines if is_item else self.lines).append(f"{head} {{ {body} }}".replace("<>", generics))
        return name

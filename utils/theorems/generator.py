"""A seeded generator of well-typed choreographies that end, and fail only on request.

A program has one statement on each line, which the mutator and the shrinker rely on. It is projectable by
construction: inside a branch only those act who hold the condition or were told, except in a stretch that is the
same in every arm. Each block folds its values into a checksum, and so they all reach the output.
"""

from branches import Branches
from calls import Calls
from groups import Groups
from parcels import Parcels
from parts import Parts
from program import FIXED, is_in_main
from rewritable import Rewritable
from scope import ALL, DECLARED, OUTSIDER, PRINTER, Scope, show
from writer import Form


class Generator(Branches, Calls, Groups, Parcels, Parts, Rewritable):
    def __init__(self, seed: int, budget: int, careless: bool) -> None:
        super().__init__(seed, budget, careless)
        simple: list[Form] = [
            (3, self.compute),
            (6, self.send),
            (2, self.assign),
            (3, self.print_value),
            (4, self.fork),
            (2, self.let_loc),
            (1, self.let_locset),
            (5, self.call_known),
            (1, self.generic_library_call),
            (1, self.returned_closure),
            (1, self.call_everyone),
            (3, self.carry_parcel),
            (1, self.fail_on_request),
            (1, self.fork_group),
            (1, self.pick_member),
            (5, lambda scope: self.one_of(self.collectives(), scope)),
            (3, self.early_receipt),
            (2, self.neighbouring_sends),
            (2, self.unread_payload),
        ]
        compound: list[Form] = [
            (3, self.branch),
            (3, self.merged_branch),
            (2, self.float_branch),
            (3, self.cut_and_join),
            (2, self.loop),
            (1, self.fan_out),
            (1, self.inner_block),
            (2, self.fork_and_join),
            (3, self.define_item),
            (3, self.define_closure),
            (1, self.choose_closure),
            (1, self.pass_closure),
            (1, self.match_enum),
            (1, self.branch_at_a_set),
            (1, self.tuple_variable),
            (1, self.group_in_block),
            (1, self.outlive_group),
        ]
        # Each program leaves out some forms, so that the others meet more often.
        self.simple = simple[:2] + [form for form in simple[2:] if self.chance(0.8)]
        self.compound = [form for form in compound if self.chance(0.7)]

    def program(self) -> list[str]:
        scope = Scope(names=list(DECLARED), present=list(DECLARED), active=list(DECLARED))
        scope.makes_local_calls = self.chance(0.35)
        team = [ALL] if self.chance(0.2) else DECLARED
        scope.present += [OUTSIDER] * (ALL in team)
        self.emit(f"choreo case{self.seed}() with {show(team)} {{{FIXED}")
        self.start_checksum(scope, PRINTER)
        # Every program has a group, for the later statements to use.
        budget_at_group = self.random.randint(0, self.budget) + 1
        if is_in_main(self.seed):
            self.early_receipt(scope)
        while self.budget > budget_at_group:
            self.statement(scope)
        self.fork_group(scope)
        self.budget = max(self.budget, 1)
        while self.budget > 0:
            self.statement(scope)
        self.observe_some(scope, 0)
        assert scope.checksum
        self.emit(f"{PRINTER}.print({scope.checksum.text});{FIXED}", "}")
        return self.item_lines + self.lines


def generate(seed: int, size: int = 12, careless: bool = False) -> list[str]:
    """The lines of a program with about `size` random statements. It starts at `choreo case<seed>()`.

    In a `careless` one, the arms of a merged branch also differ for those who do not know which is taken.
    """
    return Generator(seed, size, careless).program()

"""Random messages in the shapes that the optimiser rewrites, and in near misses that it must leave alone."""

from dataclasses import replace

from local_code import FUNCTION
from scope import Located, Name, Scope, Variable, show
from steps import Steps


class Rewritable(Steps):
    def partner(self, scope: Scope, name: Name) -> Name:
        """A new thread, or another location that is there already."""
        others = [other for other in scope.peers(name) if other.single and other is not name]
        return self.random.choice(others) if others and self.chance(0.5) else self.start_thread(scope, name, [])

    def early_receipt(self, scope: Scope) -> None:
        """The recipient has work of its own between a receipt and its use."""
        recipient = self.recent(scope.singles())
        sender = self.partner(scope, recipient)
        request = self.request_failure(recipient, []) if self.chance(0.3) else None
        if self.chance(0.6):
            self.send_new_value(scope, recipient, [sender], FUNCTION if self.chance(0.3) else "")
        if self.chance(0.3):
            self.print_line(scope, sender)
        received = self.send_new_value(scope, sender, [recipient])
        scope.variables.remove(received)
        if request:
            self.fail_if(scope, request, [recipient])
        for _ in range(self.random.randint(1, 2)):
            self.work_alone(scope, recipient)
        scope.variables.append(received)
        if self.chance(0.3) or not self.observe(scope, received):
            self.print_line(scope, recipient, received)

    def work_alone(self, scope: Scope, worker: Name) -> None:
        choice = self.random.randrange(7)
        if choice == 0:
            self.print_line(scope, worker)
        elif choice == 1:
            helper = self.start_thread(scope, worker, [])
            self.send_new_value(scope, helper, [worker])
        elif choice == 2 and self.budget > 0:
            result = self.open_result(worker, "{")
            self.block(scope.restricted([worker]), worker)
            self.emit("};")
            scope.variables.append(result)
        else:
            located = Located(self.random.choice(self.types), [worker])
            self.bind(scope, located, self.at(scope, [worker], located.local))

    def neighbouring_sends(self, scope: Scope) -> None:
        sender = self.recent(scope.singles())
        recipients = self.some(scope.peers(sender), 2) if self.chance(0.6) else [self.partner(scope, sender)]
        sent: list[Variable] = []
        for _ in range(self.random.choice([2, 2, 2, 3, 3, 4])):
            if sent and self.chance(0.4):
                others = [name for name in recipients if name.single]
                self.work_alone(scope, self.random.choice([sender] * 4 + others))
            sent.append(self.send_new_value(scope, sender, recipients))
        if self.chance(0.5):
            values = ", ".join(variable.text for variable in sent)
            self.emit(f"each {show(recipients)}.print(({self.tag()}, {values}));")
            return
        for variable in sent:
            self.observe(scope, replace(variable, type=Located(variable.type.local, recipients)))

    def unread_payload(self, scope: Scope) -> None:
        """A message that nobody reads is all that orders two lines."""
        sender = self.recent(scope.singles())
        for _ in range(self.random.randint(1, 2)):
            recipient = self.partner(scope, sender)
            self.print_line(scope, sender)
            scope.variables.remove(self.send_new_value(scope, sender, [recipient]))
            sender = recipient
        self.print_line(scope, sender)

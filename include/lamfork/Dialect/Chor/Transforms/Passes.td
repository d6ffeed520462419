// The passes of the chor dialect. docs/internals/projection.md says why they are safe.

include "mlir/Pass/PassBase.td"

class Chor_Pass<string name> : Pass<name, "::mlir::ModuleOp"> {
  let options = [Option<"remarks", "remarks", "bool", "false", "Say what is changed">];
}

def InheritClosures : Chor_Pass<"chor-inherit-closures"> {
  let summary = "Let a thread start with the closures that its parent would send it";
  let description = [{
    The thread's code then names the closure's definition, so that it can be
    specialised and inlined there too. The message stays, and is empty.
  }];
}

def DropUnreadPayloads : Chor_Pass<"chor-drop-unread-payloads"> {
  let summary = "Empty the messages that no recipient reads";
  let description = [{
    The message stays, since it may order printed lines. Its value is not built
    if nothing else needs it, and building it must end, cannot fail and does no io.
  }];
}

def ReceiveLate : Chor_Pass<"chor-receive-late"> {
  let summary = "Move a send down past its recipient's own work";
  let description = [{
    The recipient then works while the sender does. The send never passes io, a
    use of its value or a step of its sender, and moves only if no line that is
    printed before it depends on it for its order.
  }];
}

def JoinSends : Chor_Pass<"chor-join-sends"> {
  let summary = "Join neighbouring sends between the same locations into one message";
  let description = [{
    Only steps of the sender alone may stand between them.
  }];
}

// Help while the user types: completion and signatures.

#ifndef LAMFORK_LIB_LSP_EDITING_H
#define LAMFORK_LIB_LSP_EDITING_H

#include "Workspace.h"

namespace lamfork::lsp {

/// All that could stand in place of the word at the position. The client
/// filters and ranks them.
std::vector<protocol::CompletionItem>
complete(Workspace &workspace, const Workspace::Document &document,
         protocol::Position position);

/// The signature of the innermost call whose arguments are open there.
std::optional<protocol::SignatureHelp>
getSignatureHelp(Workspace &workspace, const Workspace::Document &document,
                 protocol::Position position);

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_EDITING_H

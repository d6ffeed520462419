// The uses of a name in all the files of a workspace, and renaming it.

#ifndef LAMFORK_LIB_LSP_REFERENCES_H
#define LAMFORK_LIB_LSP_REFERENCES_H

#include "Workspace.h"

namespace lamfork::lsp {

std::vector<protocol::Location>
findReferences(Workspace &workspace, const Workspace::Document &document,
               protocol::Position position, bool includesDeclaration);

/// The range of the name at the position, or why it cannot be renamed.
llvm::Expected<protocol::Range>
prepareRename(Workspace &workspace, const Workspace::Document &document,
              protocol::Position position);

/// Fails unless every name of every program would mean what it does now.
llvm::Expected<protocol::WorkspaceEdit>
rename(Workspace &workspace, const Workspace::Document &document,
       protocol::Position position, StringRef newName);

} // namespace lamfork::lsp

#endif // LAMFORK_LIB_LSP_REFERENCES_H

// Fills a SourceIndex.

#ifndef LAMFORK_LIB_SEMA_ANALYSIS_INDEXER_H
#define LAMFORK_LIB_SEMA_ANALYSIS_INDEXER_H

#include "Check/Scope.h"
#include "lamfork/Sema/SourceIndex.h"

namespace lamfork::sema {

/// A name in the source with what it was found to mean.
struct Mention {
  syntax::Name name;
  Symbol symbol;
};

/// Call it when all types are resolved.
void buildIndex(const syntax::Module &module, ArrayRef<Mention> mentions,
                ArrayRef<Mention> candidates, TypeContext &types,
                SourceIndex &index);

} // namespace lamfork::sema

#endif // LAMFORK_LIB_SEMA_ANALYSIS_INDEXER_H

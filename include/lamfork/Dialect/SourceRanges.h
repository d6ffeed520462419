// From an op's location back to its source.

#ifndef LAMFORK_DIALECT_SOURCERANGES_H
#define LAMFORK_DIALECT_SOURCERANGES_H

#include "lamfork/Basic/SourceManager.h"
#include "mlir/IR/BuiltinAttributes.h"
#include "mlir/IR/Location.h"

namespace lamfork {

/// Invalid if `loc` has no place in `sources`.
inline SourceRange findRange(const SourceManager &sources, mlir::Location loc) {
  auto place = loc->findInstanceOf<mlir::FileLineColRange>();
  const SourceFile *file =
      place ? sources.findFile(place.getFilename()) : nullptr;
  if (!file || place.getStartLine() == 0)
    return {};
  return {file->getLoc({place.getStartLine(), place.getStartColumn()}),
          file->getLoc({place.getEndLine(), place.getEndColumn()})};
}

} // namespace lamfork

#endif // LAMFORK_DIALECT_SOURCERANGES_H

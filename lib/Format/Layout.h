// Where the formatter breaks lines.

#ifndef LAMFORK_LIB_FORMAT_LAYOUT_H
#define LAMFORK_LIB_FORMAT_LAYOUT_H

#include "Pieces.h"

namespace lamfork::format {

/// The text of a whole file.
std::string layOut(ArrayRef<Piece> pieces);

} // namespace lamfork::format

#endif // LAMFORK_LIB_FORMAT_LAYOUT_H

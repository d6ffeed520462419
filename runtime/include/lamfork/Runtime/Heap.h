// Heap objects: their layout, allocation, reference counts and serialisation.
//
// A value is flat: a few words, some of which are counted references. A
// reference is null or points to a cell, which holds one flat value, or to a
// buffer, which holds the elements of arrays and strings. A reference to a
// buffer is always the first word of a LamforkSlice.
//
// Unless it says otherwise, a function here uses little stack and never
// switches fibers.

#ifndef LAMFORK_RUNTIME_HEAP_H
#define LAMFORK_RUNTIME_HEAP_H

#include "lamfork/Runtime/Api.h"
#include "lamfork/Runtime/ObjectModel.h"

#include <cstddef>
#include <cstdint>

extern "C" {

/// Describes a flat value, the payload of a cell, or an element of a buffer.
struct LamforkLayout {
  /// Whole words, except for elements without references.
  uint32_t bytes;
  uint32_t numReferences;
  lamfork::LayoutKind kind;
  /// The positions of the references, in words, ascending.
  const uint32_t *references;

  [[nodiscard]] constexpr uint32_t words() const { return bytes / 8; }
};

/// The header of every heap object.
struct LamforkObject {
  /// Positive: the number of references, all of one location, which counts
  /// without atomics. Negative: minus the number of references, which several
  /// locations may hold; all that such an object refers to is shared too. From
  /// lamfork::immortalCount down, the object is never freed.
  int32_t count;
  /// An index into the table given to lamfork_set_layouts.
  uint16_t layout;
  /// The variant of an enum, or the lamfork::BufferFlags of a buffer.
  uint16_t tag;
};

/// The header of a buffer. The elements follow it, unless it is a part of
/// another. All constant data belongs to one immortal buffer, whose pointers
/// are null.
struct LamforkBuffer {
  LamforkObject header;
  /// The end of the room for elements.
  char *limit;
  /// The end of the elements that the buffer owns. No slice goes beyond it, so
  /// whoever moves it may write the room behind, even if others hold the
  /// buffer.
  char *end;
};

/// An array, a string or a set of names. All zero bits are an empty one.
struct LamforkSlice {
  LamforkBuffer *buffer;
  char *data;
  int64_t length;
};

struct LamforkString : LamforkSlice {};

/// Free blocks of one size, linked through their first words.
struct LamforkFreeList {
  void *head;
  /// How many more blocks the list takes before it is set aside as a batch.
  int64_t room;
};

/// One OS thread's allocator. Zero it before use. Any thread may free any
/// object, and the block then joins that thread's heap.
struct LamforkHeap {
  LamforkFreeList lists[lamfork::numSizeClasses];
  /// What only the slow paths need. They make it on first use.
  struct LamforkHeapCache *cache;
  /// See Heap/SpareCounts.h.
  bool hasSpareCounts;

  /// Leaves the free blocks to the other heaps.
  ~LamforkHeap();
};

/// Sets the program's table of layouts, whose first entry describes a buffer of
/// bytes. Until then, that is the only entry.
void lamfork_set_layouts(const LamforkLayout *table);

//===----------------------------------------------------------------------===//
// Fast paths, which inline into generated code
//===----------------------------------------------------------------------===//

/// Add and drop one reference. `object` may be null.
void lamfork_retain(LamforkObject *object);
void lamfork_release(LamforkFiber *fiber, LamforkObject *object);

/// As lamfork_retain, but it may use a spare count of the fiber's worker.
void lamfork_retain_cheaply(LamforkFiber *fiber, LamforkObject *object);

/// Whether the object is not shared and has one reference. It may be null.
bool lamfork_is_unique(const LamforkObject *object);

/// The same, but the last reference to a shared object counts too.
bool lamfork_is_last(LamforkFiber *fiber, const LamforkObject *object);

/// A cell with a count of one and `words` words of payload yet to be written.
LamforkObject *lamfork_cell_new(LamforkFiber *fiber, uint32_t layout,
                                uint32_t tag, uint64_t words);

/// Frees a unique cell, whose references the caller has taken over.
void lamfork_cell_free(LamforkFiber *fiber, LamforkObject *cell,
                       uint64_t words);

//===----------------------------------------------------------------------===//
// Slow paths of generated code
//===----------------------------------------------------------------------===//

/// Consumes a reference to a cell and gives a unique cell with the same
/// payload.
LamforkObject *lamfork_cell_own(LamforkFiber *fiber, LamforkObject *cell);

/// A unique buffer of `length` elements, in which only references are zeroed.
LamforkBuffer *lamfork_buffer_new(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, int64_t length);

/// Consumes a slice and gives a unique buffer with its elements, and room for
/// `extra` more, which the caller must write at once. The elements stay where
/// they are if it is the same buffer, and otherwise are at its start.
LamforkBuffer *lamfork_buffer_own(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, LamforkBuffer *buffer,
                                  char *data, int64_t length, int64_t extra);

/// As lamfork_buffer_own, but the result may be a buffer that others hold too.
LamforkBuffer *lamfork_buffer_grow(LamforkFiber *fiber, const LamforkSite *site,
                                   uint32_t layout, LamforkBuffer *buffer,
                                   char *data, int64_t length, int64_t extra);

/// Consumes two slices, and replaces the first with the elements of both. An
/// `exclusive` append grows as lamfork_buffer_own does.
void lamfork_buffer_append(LamforkFiber *fiber, const LamforkSite *site,
                           uint32_t layout, LamforkSlice *sides,
                           bool exclusive);

/// As lamfork_buffer_own, but the room is only reserved, and the buffer is not
/// much larger. With no `extra`, it may be one that others hold too.
LamforkBuffer *lamfork_buffer_fit(LamforkFiber *fiber, const LamforkSite *site,
                                  uint32_t layout, LamforkBuffer *buffer,
                                  char *data, int64_t length, int64_t extra);

/// Consumes a buffer, and writes those of the elements before and from `cut`.
void lamfork_buffer_split(LamforkFiber *fiber, LamforkBuffer *buffer, char *cut,
                          LamforkBuffer **sides);

/// If two slices are unique parts that meet, moves the cut between them to
/// `cut`.
bool lamfork_buffer_move_cut(LamforkBuffer *left, char *leftEnd,
                             LamforkBuffer *right, char *rightData, char *cut);

/// If the buffer is unique, releases the slice's elements before `low` and from
/// `high` on.
void lamfork_buffer_trim(LamforkFiber *fiber, LamforkBuffer *buffer, char *data,
                         int64_t length, int64_t low, int64_t high);

/// To be called for a reference, or for `length` elements, that are stored in a
/// buffer that lamfork::SharesElements.
void lamfork_buffer_admit(LamforkFiber *fiber, LamforkBuffer *buffer,
                          LamforkObject *object);
void lamfork_buffer_admit_elements(LamforkFiber *fiber, LamforkBuffer *buffer,
                                   const char *data, int64_t length);

/// Copies constant data over all `elements` of a new buffer. In the table, a
/// reference is 0, or else 1 and then the offset of a sequence in the table.
void lamfork_fill_from_table(LamforkFiber *fiber, char *elements,
                             const char *table);

/// Retains each reference in the `length` elements at `data`.
void lamfork_retain_elements(uint32_t layout, const char *data, int64_t length);

//===----------------------------------------------------------------------===//
// For the rest of the runtime
//===----------------------------------------------------------------------===//

/// Prepares a flat value, which the caller owns, for being handed to another
/// location: marks as shared whatever the caller might still reach.
void lamfork_share_value(LamforkFiber *fiber, const int64_t *words,
                         const LamforkLayout *layout);

/// Marks an object and all that it refers to as shared. It may be null.
void lamfork_share(LamforkFiber *fiber, LamforkObject *object);

/// Drops the references in a flat value.
void lamfork_release_value(LamforkFiber *fiber, const int64_t *words,
                           const LamforkLayout *layout);

/// The number of live objects, over all heaps. No thread may be allocating.
int64_t lamfork_live_objects();

//===----------------------------------------------------------------------===//
// Strings and sets of names
//===----------------------------------------------------------------------===//

/// Makes a string from a copy of the bytes.
void lamfork_string_new(LamforkFiber *fiber, const char *bytes, int64_t length,
                        LamforkString *result);

bool lamfork_string_equal(LamforkFiber *fiber, const char *first,
                          int64_t firstLength, const char *second,
                          int64_t secondLength);
/// Gives -1, 0 or 1.
int64_t lamfork_string_compare(LamforkFiber *fiber, const char *first,
                               int64_t firstLength, const char *second,
                               int64_t secondLength);
int64_t lamfork_hash_bytes(LamforkFiber *fiber, const char *bytes,
                           int64_t length);

/// The texts that `toString` gives.
void lamfork_format_int(LamforkFiber *fiber, int64_t value,
                        LamforkString *text);
void lamfork_format_float(LamforkFiber *fiber, double value,
                          LamforkString *text);
void lamfork_quote(LamforkFiber *fiber, const char *bytes, int64_t length,
                   LamforkString *text);
void lamfork_location_name(LamforkFiber *fiber, LamforkName name,
                           LamforkString *text);

/// Whether all of the text is a number. `value` is always written.
bool lamfork_parse_float(LamforkFiber *fiber, const char *text, int64_t length,
                         double *value);

/// Sorts the names in a unique array, and drops repeats and the name of nobody.
/// Gives the number that are left.
int64_t lamfork_locset_normalize(LamforkFiber *fiber, LamforkName *names,
                                 int64_t length);
bool lamfork_locset_contains(LamforkFiber *fiber, const LamforkName *names,
                             int64_t length, LamforkName name);

} // extern "C"

#endif // LAMFORK_RUNTIME_HEAP_H

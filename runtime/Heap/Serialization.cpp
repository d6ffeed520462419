// Copies values between processes that run the same binary.
//
// The bytes are the number of objects, a Record for each, the root value, and
// then the contents of each object. A reference is written as its object's
// number, and the address in a slice as an offset into that object. Of a
// buffer, only the range that slices cover is written. Addresses inside the
// binary, those of code and of constant data, are written relative to one of
// its own.

#include "lamfork/Runtime/Serialization.h"

#include "Heap/Objects.h"

#include <unordered_map>

using namespace lamfork;
using namespace lamfork::runtime;

/// From this size, a buffer of plain data is a bulk part.
static constexpr size_t minBulkBytes = 64 * 1024;

/// Objects are numbered from 1. This stands for the buffer of constant data.
static constexpr int64_t constantBufferNumber = -1;

namespace {
struct Record {
  uint32_t layout;
  uint32_t tag;
  uint64_t bytes;

  bool isBulk() const {
    return layouts[layout].kind == LayoutKind::Buffer &&
           layouts[layout].numReferences == 0 && bytes >= minBulkBytes;
  }
};
} // namespace

static intptr_t getAnchor() {
  return reinterpret_cast<intptr_t>(&constantBuffer);
}

static bool isBuffer(const LamforkObject *object) {
  return getLayout(object).kind == LayoutKind::Buffer;
}

static bool isConstantBuffer(LamforkObject *object) {
  return isBuffer(object) && isConstant(asBuffer(object));
}

/// Calls `visit` on the address of each flat value in an object's contents.
template <typename Byte, typename Visit>
static void forEachValue(std::span<Byte> contents, const LamforkLayout &layout,
                         Visit visit) {
  if (layout.numReferences != 0 || layout.kind == LayoutKind::Closure)
    for (size_t offset = 0; offset < contents.size(); offset += layout.bytes)
      visit(contents.data() + offset);
}

namespace {
class Writer {
public:
  SerializedValue write(const int64_t *words, const LamforkLayout &layout);

private:
  struct Part {
    const LamforkObject *object;
    const char *start, *end;
  };

  void discover(const char *value, const LamforkLayout &layout);
  void cover(LamforkObject *object, const char *start, const char *end);
  void append(std::span<const char> contents, const LamforkLayout &layout);
  void encode(char *value, const LamforkLayout &layout) const;

  std::vector<Part> parts;
  std::unordered_map<const LamforkObject *, size_t> indices;
  std::vector<Part> unscanned;
  SerializedValue result;
};
} // namespace

void Writer::cover(LamforkObject *object, const char *start, const char *end) {
  auto [it, isNew] = indices.try_emplace(object, parts.size());
  if (isNew)
    parts.push_back({object, start, start});
  Part &part = parts[it->second];
  if (start < part.start) {
    unscanned.push_back({object, start, part.start});
    part.start = start;
  }
  if (end > part.end) {
    unscanned.push_back({object, part.end, end});
    part.end = end;
  }
}

void Writer::discover(const char *value, const LamforkLayout &layout) {
  for (uint32_t word : getReferences(layout)) {
    auto *object = loadWord<LamforkObject *>(value, word);
    if (!object || isConstantBuffer(object))
      continue;
    bool isSlice = isBuffer(object);
    const char *start =
        isSlice ? loadWord<char *>(value, word + 1) : getPayload(object);
    int64_t length = isSlice ? loadWord<int64_t>(value, word + 2) : 1;
    cover(object, start, start + length * getLayout(object).bytes);
  }
}

void Writer::encode(char *value, const LamforkLayout &layout) const {
  if (layout.kind == LayoutKind::Closure)
    storeWord(value, 0, loadWord<intptr_t>(value, 0) - getAnchor());
  for (uint32_t word : getReferences(layout)) {
    auto *object = loadWord<LamforkObject *>(value, word);
    if (!object)
      continue;
    if (isConstantBuffer(object)) {
      storeWord(value, word, constantBufferNumber);
      storeWord(value, word + 1,
                loadWord<intptr_t>(value, word + 1) - getAnchor());
      continue;
    }
    size_t index = indices.find(object)->second;
    storeWord(value, word, index + 1);
    if (isBuffer(object))
      storeWord(value, word + 1,
                loadWord<char *>(value, word + 1) - parts[index].start);
  }
}

void Writer::append(std::span<const char> contents,
                    const LamforkLayout &layout) {
  result.bytes.insert(result.bytes.end(), contents.begin(), contents.end());
  forEachValue(std::span(result.bytes).last(contents.size()), layout,
               [&](char *value) { encode(value, layout); });
}

SerializedValue Writer::write(const int64_t *words,
                              const LamforkLayout &layout) {
  std::span root(reinterpret_cast<const char *>(words), layout.bytes);
  discover(root.data(), layout);
  while (!unscanned.empty()) {
    Part part = unscanned.back();
    unscanned.pop_back();
    const LamforkLayout &inner = getLayout(part.object);
    forEachValue(std::span(part.start, part.end), inner,
                 [&](const char *value) { discover(value, inner); });
  }

  auto getRecord = [](const Part &part) {
    return Record{part.object->layout, part.object->tag,
                  uint64_t(part.end - part.start)};
  };
  result.bytes.resize(wordBytes + parts.size() * sizeof(Record));
  storeWord(result.bytes.data(), 0, parts.size());
  for (size_t index = 0; index < parts.size(); ++index) {
    Record record = getRecord(parts[index]);
    std::memcpy(&result.bytes[wordBytes + index * sizeof(Record)], &record,
                sizeof(Record));
  }
  append(root, layout);
  for (const Part &part : parts) {
    if (getRecord(part).isBulk())
      result.bulk.emplace_back(part.start, part.end);
    else
      append({part.start, part.end}, getLayout(part.object));
  }
  return std::move(result);
}

SerializedValue lamfork::serialize(const int64_t *words,
                                   const LamforkLayout &layout) {
  return Writer().write(words, layout);
}

/// An object for `record`, which nothing refers to yet.
static LamforkObject *allocate(LamforkFiber *fiber, Record record) {
  const LamforkLayout &layout = layouts[record.layout];
  LamforkObject *object =
      layout.kind == LayoutKind::Buffer
          ? asObject(lamfork_buffer_new(
                fiber, nullptr, record.layout,
                layout.bytes ? record.bytes / layout.bytes : 0))
          : lamfork_cell_new(fiber, record.layout, record.tag, layout.words());
  object->count = 0;
  return object;
}

static void decode(char *value, const LamforkLayout &layout,
                   std::span<LamforkObject *const> objects) {
  if (layout.kind == LayoutKind::Closure)
    storeWord(value, 0, loadWord<intptr_t>(value, 0) + getAnchor());
  for (uint32_t word : getReferences(layout)) {
    auto number = loadWord<int64_t>(value, word);
    if (number == constantBufferNumber) {
      storeWord(value, word, &constantBuffer);
      storeWord(value, word + 1,
                loadWord<intptr_t>(value, word + 1) + getAnchor());
    } else if (number != 0) {
      LamforkObject *object = objects[number - 1];
      ++object->count;
      storeWord(value, word, object);
      if (isBuffer(object))
        storeWord(value, word + 1,
                  getElements(asBuffer(object)) +
                      loadWord<int64_t>(value, word + 1));
    }
  }
}

std::vector<std::span<char>> lamfork::deserialize(LamforkFiber *fiber,
                                                  std::span<const char> bytes,
                                                  int64_t *words,
                                                  const LamforkLayout &layout) {
  auto read = [&](void *into, size_t size) {
    if (size != 0)
      std::memcpy(into, bytes.data(), size);
    bytes = bytes.subspan(size);
  };
  size_t count = 0;
  read(&count, wordBytes);
  std::vector<Record> records(count);
  read(records.data(), count * sizeof(Record));
  std::vector<LamforkObject *> objects;
  objects.reserve(count);
  for (Record record : records)
    objects.push_back(allocate(fiber, record));

  auto fill = [&](std::span<char> contents, const LamforkLayout &inner) {
    read(contents.data(), contents.size());
    forEachValue(contents, inner,
                 [&](char *value) { decode(value, inner, objects); });
  };
  fill({reinterpret_cast<char *>(words), layout.bytes}, layout);
  std::vector<std::span<char>> bulk;
  for (size_t index = 0; index < count; ++index) {
    LamforkObject *object = objects[index];
    std::span contents(isBuffer(object) ? getElements(asBuffer(object))
                                        : getPayload(object),
                       records[index].bytes);
    if (records[index].isBulk())
      bulk.push_back(contents);
    else
      fill(contents, getLayout(object));
  }
  return bulk;
}

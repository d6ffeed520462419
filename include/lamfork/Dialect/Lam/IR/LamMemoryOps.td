// The ops of the lam dialect that work on heap objects, after `--lam-flatten`.

#ifndef LAMFORK_DIALECT_LAM_IR_LAMMEMORYOPS_TD
#define LAMFORK_DIALECT_LAM_IR_LAMMEMORYOPS_TD

include "lamfork/Dialect/Lam/IR/LamTypes.td"
include "mlir/IR/SymbolInterfaces.td"
include "mlir/Interfaces/InferTypeOpInterface.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

def Lam_Pointer : Type<
    CPred<"::llvm::isa<::mlir::LLVM::LLVMPointerType>($_self)">, "pointer">,
  BuildableType<"::mlir::LLVM::LLVMPointerType::get($_builder.getContext())">;
def Lam_Word : Type<CPred<"::lamfork::lam::isWord($_self)">, "word">;

// The words of a cell.
def Lam_ShapeAttr : TypeAttrBase<"::mlir::TupleType", "tuple of words",
    CPred<"::llvm::all_of(::llvm::cast<::mlir::TupleType>($_self), "
          "::lamfork::lam::isWord)">> {
  let constBuilderCall = "::mlir::TypeAttr::get($0)";
}

// The words of one element of a buffer, or else one `!llvm.struct` of numbers,
// which lie closer together, as in C.
def Lam_ElementAttr : TypeAttrBase<"::mlir::TupleType", "shape of an element",
    CPred<"::lamfork::lam::isElementShape(::llvm::cast<::mlir::TupleType>($_self))">> {
  let constBuilderCall = "::mlir::TypeAttr::get($0)";
}

// A load that `moves` a reference stays even if it is unused, to be released.
class Lam_LoadOp<string mnemonic, list<Trait> traits = []>
    : Lam_Op<mnemonic, traits # [DeclareOpInterfaceMethods<MemoryEffectsOpInterface>]> {
  let extraClassDefinition = [{
    void $cppClass::getEffects(
        ::llvm::SmallVectorImpl<::mlir::MemoryEffects::EffectInstance> &effects) {
      effects.emplace_back(::mlir::MemoryEffects::Read::get());
      if (getMoves())
        effects.emplace_back(::mlir::MemoryEffects::Write::get());
    }
  }];
}

//===----------------------------------------------------------------------===//
// References
//===----------------------------------------------------------------------===//

def Lam_NullOp : Lam_Op<"null", [Pure]> {
  let summary = "A word of all zero bits";
  let description = [{
    Unlike a `lam.absent`, no other value may stand in for it.

    ```mlir
    %nil = lam.null : !lam.ref
    ```
  }];
  let results = (outs Lam_Word:$result);
  let assemblyFormat = "attr-dict `:` type($result)";
}

def Lam_IsNullOp : Lam_Op<"is_null", [Pure]> {
  let summary = "Whether a reference is null";
  let description = [{
    ```mlir
    %empty = lam.is_null %list
    ```
  }];
  let arguments = (ins Lam_RefType:$object);
  let results = (outs I1:$result);
  let assemblyFormat = "$object attr-dict";
}

def Lam_IsUniqueOp : Lam_Op<"is_unique"> {
  let summary = "Whether a reference is the only one to an object that is not shared";
  let description = [{
    ```mlir
    %last = lam.is_unique %cell
    ```

    With `or_last`, the only reference left to a shared object counts too.
  }];
  let arguments = (ins Lam_RefType:$object, UnitAttr:$orLast);
  let results = (outs I1:$result);
  let assemblyFormat = "(`or_last` $orLast^)? $object attr-dict";
}

def Lam_RetainOp : Lam_Op<"retain"> {
  let summary = "Adds a reference to an object, if it is not null";
  let description = [{
    ```mlir
    lam.retain %object
    ```
  }];
  let arguments = (ins Lam_RefType:$object);
  let assemblyFormat = "$object attr-dict";
}

def Lam_ReleaseOp : Lam_Op<"release"> {
  let summary = "Drops a reference, and frees the object with its last one";
  let description = [{
    ```mlir
    lam.release %object
    ```
  }];
  let arguments = (ins Lam_RefType:$object);
  let assemblyFormat = "$object attr-dict";
}

//===----------------------------------------------------------------------===//
// Cells
//===----------------------------------------------------------------------===//

def Lam_CellNewOp : Lam_Op<"cell.new",
                           [DeclareOpInterfaceMethods<SymbolUserOpInterface>]> {
  let summary = "A cell that consumes its fields";
  let description = [{
    A closure has the address of `code` as its first field, before the given
    ones. If none are given, the cell is static and is not counted.

    ```mlir
    %cons = lam.cell.new 1(%head, %tail) : i64, !lam.ref
    %closure = lam.cell.new 0 @add.entry(%n) : i64
    ```
  }];
  let arguments = (ins I16Attr:$tag, OptionalAttr<FlatSymbolRefAttr>:$code,
                       Variadic<Lam_Word>:$fields);
  let results = (outs Res<Lam_RefType, "", [MemAlloc]>:$result);
  let assemblyFormat =
      "$tag ($code^)? `` `(` $fields `)` attr-dict (`:` type($fields)^)?";
  let extraClassDeclaration = [{
    bool isStatic() { return getFields().empty(); }
    /// The types of all fields, the address of the code included.
    ::mlir::TupleType getShape();
  }];
}

def Lam_CellTagOp : Lam_Op<"cell.tag", [NoMemoryEffect]> {
  let summary = "The tag of a cell";
  let description = [{
    A null reference has the tag `nullTag`, and is allowed only if that is given.

    ```mlir
    %tag = lam.cell.tag %cell or 0
    ```
  }];
  let arguments = (ins Lam_RefType:$cell, OptionalAttr<I16Attr>:$nullTag);
  let results = (outs I64:$result);
  let assemblyFormat = "$cell (`or` $nullTag^)? attr-dict";
}

def Lam_CellLoadOp : Lam_LoadOp<"cell.load", [InferTypeOpAdaptor]> {
  let summary = "Reads a field of a cell";
  let description = [{
    A reference is borrowed from the cell. If the load `moves` it, the caller
    owns it and must overwrite the field. A `nullable` load gives zero for a
    null cell.

    ```mlir
    %tail = lam.cell.load %cons[1] : tuple<i64, !lam.ref>
    ```
  }];
  let arguments = (ins Lam_RefType:$cell, I32Attr:$index,
                       Lam_ShapeAttr:$shape, UnitAttr:$moves, UnitAttr:$nullable);
  let results = (outs Lam_Word:$result);
  let assemblyFormat = [{
    (`moves` $moves^)? (`nullable` $nullable^)? $cell `[` $index `]` attr-dict
    `:` $shape
  }];
}

def Lam_CellStoreOp : Lam_Op<"cell.store"> {
  let summary = "Overwrites a field of a unique cell, and consumes the value";
  let description = [{
    ```mlir
    lam.cell.store %cell[0], %x : i64
    ```
  }];
  let arguments = (ins Lam_RefType:$cell, I32Attr:$index, Lam_Word:$value);
  let assemblyFormat = "$cell `[` $index `]` `,` $value attr-dict `:` type($value)";
}

def Lam_CellOwnOp : Lam_Op<"cell.own"> {
  let summary = "Consumes a cell and gives a unique one with the same fields";
  let description = [{
    It copies only if it must. Where `proven` is true, the count is not read.

    ```mlir
    %mine = lam.cell.own %cell
    ```
  }];
  let arguments = (ins Lam_RefType:$cell, Optional<I1>:$proven);
  let results = (outs Lam_RefType:$result);
  let assemblyFormat = "$cell (`unless` $proven^)? attr-dict";
}

def Lam_CellFreeOp : Lam_Op<"cell.free"> {
  let summary = "Frees a unique cell without releasing its fields";
  let description = [{
    ```mlir
    lam.cell.free %cons : tuple<i64, !lam.ref>
    ```
  }];
  let arguments = (ins Lam_RefType:$cell, Lam_ShapeAttr:$shape);
  let assemblyFormat = "$cell attr-dict `:` $shape";
}

def Lam_CellCallOp : Lam_Op<"cell.call"> {
  let summary = "Calls a closure, and consumes it and the arguments";
  let description = [{
    The closure's code takes the closure, then the arguments. If the call is
    `borrowing`, the caller keeps the closure, and the function that the code
    names as its `lam.borrowing_entry` runs.

    ```mlir
    %y = lam.cell.call %f(%x) : (i64) -> i1
    ```
  }];
  let arguments = (ins Lam_RefType:$closure, Variadic<Lam_Word>:$args,
                       UnitAttr:$borrowing);
  let results = (outs Variadic<Lam_Word>:$results);
  let assemblyFormat = [{
    (`borrowing` $borrowing^)? $closure `(` $args `)` attr-dict `:`
    functional-type($args, $results)
  }];
}

//===----------------------------------------------------------------------===//
// Buffers
//===----------------------------------------------------------------------===//

def Lam_BufferNewOp : Lam_Op<"buffer.new"> {
  let summary = "A unique buffer in which only references are initialised";
  let description = [{
    ```mlir
    %buffer, %data = lam.buffer.new %n at %site : tuple<f64>
    ```
  }];
  let arguments = (ins I64:$length, Lam_SiteType:$site, Lam_ElementAttr:$shape);
  let results = (outs Lam_RefType:$buffer, Lam_Pointer:$data);
  let assemblyFormat = "$length `at` $site attr-dict `:` $shape";
}

def Lam_BufferConstantOp : Lam_Op<"buffer.constant", [Pure]> {
  let summary = "A static buffer, which is not counted";
  let description = [{
    ```mlir
    %buffer, %data = lam.buffer.constant "hello"
    ```
  }];
  let arguments = (ins AnyAttrOf<[StrAttr, I64ElementsAttr, F64ElementsAttr]>:$value);
  let results = (outs Lam_RefType:$buffer, Lam_Pointer:$data);
  let assemblyFormat = "$value attr-dict";
}

def Lam_BufferOwnOp : Lam_Op<"buffer.own", [AttrSizedOperandSegments]> {
  let summary = "Consumes a slice and gives a unique one with the same elements";
  let description = [{
    It copies only if it must. Where `proven` is true, the count is not read.
    Room is made for `extra` more elements, which must be stored at once.

    ```mlir
    %mine, %to = lam.buffer.own %buffer[%data, %n] grow %one at %site : tuple<i64>
    ```
  }];
  let arguments = (ins Lam_RefType:$oldBuffer, Lam_Pointer:$oldData, I64:$length,
                       Optional<I64>:$extra, Optional<I1>:$proven,
                       Lam_SiteType:$site, Lam_ElementAttr:$shape);
  let results = (outs Lam_RefType:$buffer, Lam_Pointer:$data);
  let assemblyFormat = [{
    $oldBuffer `[` $oldData `,` $length `]` (`grow` $extra^)? (`unless` $proven^)?
    `at` $site attr-dict `:` $shape
  }];
}

// An op that consumes the slice of `length` elements at `oldData`.
class Lam_SliceOp<string mnemonic> : Lam_Op<mnemonic> {
  dag sliceArguments =
      (ins Lam_RefType:$oldBuffer, Lam_Pointer:$oldData, I64:$length);
  string sliceFormat = "$oldBuffer `[` $oldData `,` $length `]`";
}

def Lam_BufferGrowOp : Lam_SliceOp<"buffer.grow"> {
  let summary = "Consumes a slice and gives one with room for more elements";
  let description = [{
    The `extra` elements must be stored at once. Unlike `lam.buffer.own`, it may
    give room behind a buffer that others hold, unless the op is `exclusive`:
    elements that could refer to their own buffer would then form a cycle.

    ```mlir
    %grown, %to, %unique = lam.buffer.grow %buffer[%data, %n] by %one at %site : tuple<i64>
    ```
  }];
  let arguments = !con(sliceArguments, (ins I64:$extra, Optional<I1>:$proven,
      Lam_SiteType:$site, Lam_ElementAttr:$shape, UnitAttr:$exclusive));
  let results = (outs Lam_RefType:$buffer, Lam_Pointer:$data, I1:$unique);
  let assemblyFormat = "(`exclusive` $exclusive^)? " # sliceFormat
      # " `by` $extra (`unless` $proven^)? `at` $site attr-dict `:` $shape";
}

// An op that also consumes the slice that is to follow the first.
class Lam_JoiningOp<string mnemonic> : Lam_SliceOp<mnemonic> {
  dag joinArguments = !con(sliceArguments, (ins Lam_RefType:$suffix,
      Lam_Pointer:$suffixData, I64:$suffixLength, Lam_SiteType:$site,
      Lam_ElementAttr:$shape, UnitAttr:$exclusive));
  string joinFormat = "(`exclusive` $exclusive^)? " # sliceFormat
      # "`,` $suffix `[` $suffixData `,` $suffixLength `]`";
}

def Lam_BufferAppendOp : Lam_JoiningOp<"buffer.append"> {
  let summary = "Consumes two slices and gives one with the elements of both";
  let description = [{
    Neighbours are joined where they are. Otherwise the first grows as by
    `lam.buffer.grow`.

    ```mlir
    %both, %start = lam.buffer.append %buffer[%data, %n], %suffix[%from, %m] at %site : tuple<i64>
    ```
  }];
  let arguments = joinArguments;
  let results = (outs Lam_RefType:$buffer, Lam_Pointer:$data);
  let assemblyFormat = joinFormat # " `at` $site attr-dict `:` $shape";
}

def Lam_BufferRecutOp : Lam_JoiningOp<"buffer.recut"> {
  let summary = "`lam.buffer.append`, and then a split at an index";
  let description = [{
    Unique neighbours keep their headers, and only the cut between them moves.

    ```mlir
    %left, %start, %right = lam.buffer.recut %buffer[%data, %n], %suffix[%from, %m] to %i at %site : tuple<i64>
    ```
  }];
  let arguments = !con(joinArguments, (ins I64:$index));
  let results = (outs Lam_RefType:$left, Lam_Pointer:$data, Lam_RefType:$right);
  let assemblyFormat = joinFormat # " `to` $index `at` $site attr-dict `:` $shape";
}

def Lam_BufferFitOp : Lam_SliceOp<"buffer.fit"> {
  let summary = "Consumes a slice and gives it in a buffer of the right size";
  let description = [{
    That buffer has room for `extra` more elements, and not for many more.

    ```mlir
    %fitted, %start = lam.buffer.fit %buffer[%data, %n] for %extra at %site : tuple<i8>
    ```
  }];
  let arguments = !con(sliceArguments,
      (ins I64:$extra, Lam_SiteType:$site, Lam_ElementAttr:$shape));
  let results = (outs Lam_RefType:$buffer, Lam_Pointer:$data);
  let assemblyFormat = sliceFormat # " `for` $extra `at` $site attr-dict `:` $shape";
}

def Lam_BufferSplitOp : Lam_Op<"buffer.split", [NoMemoryEffect]> {
  let summary = "Consumes a buffer and gives one for each side of an address";
  let description = [{
    The elements stay where they are. The sides of a unique buffer are unique
    parts of it, and those of any other are that buffer itself.

    ```mlir
    %left, %right = lam.buffer.split %buffer[%address]
    ```
  }];
  let arguments = (ins Lam_RefType:$buffer, Lam_Pointer:$address);
  let results = (outs Lam_RefType:$left, Lam_RefType:$right);
  let assemblyFormat = "$buffer `[` $address `]` attr-dict";
}

def Lam_BufferTrimOp : Lam_SliceOp<"buffer.trim"> {
  let summary = "Consumes a slice, and releases its elements outside a range";
  let description = [{
    It does so only if the buffer is unique, and gives the same buffer.

    ```mlir
    %same = lam.buffer.trim %buffer[%data, %n] to %low, %high
    ```
  }];
  let arguments = !con(sliceArguments, (ins I64:$low, I64:$high));
  let results = (outs Lam_RefType:$buffer);
  let assemblyFormat = sliceFormat # " `to` $low `,` $high attr-dict";
}

def Lam_BufferLoadOp : Lam_LoadOp<"buffer.load"> {
  let summary = "Reads a word at an address inside a buffer";
  let description = [{
    A reference is borrowed from the buffer. If the load `moves` it, the caller
    owns it and must overwrite it.

    ```mlir
    %x = lam.buffer.load %buffer[%address] : f64 of tuple<f64, i64>
    ```
  }];
  let arguments = (ins Lam_RefType:$buffer,
                       Lam_Pointer:$address, Lam_ElementAttr:$shape, UnitAttr:$moves);
  let results = (outs Lam_Word:$result);
  let assemblyFormat = [{
    (`moves` $moves^)? $buffer `[` $address `]` attr-dict `:` type($result) `of`
    $shape
  }];
}

def Lam_BufferStoreOp : Lam_Op<"buffer.store"> {
  let summary = "Overwrites a word of a unique buffer, and consumes the value";
  let description = [{
    Where `present` is true, which is taken to be likely, the same value is there
    already and nothing is written.

    ```mlir
    lam.buffer.store %buffer[%address], %x : f64 of tuple<f64, i64>
    ```
  }];
  let arguments = (ins Lam_RefType:$buffer, Lam_Pointer:$address, Lam_Word:$value,
                       Lam_ElementAttr:$shape, Optional<I1>:$present);
  let assemblyFormat = [{
    $buffer `[` $address `]` `,` $value (`unless` $present^)? attr-dict `:`
    type($value) `of` $shape
  }];
}

def Lam_BufferCopyOp : Lam_Op<"buffer.copy"> {
  let summary = "Copies elements into fresh room, and retains their references";
  let description = [{
    ```mlir
    lam.buffer.copy %n from %source[%from] to %target[%to] : tuple<i8>
    ```
  }];
  let arguments = (ins I64:$length, Lam_RefType:$source, Lam_Pointer:$from,
                       Lam_RefType:$target, Lam_Pointer:$to, Lam_ElementAttr:$shape);
  let assemblyFormat = [{
    $length `from` $source `[` $from `]` `to` $target `[` $to `]` attr-dict `:`
    $shape
  }];
}

//===----------------------------------------------------------------------===//
// Globals, C and other dialects
//===----------------------------------------------------------------------===//

def Lam_SlotOp : Lam_Op<"slot", [Symbol, HasParent<"::mlir::ModuleOp">]> {
  let summary = "One word of a global";
  let description = [{
    ```mlir
    lam.slot @primes.0 : !lam.ref
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name, TypeAttrOf<Lam_Word>:$type);
  let assemblyFormat = "$sym_name attr-dict `:` $type";
}

def Lam_SlotLoadOp : Lam_Op<"slot.load", [MemoryEffects<[MemRead]>,
    DeclareOpInterfaceMethods<SymbolUserOpInterface>]> {
  let summary = "Reads a slot";
  let description = [{
    A reference is borrowed until the program ends.

    ```mlir
    %buffer = lam.slot.load @primes.0 : !lam.ref
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$slot);
  let results = (outs Lam_Word:$result);
  let assemblyFormat = "$slot attr-dict `:` type($result)";
}

def Lam_SlotStoreOp : Lam_Op<"slot.store",
    [DeclareOpInterfaceMethods<SymbolUserOpInterface>]> {
  let summary = "Consumes a word and shares it with every location";
  let description = [{
    A reference that the slot held before is released.

    ```mlir
    lam.slot.store @primes.0, %buffer : !lam.ref
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$slot, Lam_Word:$value);
  let assemblyFormat = "$slot `,` $value attr-dict `:` type($value)";
}

def Lam_CheckOp : Lam_Op<"check"> {
  let summary = "Ends the program with a run-time error unless a condition holds";
  let description = [{
    The message has a `%ld` for each of up to three arguments.

    ```mlir
    lam.check %inRange, "index %ld is out of range"(%i) at %site
    ```
  }];
  let arguments = (ins I1:$condition, StrAttr:$message, Variadic<I64>:$args,
                       Lam_SiteType:$site);
  let assemblyFormat = "$condition `,` $message `(` $args `)` `at` $site attr-dict";
  let extraClassDeclaration = "static constexpr unsigned maxArgs = 3;";
  let hasVerifier = 1;
}

def Lam_CCallOp : Lam_Op<"c_call", [AttrSizedResultSegments]> {
  let summary = "Calls a C function";
  let description = [{
    A reference among the arguments is not passed, but stays alive during the
    call. A function of the runtime gets the fiber first, and a pointer to the
    `written` results last. An `extern` function runs on the worker's stack.

    ```mlir
    %ok, %buffer, %data, %n = lam.c_call "lamfork_read_line"()
        -> i1 writes !lam.ref, !llvm.ptr, i64
    ```
  }];
  let arguments = (ins StrAttr:$callee, Variadic<Lam_Word>:$args,
                       UnitAttr:$isExtern);
  let results = (outs Optional<Lam_Word>:$returned, Variadic<Lam_Word>:$written);
  let assemblyFormat = [{
    (`extern` $isExtern^)? $callee `(` ($args^ `:` type($args))? `)` attr-dict
    (`->` type($returned)^)? (`writes` type($written)^)?
  }];
  let hasVerifier = 1;
}

def Lam_PackOp : Lam_Op<"pack", [Pure]> {
  let summary = "Consumes words and gives their value to an op of another dialect";
  let description = [{
    ```mlir
    %s = lam.pack(%buffer, %data, %n) : (!lam.ref, !llvm.ptr, i64) -> !lam.string
    ```
  }];
  let arguments = (ins Variadic<Lam_Word>:$words);
  let results = (outs AnyType:$value);
  let assemblyFormat =
      "`(` $words `)` attr-dict `:` functional-type($words, $value)";
}

def Lam_UnpackOp : Lam_Op<"unpack"> {
  let summary = "Owns the words of the result of an op of another dialect";
  let description = [{
    ```mlir
    %buffer, %data, %n = lam.unpack %s : (!lam.string) -> (!lam.ref, !llvm.ptr, i64)
    ```
  }];
  let arguments = (ins AnyType:$value);
  let results = (outs Variadic<Lam_Word>:$words);
  let assemblyFormat = "$value attr-dict `:` functional-type($value, $words)";
}

#endif // LAMFORK_DIALECT_LAM_IR_LAMMEMORYOPS_TD

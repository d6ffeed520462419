// RUN: lamfork-opt %s --convert-lam-to-llvm | lamfork-translate --mlir-to-llvmir -o %t.ll
// RUN: FileCheck %s < %t.ll
// RUN: FileCheck %s --check-prefix=TABLES < %t.ll

// TABLES-DAG: @lamfork_location_count = {{.*}}constant i64 2
// TABLES-DAG: @lamfork_location_names = {{.*}}constant [2 x ptr]
// TABLES-DAG: constant [2 x i8] c"B\00"
// TABLES-DAG: @[[WORD1:data.[0-9]+]] = {{.*}} [1 x i32] [i32 1]
// TABLES-DAG: @[[LAYOUTS:layouts.[0-9]+]] = {{.*}} { i32 1, i32 0, i16 2, ptr null }, {{.*}} { i32 16, i32 1, i16 0, ptr @[[WORD1]] }
// TABLES-DAG: = {{.*}} { i32 -2147483648, i16 {{[0-9]+}}, i16 7 }
// TABLES:     call void @lamfork_set_layouts(ptr @[[LAYOUTS]])
lam.locations ["A", "B"]

func.func @lamfork_init() {
  return
}

// CHECK-LABEL: define ptr @cells(
// CHECK:         call ptr @lamfork_cell_new(ptr %0, i32 2, i32 3, i64 2)
// CHECK:         store i64 %1, {{.*}} !tbaa ![[CELL:[0-9]+]]
// CHECK:         store ptr @object.{{.*}} !tbaa ![[CELL]]
func.func @cells(%x: i64) -> !lam.ref {
  %static = lam.cell.new 7()
  %cell = lam.cell.new 3(%x, %static) : i64, !lam.ref
  return %cell : !lam.ref
}

// A proven update tests only for room, and elements do not alias fields.
// CHECK-LABEL: define void @push(
// CHECK-NOT:     lamfork_is_unique
// CHECK:         icmp ule ptr
// CHECK:         call ptr @lamfork_buffer_own(
// CHECK:         store i8
// CHECK-NOT:     !tbaa ![[CELL]]{{$}}
// CHECK:         ret void
func.func @push(%buffer: !lam.ref, %data: !llvm.ptr, %n: i64, %site: !lam.site) {
  %true = arith.constant true
  %mine, %to = lam.buffer.own %buffer[%data, %n] grow %n unless %true at %site : tuple<i1>
  lam.buffer.store %mine[%to], %true : i1 of tuple<i1>
  return
}

// CHECK-LABEL: define void @check(
// CHECK:         br i1 %1
// CHECK:         call void @lamfork_fail_format(ptr null, ptr @site.{{.*}}, ptr @data.{{.*}}, i64 %2, i64 0, i64 0)
// CHECK-NEXT:    unreachable
func.func @check(%ok: i1, %x: i64) {
  %site = lam.site "a.lfk", 1, 2
  lam.check %ok, "bad %ld"(%x) at %site
  return
}

// CHECK-LABEL: define void @proven(
// CHECK-NOT:     call
// CHECK:       {{^}}}
func.func @proven(%cell: !lam.ref) {
  %true = arith.constant true
  %mine = lam.cell.own %cell unless %true
  return
}

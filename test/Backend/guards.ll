; RUN: lamfork build -O0 --emit=obj %s -o %t.o
; RUN: llvm-nm %t.o | FileCheck %s --implicit-check-not=.guard

; A guard stands only before a function that can outgrow the reserve.
; CHECK-DAG: t caller.guard
; CHECK-DAG: t largeLeaf.guard
; An entry point keeps its name, which then is the guard's.
; CHECK-DAG: T lamfork_main{{$}}
; CHECK-DAG: t lamfork_main.body

define i64 @smallLeaf(i64 %n) {
  ret i64 %n
}

define i64 @tailCaller(i64 %n) {
  %result = musttail call i64 @largeLeaf(i64 %n)
  ret i64 %result
}

define i64 @largeLeaf(i64 %n) {
  %frame = alloca [1000 x i64]
  store i64 %n, ptr %frame
  ret i64 %n
}

define i64 @caller(i64 %n) {
  %first = call i64 @smallLeaf(i64 %n)
  %second = call i64 @tailCaller(i64 %first)
  ret i64 %second
}

define void @lamfork_main(ptr %fiber, i64 %index) {
  call i64 @caller(i64 %index)
  ret void
}

; RUN: %opt -passes='loop(loop-unroll-full)' %s | FileCheck %s --check-prefix=PEELED
; RUN: %opt -passes='loop(lamfork-forbid-peeling,loop-unroll-full)' %s | FileCheck %s

; PEELED: loop.peel:
; CHECK-NOT: loop.peel:
; CHECK: "llvm.loop.peeled.count"
define void @update(ptr %data, i64 %count) {
entry:
  br label %loop
loop:
  %index = phi i64 [0, %entry], [%next, %loop]
  %isUnique = phi i1 [false, %entry], [true, %loop]
  %address = getelementptr i1, ptr %data, i64 %index
  store i1 %isUnique, ptr %address
  %next = add i64 %index, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
end:
  ret void
}

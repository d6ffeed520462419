; RUN: lamfork build --emit=llvm %s | FileCheck %s

; The innermost copy tests for a leaf before it calls.
; CHECK-LABEL: define {{.*}} @lamfork_walk
; CHECK-COUNT-5: call void @enter
; CHECK-NEXT: [[CHILD:%.*]] = load ptr
; CHECK-NEXT: [[LEAF:%.*]] = icmp eq ptr [[CHILD]], null
; CHECK-NEXT: br i1 [[LEAF]]
; CHECK: call void @lamfork_walk(ptr {{.*}}[[CHILD]])

declare void @enter()
declare void @leave()

define void @lamfork_walk(ptr %node) {
  %leaf = icmp eq ptr %node, null
  br i1 %leaf, label %end, label %recurse
recurse:
  call void @enter()
  %child = load ptr, ptr %node
  call void @lamfork_walk(ptr %child)
  call void @leave()
  br label %end
end:
  ret void
}

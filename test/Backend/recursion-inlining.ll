; RUN: lamfork build --emit=llvm %s | FileCheck %s
; RUN: lamfork build --emit=llvm -O1 %s | FileCheck %s --check-prefix=O1

; The last call becomes a loop, and the other is inlined, which nests that loop.
; CHECK-LABEL: define {{.*}} @lamfork_visit
; CHECK-COUNT-4: call void @work
; CHECK: call {{.*}} @lamfork_visit

; O1-LABEL: define {{.*}} @lamfork_visit
; O1: call void @work
; O1-NOT: call void @work

declare void @work(i64)

define i64 @lamfork_visit(i64 %n) {
  %small = icmp slt i64 %n, 2
  br i1 %small, label %end, label %recurse
recurse:
  call void @work(i64 %n)
  %first = sub i64 %n, 1
  %second = sub i64 %n, 2
  %a = call i64 @lamfork_visit(i64 %first)
  %b = call i64 @lamfork_visit(i64 %second)
  %sum = add i64 %a, %b
  ret i64 %sum
end:
  ret i64 %n
}

; RUN: %opt -passes=lamfork-prove-reads-ahead %s -o %t.ll
; RUN: FileCheck %s < %t.ll
; RUN: %opt -passes='print<access-info>' -disable-output %t.ll 2>&1 | FileCheck %s --check-prefix=SAFE

; CHECK-LABEL: @shift
; CHECK:         icmp ule i64 {{.*}}, 281474976710655
; CHECK:         br i1 {{.*}}, label %behind
; SAFE:      {{^}}  loop:
; SAFE-NEXT:     Memory dependences are safe{{$}}
; SAFE:      function 'copy'
define void @shift(ptr %data, i64 %count, i64 %distance) {
entry:
  br label %loop
loop:
  %index = phi i64 [0, %entry], [%next, %loop]
  %address = getelementptr inbounds i64, ptr %data, i64 %index
  %source = getelementptr inbounds i64, ptr %address, i64 %distance
  %other = load i64, ptr %source
  %own = load i64, ptr %address
  %sum = add i64 %own, %other
  store i64 %sum, ptr %address
  %next = add nuw nsw i64 %index, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
end:
  ret void
}

; LLVM's own test of the ranges serves two arrays.
; CHECK-LABEL: @copy
; CHECK-NOT:     behind
define void @copy(ptr noalias %to, ptr %from, i64 %count) {
entry:
  br label %loop
loop:
  %index = phi i64 [0, %entry], [%next, %loop]
  %source = getelementptr inbounds i64, ptr %from, i64 %index
  %value = load i64, ptr %source
  %address = getelementptr inbounds i64, ptr %to, i64 %index
  store i64 %value, ptr %address
  %next = add nuw nsw i64 %index, 1
  %isDone = icmp eq i64 %next, %count
  br i1 %isDone, label %end, label %loop
end:
  ret void
}

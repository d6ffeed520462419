define i64 @circular() {
  %n = add i64 %n, 1
  ret i64 %n
}

!llvm.module.flags = !{!0}
!0 = !{i32 2, !"Debug Info Version", i32 3}

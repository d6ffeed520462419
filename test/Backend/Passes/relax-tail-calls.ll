; RUN: %opt -passes=lamfork-relax-tail-calls %s | FileCheck %s

; CHECK-LABEL: @guaranteed
; CHECK-NEXT: {{^ *}}tail call tailcc
define tailcc void @guaranteed() {
  musttail call tailcc void @guaranteed()
  ret void
}

; Under another convention, only `musttail` is sure to be a jump.
; CHECK-LABEL: @plain
; CHECK-NEXT: musttail call
define void @plain() {
  musttail call void @plain()
  ret void
}

lamfork_library(LamforkNetToLLVM
  NetToLLVM.cpp

  LINK
  LamforkLamToLLVM
  LamforkNetDialect
)

lamfork_library(LamforkChorTransforms
  DropUnreadPayloads.cpp
  InheritClosures.cpp
  JoinSends.cpp
  ReceiveLate.cpp
  Sends.cpp

  LINK
  LamforkChorAnalysis
  LamforkChorDialect
  MLIRFuncDialect
  MLIRPass
)

lamfork_library(LamforkListing
  Listing.cpp
  Spelling.cpp

  LINK
  LamforkBasic
  LamforkChorDialect
  LamforkNetDialect
  MLIRSCFDialect
)

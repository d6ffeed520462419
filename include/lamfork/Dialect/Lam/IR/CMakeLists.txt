lamfork_tablegen(LamTypes.td
  LamDialect.h.inc "-gen-dialect-decls -dialect=lam"
  LamDialect.cpp.inc "-gen-dialect-defs -dialect=lam"
  LamTypes.h.inc "-gen-typedef-decls -typedefs-dialect=lam"
  LamTypes.cpp.inc "-gen-typedef-defs -typedefs-dialect=lam")
lamfork_tablegen(LamInterfaces.td
  LamInterfaces.h.inc -gen-op-interface-decls
  LamInterfaces.cpp.inc -gen-op-interface-defs)
lamfork_tablegen(LamOps.td
  LamEnums.h.inc -gen-enum-decls
  LamEnums.cpp.inc -gen-enum-defs
  LamOps.h.inc -gen-op-decls
  LamOps.cpp.inc -gen-op-defs)
lamfork_tablegen(LamMemoryOps.td
  LamMemoryOps.h.inc -gen-op-decls
  LamMemoryOps.cpp.inc -gen-op-defs)

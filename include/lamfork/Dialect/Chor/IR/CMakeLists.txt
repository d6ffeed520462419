lamfork_tablegen(ChorAttributes.td
  ChorAttributes.h.inc "-gen-attrdef-decls -attrdefs-dialect=chor"
  ChorAttributes.cpp.inc "-gen-attrdef-defs -attrdefs-dialect=chor"
  ChorEnums.h.inc "-gen-enum-decls"
  ChorEnums.cpp.inc "-gen-enum-defs")
lamfork_tablegen(ChorTypes.td
  ChorDialect.h.inc "-gen-dialect-decls -dialect=chor"
  ChorDialect.cpp.inc "-gen-dialect-defs -dialect=chor"
  ChorTypes.h.inc "-gen-typedef-decls -typedefs-dialect=chor"
  ChorTypes.cpp.inc "-gen-typedef-defs -typedefs-dialect=chor")
lamfork_tablegen(ChorInterfaces.td
  ChorInterfaces.h.inc "-gen-op-interface-decls"
  ChorInterfaces.cpp.inc "-gen-op-interface-defs")
lamfork_tablegen(ChorOps.td
  ChorOps.h.inc "-gen-op-decls"
  ChorOps.cpp.inc "-gen-op-defs")

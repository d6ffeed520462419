lamfork_tablegen(NetOps.td
  NetDialect.h.inc "-gen-dialect-decls -dialect=net"
  NetDialect.cpp.inc "-gen-dialect-defs -dialect=net"
  NetOps.h.inc "-gen-op-decls"
  NetOps.cpp.inc "-gen-op-defs")

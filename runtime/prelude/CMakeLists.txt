foreach(name arrays intrinsics io maps numbers prelude sorting strings)
  configure_file(${name}.lfk ${LAMFORK_RESOURCE_DIR}/${name}.lfk COPYONLY)
endforeach()

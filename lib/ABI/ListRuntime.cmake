# Lists what the headers under RUNTIME declare, into the current folder, so that nobody keeps such a list by hand.

function(read_declarations variable)
  set(all "")
  foreach(header IN LISTS ARGN)
    file(READ ${header} text)
    string(REGEX REPLACE "//[^\n]*" "" text "${text}")
    string(APPEND all "${text}")
  endforeach()
  string(REPLACE "[[noreturn]]" "@" all "${all}")
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

# Writes an entry for the name in each match of `pattern`.
function(write_names file pattern text)
  string(REGEX MATCHALL "${pattern}" matches "${text}")
  string(REGEX MATCHALL "lamfork_[a-z_0-9]+" names "${matches}")
  list(REMOVE_DUPLICATES names)
  list(TRANSFORM names REPLACE ".+" "LAMFORK_ENTRY(\\0)\n")
  list(JOIN names "" entries)
  file(WRITE ${file} "${entries}")
endfunction()

file(GLOB public ${RUNTIME}/include/lamfork/Runtime/*.h)
read_declarations(text ${public})
write_names(RuntimeFunctions.inc "lamfork_[a-z_0-9]+\\(" "${text}")
write_names(NoReturnFunctions.inc "@[^;(]*\\(" "${text}")

file(GLOB_RECURSE every ${RUNTIME}/*.h)
read_declarations(text ${every})
write_names(RuntimeSymbols.inc "lamfork_[a-z_0-9]+" "${text}")

list(TRANSFORM public REPLACE ".*/(lamfork/Runtime/.*)" "#include \"\\1\"\n")
list(JOIN public "" includes)
file(WRITE RuntimeHeaders.inc "${includes}")

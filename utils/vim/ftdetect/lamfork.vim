" Recognises lamfork's source files.
autocmd BufRead,BufNewFile *.lfk setfiletype lamfork

autocmd BufRead,BufNewFile *.saol,*.SAOL setfiletype saol
autocmd BufRead,BufNewFile *.sasl,*.SASL setfiletype sasl

# The tables of the slides, row for row.
run parse triple.srcg ababab --trace
run parse ancbn.tag aacbb --trace
run parse anbnecndn.srcg aabbeccdd --trace
run parse abc.tig abc --earley

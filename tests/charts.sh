# The interpreter's items: of one run, all of them, and as JSON.
run parse triple.srcg bbb --chart
run parse triple.srcg bbb --chart --all-items
run parse ancbn.tag c --chart --json

# Earley tables: whole, with a right tree, and for a rejected input.
run parse abc.tig abc --earley --all-items
printf 'α: (S ε a)\nρ: (S S* b)\n' > right.tig
run parse right.tig ab --earley
run parse abc.tig ab --earley --rows 1-1 --json

# Derived and derivation trees in each formalism, in a batch, and one that does not exist.
run parse english.tag "John saw the man with the telescope" --trees 5
run parse english.tig "the big old dog often sleeps soundly" --trees 1
run parse cross-serial.srcg "dat Jan Marie Piet zag helpen zwemmen" --trees 1
run parse extraposition.mctag "a man arrived who sings" --trees 1 --json
printf 'aaa\nb\na\n' | run parse catalan.srcg --trees 2 --format brackets
run parse catalan.srcg aaa --derivation 3

# Three out of infinitely many, and three out of more than 10^30.
printf 'S(X) -> S(X) [0.5]\nS(a) -> ε\n' > cycle.srcg
run parse cycle.srcg a --trees 3 --count --json
tarec parse catalan.srcg "$(repeat 60 a)" --trees 3 --format brackets | sort -u | wc -l | tr -d ' '

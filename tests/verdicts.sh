# Acceptance, and each kind of rejection.
run parse anbnecndn.srcg aabbeccdd
run parse anbnecndn.srcg "a a b b e c d d"
run parse anbnecndn.srcg aabb
run parse anbnecndn.srcg ""
run parse anbnecndn.srcg ex --explain --json
run parse anbnecndn.srcg aabbeccdd --words
run parse english.tag "John saw teh man"

# Counts and best weights.
run parse catalan.srcg aaaa --count --best
run parse pseudoknot.srcg ggaacuuccaag --count --best --json

# Batches, from a pipe and from a file.
printf 'aa\n\nab\nε\nax\n' | run parse copy.srcg --count --explain
printf 'aa\n\nab\n' > inputs.txt
run parse copy.tag --batch inputs.txt --json

# Odd grammars: meant in letters, with a cycle above 1, and with no sentence.
printf 'S(a X b) -> S(X)\nS(ab) -> ε\n' > words.srcg
run parse words.srcg aabb
printf 'S(X) -> S(X) [2]\nS(a) -> ε\n' > growing.srcg
run parse growing.srcg a --count --best --json
printf 'S(X) -> A(X)\n' > empty.srcg
run parse empty.srcg a --trace

# Bad usage.
run parse copy.srcg aa --earley
run parse copy.srcg --format html
run parse missing.tag a
run parse .. a

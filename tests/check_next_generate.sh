# check's warnings and properties, for each formalism.
cat > messy.srcg <<'EOF'
S(XYZW) -> A(X,Z) A(W,Y)
A(a,b) -> ε
A(a,b) -> ε
A(X,Y) -> A(Y,X)
S(aX) -> Loop(X)
Loop(X) -> Loop(X)
Lost(c) -> ε
EOF
run check messy.srcg
printf 'α: (S a)\nβ: (S ε S*)\nγ: (B b B*)\n' > messy.tag
run check messy.tag
printf 'α: (S a)\nl: (S b (A S*))\nr: (A A* c)\n' > sides.tag
run check sides.tag
run check eight.mctag --json
run check anbncn.ta

# next after a prefix, a sentence and a dead end.
run next anbnecndn.srcg aa
run next anbnecndn.srcg abecd
run next anbnecndn.srcg abb
run next english.tag "John often" --json

# generate lists only sentences, shortest first.
run generate copy.tag --max-length 4
run generate shift-reduce.ta --max-length 5
tarec generate english.tig --max-length 6 | tarec parse english.tig | cut -f 1 | uniq -c | tr -s ' '

# convert, and a conversion that would change the meaning.
run convert anbncndn.tag --to srcg
run convert www.mctag --to srcg
run convert abc.tig --to tag

# What is built in: examples, completions and the man page.
run examples
run examples copy
tarec completions bash | grep -c 'complete -F _tarec'
tarec man | grep '^\.SH'

# Useless rules are put down to their causes: an undefined predicate, a loop, an unused predicate.
cat > causes.srcg <<'EOF'
S(a) -> ε
S(XY) -> A(X) Helper(Y)
A(X) -> Typo(X)
A(XY) -> A(X) A(Y)
Helper(h) -> ε
S(X) -> Ping(X)
Ping(aX) -> Pong(X)
Pong(bX) -> Ping(X)
Below(b) -> ε
Unused(X) -> Below(X)
Unused(u) -> ε
EOF
tarec check causes.srcg 2>&1 | grep -E '^warning|-->'
tarec check causes.srcg --all 2>&1 | grep -c '^warning:'

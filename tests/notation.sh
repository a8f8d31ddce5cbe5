# Each grammar is shown as it was understood.
show() { cat > "$1"; run convert "$1" --to "${1##*.}"; }

# Clauses in letters, in words, and with that setting given.
show letters.srcg <<'EOF'
S(X1Y2aX12) → A(X1, Y2), B(X12)   B(ε) → ε  # two clauses on a line
β: A(a#b, "cd" "\"") -> eps [1/4]
EOF
show words.srcg <<'EOF'
%start VP
VP(X YZ) -> V(X, Y) V2(Z)
V(Xaver muss, "") ->
V2(I) -> ε [2.5e-1]
EOF
show forced.srcg <<'EOF'
%tokens letters
S(ab X) -> S(X)
S(ab) -> ε
EOF

# Every kind of node, and the ways to lay trees out.
show trees.tag <<'EOF'
α: (S NP! (VP (V sleeps) # "S")
     (NP))   [0.5]   # a tree may span lines
(NP eps)
β1: (VP_OA{β1, β2} * VP*)  β2: (VP_NA (VP*) !)
EOF

# The notation follows from the content, a flag, or an extension in any case.
cp ancbn.tag no-extension
run parse no-extension acb
cp abc.tig abc.srcg
run parse abc.srcg a --formalism tig --start T
cp ancbn.tag UPPER.TAG
run parse UPPER.TAG acb

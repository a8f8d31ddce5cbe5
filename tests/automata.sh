# Listings: compact, expanded and factored.
run compile triple.srcg
run compile triple.srcg --expanded
run compile ancbn.tag --expanded
run compile ancbn.tag --strategy factored

# Automata from files: a printed one, and two that no grammar gives.
tarec compile ancbn.tag > ancbn.ta
run parse ancbn.ta acb --count --chart --rows 1-7
run parse anbncn.ta aabbcc --count --trace
run parse shift-reduce.ta a+a+a+a --count
# The automaton shifts all of this, but no sentence begins with it.
run parse shift-reduce.ta a+aa+

# A terminal that begins with `>` makes a scan look like an arrow.
printf '%s\n' 'S(">" ">=") -> ε' > angles.srcg
tarec compile angles.srcg | tee angles.ta | grep -A 2 '^Scan'
run parse angles.ta '> >='

# A thread that can be resumed without end is refused.
cat > endless.ta <<'EOF'
S -> [S]A
A -a-> B
[S]B -> S[B]
S[B] -> [S]A
A -> ret
EOF
run parse endless.ta a

# Mistakes, and legal slips.
cat > bad.ta <<'EOF'
%ta 2
δ(A) = up
κ(A) = x  κ(A) = y
A -> [B]C
[A]B
EOF
run parse bad.ta a
cat > slips.ta <<'EOF'
S -> [S]A
A -a b-> ret [0.5]
X -> [X]A
Typo -> ret
EOF
run parse slips.ta ab --best --json

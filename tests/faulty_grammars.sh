# All the mistakes of a simple RCG are reported at once.
cat > bad.srcg <<'EOF'
S(XYZ) -> A(X,Y)
A(aX, bY -> A(X,Y)
A(a, b)) -> ε
A(X) -> A(X,Y) [0,5]
B(XX) -> C(X)
B(X) -> C(X) C(X)
B(X) -> C(aX b)
%stat S
C(X) -> ε
D("a) -> ε
EOF
run parse bad.srcg a

# So are those of a TAG.
cat > bad.tag <<'EOF'
α: (S a (A b)
β: (S a T* b)
γ: (S a) (A b))
δ: (S_SA{β2} S* S*)
(S_XA{β} (A↓ a)) [-1]
{ (S a) (S b) }
EOF
run parse bad.tag a

# What only a TIG or an MC-TAG forbids.
printf '(S_OA a)\n(S a S* b)\n(S ε S*)\n' > bad.tig
run parse bad.tig a
printf '%%locality far\nβ: { (A a A*) (B b B*)\n' > bad.mctag
run parse bad.mctag a

# Grammars that have no sentence.
printf 'A(a, b) -> ε\n' > start.srcg
run parse start.srcg ab
printf '(S NP VP↓)\n(NP a)\n' > warnings.tag
run parse warnings.tag a
printf '# nothing\n' > nothing.srcg
run parse nothing.srcg a

# Bytes that are not UTF-8 text, in a grammar and in a batch.
printf 'S(a) -> ε\nS(\351) -> ε\n' > mixed.srcg
run parse mixed.srcg a
printf 'S(\351) -> eps\n' > latin.srcg
run parse latin.srcg é
printf '\177ELF\002\001\001\000\003' > binary.srcg
run parse binary.srcg a
printf 'S(a\000) -> eps\n' > stray.srcg
run parse stray.srcg a
printf 'aa\na\000\n\001\002\003\n' | run parse copy.srcg

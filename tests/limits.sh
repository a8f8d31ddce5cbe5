first_line() { tarec "$@" > out.txt 2>&1; echo "[exit $?] $(head -n 1 out.txt)"; }

# Nesting: at the limit, over it, and brackets that never close.
{ repeat 1000 '(S '; printf a; repeat 1000 ')'; } > deepest.tag
first_line parse deepest.tag a
{ repeat 1001 '(S '; printf a; repeat 1001 ')'; } > too-deep.tag
first_line parse too-deep.tag a
repeat 200000 '(S ' > open.tag
first_line parse open.tag a
repeat 200000 '(' > brackets.srcg
first_line parse brackets.srcg a

# Arity: at the limit and over it.
echo "A($(repeat 63 a,)a) -> ε  S(a) -> ε" > widest.srcg
first_line parse widest.srcg a
echo "A($(repeat 64 a,)a) -> ε  S(a) -> ε" > too-wide.srcg
first_line parse too-wide.srcg a

# Grammars that explode as they are compiled.
cat > orders.srcg <<'EOF'
S(ABCDEFGHIJ) -> P(A,B,C,D,E,F,G,H,I,J)
P(A,B,C,D,E,F,G,H,I,J) -> P(B,A,C,D,E,F,G,H,I,J)
P(A,B,C,D,E,F,G,H,I,J) -> P(B,C,D,E,F,G,H,I,J,A)
P(a,a,a,a,a,a,a,a,a,a) -> ε
EOF
first_line parse orders.srcg a
first_line parse orders.srcg a --max-memory 5M
printf '(S %s)\n{ (A a A*) (A b A*) (A c A*) }\n' "$(repeat 70 '(A ε)')" > explodes.mctag
first_line parse explodes.mctag a

# A limit stops one input, and its exit status wins over a rejection's.
{ repeat 10001 "$(repeat 1000 a)"; printf '\nb\na\n'; } | run parse catalan.srcg --json
{ repeat 3000 a; printf '\naa\n'; } > long.txt
tarec parse catalan.srcg --batch long.txt --count --max-memory 8M --json | sed 's/.*\],//'
first_line parse catalan.srcg "$(repeat 50000 a)" --timeout 0.05

# What was found before a limit is marked as unproven, and is not given as the best.
printf 'S(X) -> S(X) [0.001]\nS(a) -> ε [0.5]\n' > endless.srcg
run parse endless.srcg a --best --trees 1000000 --guidance always --max-memory 8M --json
run parse endless.srcg a --best --trees 1000000 --guidance always --max-memory 8M

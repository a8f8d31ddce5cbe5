# CL-Toolbox's simple RCG, TAG and PCFG, and a variable that the body lacks.
cat > toolbox.srcg <<'EOF'
G = <N, T, V, P, S>
N = {Top, Pair}
T = {left, right}
V = {U, V}
P = {Top (U V) -> Pair(U,V), Pair(left U, V right) -> Pair(U,V), Pair(ε,ε) -> ε}
S = Top
EOF
run convert toolbox.srcg --to srcg
cat > toolbox.tag <<'EOF'
N = {S, X}
T = {x, y}
S = S
I = {one : (S X (y )), two : (X (ε ))}
A = {more : (X_NA (x )(X* ))}
EOF
run convert toolbox.tag --to tag
printf 'N = {"S"}\nT = {"x", (, )}\nS = "S"\nP = {"0.2 : S -> ( S )", 0.8 : S -> ε | x}\n' > toolbox.pcfg
run convert toolbox.pcfg --to srcg
sed 's/Pair(U,V), Pair(left/Pair(U), Pair(left/' toolbox.srcg > unbound.srcg
run check unbound.srcg

# MCFG, and its copying and erasing rules.
cat > mg.mcfg <<'EOF'
S --> Q   [0,1;0,0]	(* move *)
Q --> W   E   [0,0][1,0]
W --> "who"
E --> ""
EOF
run convert mg.mcfg --to srcg
printf 'S --> Q [0,0]\nQ --> W [0,0][0,0]\nW --> "who"\n' > lossy.mcfg
run check lossy.mcfg

# NLTK's PCFG, and features in a .cfg.
cat > nltk.pcfg <<'EOF'
# The first rule is the start.
Q -> S '?' [1.0]
S -> NP "doesn't" [0.5] | NP [0.25] \
   | [0.25]
NP -> 'it' [1]
EOF
run convert nltk.pcfg --to srcg
printf "S -> NP[NUM=?n] \nNP[NUM=sg] -> 'it'\n" > features.cfg
run convert features.cfg --to srcg

# rustomata's rules of both kinds.
cat > rustomata.gr <<'EOF'
% two initial symbols
initial: [S, R]
S → [[Var 0 1, T "x,", Var 0 0]] (P)
P → [[T p], []] () # 0.25 % a comment
R -> [T r, Nt S]
EOF
run convert rustomata.gr --to srcg

# In CL-Toolbox, bars separate bodies, a comma may end a set, and declarations beat spelling.
printf 'N = {S, A,}\nT = {a,}\nV = {X}\nP = {S(a X) -> S(X) | A(X), A(a) -> ε,\n}\nS = S\n' > bars.srcg
run convert bars.srcg --to srcg
printf 'N = {S}\nT = {eps, hi!, a*}\nS = S\nI = {i : (S eps (hi! ) a* ε),}\nA = {j : (S hi! S*),}\n' > declared.tag
run convert declared.tag --to tag

# In MCFG, blanks inside quotes do not count.
printf '1 / 1 S --> A B [0,0;" ";1,0]\n1 / 1 A --> " a "\n1 / 1 B --> "  "\n' > blanks.wmcfg
run convert blanks.wmcfg --to srcg

# A weight of 0 drops its rule, and leaves the start symbol alone.
printf "Q -> 'q' [0.0]\nS -> 'a' [1.0] | Q [0]\n" > zero.pcfg
run convert zero.pcfg --to srcg
printf '0 / 0 S --> "a"\n1 / 1 S --> "b"\n' > zero.wmcfg
run convert zero.wmcfg --to srcg
printf 'initial: [S]\nS → [T a] # 0\n' > zero.gr
run convert zero.gr --to srcg

# The grammars of NLP courses have odds for weights, and a rule for each nonterminal.
printf '# A comment\n3\tN\towls # birds\n1\tN\tthe N\n1\tROOT\tN .\n2 . .\n2 . #\n0\tN\tcats\n' > course.gr
run convert course.gr --to srcg
cp course.gr course
run parse course "the owls ." --best --json
printf "S -> 'a'\n" > arrows.gr
run parse arrows.gr a

# The PMCFG of rparse and of treetools is refused by name.
printf -- '-- pragmas\n\n:start S1\n\nf0 : S1 <- N1\n' > rparse.pmcfg
run check rparse.pmcfg
printf ' fun1 : S <- N\n fun1 = s1\n' > treetools.pmcfg
run check treetools.pmcfg

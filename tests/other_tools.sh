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

cat > mg.mcfg <<'EOF'
S --> Q   [0,1;0,0]	(* move *)
Q --> W   E   [0,0][1,0]
W --> "who"
E --> ""
EOF
run convert mg.mcfg --to srcg
printf 'S --> Q [0,0]\nQ --> W [0,0][0,0]\nW --> "who"\n' > lossy.mcfg
run check lossy.mcfg

cat > nltk.pcfg <<'EOF'
# The first rule is the start.
Q -> S '?' [1.0]
S -> NP "doesn't" [0.5] | NP [0.25] \
   | [0.25]
NP -> 'it' [1]
EOF
run convert nltk.pcfg --to srcg
printf "S -> NP[NUM=?n] VP[NUM=?n]\n" > features.cfg
run check features.cfg
cp features.cfg features.fcfg
run check features.fcfg

cat > rustomata.gr <<'EOF'
% two initial symbols
initial: [S, R]
S → [[Var 0 1, T "x,", Var 0 0]] (P)
P → [[T p], []] () # 0.25 % a comment
R -> [T r, Nt S]
EOF
run convert rustomata.gr --to srcg

# Each grammar is shown with its messages and hints, and as it was understood, in the notation `to`.
show() {
    printf '%b\n' "$2" > "$1"
    printf '\n%s\n' "$(cat "$1")"
    tarec convert "$1" --to "$to" 2>&1 | grep -vE '^( *[0-9]* \|| *-->|%tokens|$)' | sed 's/^ */    /'
}
to=srcg

# Arrows to the left, full stops, and clauses without an arrow.
show g.srcg 'S(x y) :- N(x), V(y).\nN(owls). N(cats) [0.5].\nV(hunt) <- ε.\nV(eat) ← .'
show g.srcg 'S(x y) :-\n    N(x),\n    V(y).\nN(owls) ←\nV(hunt)'
show g.srcg 'S(X Y) -> S(X) .(Y).\n.(.) -> ε'

# A lost arrow, and a body that was broken off, do not pass for such clauses.
show g.srcg 'S(x y) N(x) V(y)'
show g.srcg 'S(p) ->\nN(p)\nN(p q) -> N(p) N(q)'

# Numbers name clauses, also several on a line.
show g.srcg '1. S(XY) → A(X,Y)   2. A(a,b) → ε\n(3a) A(c,d)\n4) A(aX,Y) ← A(X,Y).  (5) A(e,f).\n(vi) β: A(g,h)'
show g.srcg '[1] S(aX) → S(X)\n[2] S(b)'

# Weights before a clause or before its body.
show g.srcg '0.25 S(aX) → S(X)\n[1/2] S(b)\n(3) S(cX) → [0.125] S(X)\nS(d) → 2 ε'
show g.srcg '0.25: S(aX) → S(X)\n1: S(b) → ε\n0.5::S(c).'
show g.srcg '0.25 S(a) → ε [0.5]\n0 S(b)'

# Clauses are recognized under the names of other formats, and under none.
show g.mcfg '# copies\nS(x y) --> A(x, y)\nA(a, "a")'
show g.pmcfg '(1) S(a) <- ε'
show g.cfg 'S(aX) -> S(X)\nS(ε)'
show no-extension '(1) S(x) :- N(x).\n(2) N(owls).'

# Trees in square brackets, with all that round ones have.
to=tag
show g.tag 'α: [S [NP] [VP_OA {β} sleeps "("]] [0.5]\n[NP John]\n[0.25]\nβ: [VP\n  often VP*]'
show no-extension '[.S [.NP John ] sleeps ]'

# A body goes on without indentation where its variables show it, and a list of clauses does not.
to=srcg
show g.srcg 'S(xy) :- N(x),\nV(y).\nS(xyz) ←\nN(x), V(y),\nN(z).\nN(a).\nV(b).'
show g.srcg 'S(aX) → S(X),\nS(a),\nS(b).'
show g.srcg 'S(x) -> P|<NN--RRB->(x)\nP|<NN--RRB->(a) -> ε'
to=tag

# Numbers and weights before trees.
show g.tag '1. (S_SA{2} a).\n(2) [S b S*]\n[0.5] (S c)\n(4) 0.25 δ: (S d)'

# Square brackets in a round tree are part of its labels and terminals.
show g.tag '(S[a] [ x ])'

# Mixed and unpaired brackets, and features.
show g.tag '[S (NP John)]\n[S a]]\n[S NP[n=sg] b]'

# Sets of trees in square brackets.
to=mctag
show g.mctag '1) [S [A a] [B b]]\n2) { [A c A*], [B d B*] } [0.5]'

# disco-dop's rules and lexicon, on words and on tagged words.
printf 'ROOT\tS\t0\t4\nS\tVP_2\tS|<N>\t010\t3\nS\tN\tV\t01\t1\nS|<N>\tV\tN\t01\t2\nVP_2\tN\tV\t0,1\t5\n' > toy.rules
printf 'cake\tN 1\nwe\tN 3\nhave\tV 1\neaten\tV 2\nlike\tV 1\n' > toy.lex
run parse toy.rules "cake have we eaten" --best
run parse toy.rules "Cake/N have we baked/V" --best --unbinarize
run parse toy.rules "we/V like" --explain
run parse toy.rules "we like/X" --json
run parse toy.rules "we/N bake/V" --trace --rows 7-15

# Either file may be gzipped.
gzip -c toy.rules > packed.rules.gz
gzip -c toy.lex > packed.lex.gz
run parse packed.rules.gz "we like" --best --json
run parse toy.rules "we like" --lexicon packed.lex.gz --best --json

# As in disco-dop, weights are always normalized, and only a fraction's numerator counts.
printf 'ROOT\tN\t0\t1/2\nROOT\tN\tN\t01\t1/4\nN\tV\t0\t0.5\nN\tV\tV\t01\t0x1.8p0\n' > fractions.rules
printf 'go\tV 0.1\n' > fractions.lex
run convert fractions.rules --to srcg

# Faulty lines, and a missing lexicon.
printf 'ROOT\tN\t02\t1\nROOT\tN\nROOT\tN\t0\tmany\n' > bad.rules
printf 'we\tN\n' > bad.lex
run check bad.rules
cp toy.rules alone.rules
run check alone.rules

# rparse's two forms of clause, with a lexicon and without.
cat > toy.rcg <<'EOF'
C:1 VROOT1([0]) --> S1([0])
C:3 S1([0][1][2]) --> VP2([0],[2]) @1X1([1])
C:1 @1X1([0][1]) --> V1([0]) N1([1])
1:VP2 --> N1 V1 [[[false], [true]]]
EOF
run parse toy.rcg "cake have we eaten" --best --unbinarize
cp toy.rcg tags.rcg
run parse tags.rcg "N V N V" --format brackets

# rparse writes a score after the count, which alone gives the weight.
printf '3 0.75:VROOT1 --> N1 :1 [[[false, true]]]\n1 -Infinity:VROOT1 --> :1  [[[false]]]\n1 1.0E-4::1 --> X1  [[[false]]]\n' > scored.rcg
run convert scored.rcg --to srcg

# With the lexicon in the grammar, a word may be spelled like its own tag or like another label.
cat > namesakes.rcg <<'EOF'
C:2 VROOT1([0]) --> S1([0])
C:1 S1([0][1]) --> NN1([0]) .1([1])
C:1 S1([0][1][2]) --> NN1([0]) SYM1([1]) .1([2])
C:1 NN1([0]) --> cat1([0])
C:1 .1([0]) --> .1([0])
C:1 NN1([0]) --> S1([0])
C:1 .1([0]) --> !1([0])
C:1 SYM1([0]) --> NN1([0])
EOF
run convert namesakes.rcg --to srcg

# Over tags, such a clause is a true cycle.
printf 'C:1 VROOT1([0][1]) --> NP1([0]) V1([1])\nC:1 NP1([0]) --> NP1([0])\nC:1 NP1([0]) --> N1([0])\n' > cycle.rcg
run parse cycle.rcg "N V" --count

# Without ROOT, the start symbol is the one label that no rule uses, or must be named.
printf 'NP\tN\t0\t1\nTOP\tNP\tV\t01\t1\n' > top.rules
run parse top.rules "we like" --lexicon toy.lex --format brackets
printf 'VP\tV\t0\t1\n' >> top.rules
run parse top.rules "we like" --lexicon toy.lex
run parse top.rules "like" --lexicon toy.lex --start VP

# A word ends at the tab, and counts of 0 drop rules and entries without shifting the others.
printf 'ROOT\tN\t0\t0\nROOT\tN\tV\t01\t1\n' > zero.rules
printf 'room 101\tN 1\tV 0\nwe\tN 1\ngo\tV 1\n' > zero.lex
run parse zero.rules "we/N run/V" --best

# Rules with arrows belong in a .pcfg.
printf 'ROOT -> N V 1.0\nN -> N N 0.5\n' > arrows.rules
run check arrows.rules

# --unbinarize removes DOP's addresses and the nodes that it adds.
printf 'ROOT\tS@1-2\t0\t1\nS@1-2\tS}<0>\tV@like\t01\t1\nS}<0>\tN@1-4\t0\t1\n' > dop.rules
printf 'we\tN@1-4 1\nlike\tV@like 1\n' > dop.lex
run parse dop.rules "we like" --unbinarize --format brackets

# It also joins the parts of a split node, numbered or not, and across the nodes that it dissolves.
printf 'ROOT\tVP_2*0\tROOT:<0>\t01\t1\nROOT:<0>\tV\tVP_2*1\t01\t1\nVP_2*0\tNP_2*\t0\t1\nVP_2*1\tV\tNP_2*\t01\t1\nNP_2*\tN\t0\t1\n' > split.rules
run parse split.rules "cake have eaten we" --lexicon toy.lex --unbinarize --format brackets

# With the lexicon in the grammar, the counts show that the first word is spelled like another tag.
printf 'C:1 %s\n' 'VROOT1([0][1][2]) --> PRP1([0]) V1([1]) I1([2])' 'PRP1([0]) --> I1([0])' \
    'V1([0]) --> go1([0])' 'I1([0]) --> x1([0])' > namesake.rcg
printf '%s\n' 'I go x' 'x go x' | tarec parse namesake.rcg

printf 'ROOT\tS\t0\t4\nS\tVP_2\tS|<N>\t010\t3\nS\tN\tV\t01\t1\nS|<N>\tV\tN\t01\t2\nVP_2\tN\tV\t0,1\t5\n' > toy.rules
printf 'cake\tN 1\nwe\tN 3\nhave\tV 1\neaten\tV 2\nlike\tV 1\n' > toy.lex
run parse toy.rules "cake have we eaten" --best
run parse toy.rules "Cake/N have we baked/V" --best --unbinarize
run parse toy.rules "we/V like" --explain
run parse toy.rules "we like/X" --json
run parse toy.rules "we/N bake/V" --trace --rows 7-15
gzip -c toy.rules > packed.rules.gz
gzip -c toy.lex > packed.lex.gz
run parse packed.rules.gz "we like" --best --json
run parse toy.rules "we like" --lexicon packed.lex.gz --best --json

# As in disco-dop, weights are always normalized, and only a fraction's numerator counts.
printf 'ROOT\tN\t0\t1/2\nROOT\tN\tN\t01\t1/4\nN\tV\t0\t0.5\nN\tV\tV\t01\t0x1.8p0\n' > fractions.rules
printf 'go\tV 0.1\n' > fractions.lex
run convert fractions.rules --to srcg
printf 'ROOT\tN\t02\t1\nROOT\tN\nROOT\tN\t0\tmany\n' > bad.rules
printf 'we\tN\n' > bad.lex
run check bad.rules
cp toy.rules alone.rules
run check alone.rules

cat > toy.rcg <<'EOF'
C:1 VROOT1([0]) --> S1([0])
C:3 S1([0][1][2]) --> VP2([0],[2]) @1X1([1])
C:1 @1X1([0][1]) --> V1([0]) N1([1])
1:VP2 --> N1 V1 [[[false], [true]]]
EOF
run parse toy.rcg "cake have we eaten" --best --unbinarize
cp toy.rcg tags.rcg
run parse tags.rcg "N V N V" --format brackets

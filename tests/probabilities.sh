# Totals: cycles, empty rules, and a cycle that makes one infinite.
printf "S -> S [0.5] | A 'a' [0.25]\nA -> A A [0.25] | [0.75]\n" > cycles.cfg
run parse cycles.cfg a --total --count
printf "S -> S [1] | 'a' [0.25]\n" > loop.cfg
run parse loop.cfg a --total --json
printf 'abab\naba\n' | run parse copy.srcg --total

# The table in each format, for a sentence, a wrong token and an early end.
run parse catalan.srcg aaa --surprisal --entropy --format markdown
run parse catalan.srcg aa --surprisal --format latex
run parse catalan.srcg a --surprisal --entropy --format svg
printf 'the horse fell\nthe fell\nthe horse\n' > three.txt
run parse garden-path.srcg --batch three.txt --surprisal
tarec parse garden-path.srcg --batch three.txt --surprisal --json | sed -E 's/(\.[0-9]{6})[0-9]+/\1/g'
printf "S -> '=1+1' '-' '\"' 'a,b' '@x'\n" > odd.cfg
printf '=1+1 - " a,b @x\nnone\n' | run parse odd.cfg --format csv
run parse odd.cfg '=1+1 - " a,b @x' --format tsv
run parse catalan.srcg aa --format csv --count

# A critical grammar has a total, but no finite entropy.
printf "S -> S S [0.5] | 'a' [0.5]\n" > critical.cfg
run parse critical.cfg aaa --surprisal --entropy

# A divergent one is refused until it is normalized.
run parse copy.srcg abab --surprisal
run next copy.srcg a --probabilities
run generate copy.srcg --random 1
run next copy.srcg ab --probabilities --normalize --json
run parse shift-reduce.ta a+a+a --surprisal --entropy --normalize
run parse anbncn.ta aabbcc --surprisal --normalize
for weight in 0.25 0.5 2; do
    printf "S -> 'a' S [0.5] | 'b' [$weight]\n" > list.cfg
    tarec check list.cfg | grep total
done
tarec check copy.srcg --json | grep -o '"total_weight[^}]*}'

# A treebank's tags are no words.
printf 'S\tN\tV\t01\t1\n' > tiny.rules
printf 'dogs\tN 3\nbark\tN 1\tV 1\nsleep\tV 1\n' > tiny.lex
run next tiny.rules --probabilities
run parse tiny.rules "bark/N sleep" --surprisal

# Its trained grammar has no lexicon, but still has the signatures of unknown words.
printf 'dogs\tN 1\n_UNK-L-ts\tN 1\nsleep\tV 1\n' > tiny.lex
printf 'Dogs sleep\n3\tcats sleep\n' | tarec train tiny.rules - > tiny.srcg
run parse tiny.srcg "cats sleep" --total
run parse tiny.srcg "cats sleep" --total --unknown-words 4

# Random sentences.
run generate catalan.srcg --random 5 --seed 7 --max-length 4
run generate anbncn.ta --random 3 --seed 1 --normalize
run generate catalan.srcg --seed 7 --max-length 4

# Training: counts in each place, lines that cannot be parsed, and each kind of grammar.
printf '3\tabab\naa\t2\n      4 ε\nabc\naba\n' > corpus.txt
tarec train copy.srcg corpus.txt | sed -E 's/(\.[0-9]{6})[0-9]+/\1/g'
printf '5\tc\nacb\n' | tarec train ancbn.tag - | sed -E 's/(\.[0-9]{3})[0-9]+/\1/g'
printf -- '-1\tabab\n' | run train copy.srcg -
echo aba | run train copy.srcg -
run train copy.srcg missing.txt

# Limits hold while summing.
run parse catalan.srcg "$(repeat 3000 a)" --surprisal --max-memory 5M --format csv | tail -n 4

# Features: agreement rules words out, and a lexicon is normalized and trained with its trees.
cat > agree.ftag <<'EOF'
intransitive: (S NP[num=?n]↓ V[num=?n]◇)
noun: (NP[num=?n] N[num=?n]◇)
%word dog: noun [num=sg]
%word dogs: noun [num=pl] [3]
%word barks: intransitive [num=sg]
%word bark sleep: intransitive [num=pl]
EOF
run next agree.ftag --probabilities
run parse agree.ftag "dogs bark" --surprisal --entropy
run parse agree.ftag "dogs barks" --surprisal
printf '2\tdog barks\ndogs bark\ndogs sleep\ndog bark\n' | tarec train agree.ftag - 2> log > trained.tag
grep -v iteration log
tarec parse trained.tag "dogs sleep" --surprisal | tail -n 3 | awk '{print $2, $4}'
tarec check english.ftag | grep total
tarec check english.ftag --normalize | grep total

# Structures that grow without end have no sums beyond one sentence.
printf '%%features\nS(X) -> A(X)\nA[n=[s=?n]](a X) -> A[n=?n](X) [0.5]\nA[n=z](b) -> ε\n' > up.srcg
run parse up.srcg aab --total
run parse up.srcg aab --surprisal
echo aab | run train up.srcg -
tarec check up.srcg | grep total

# Training from a critical grammar, where a rule's expected count is infinite.
printf '%s\n' 'S(a X Y) -> E(X) S(Y) [0.5]' 'S(a) [0.5]' 'E(X Y) -> E(X) E(Y) [0.5]' 'E(ε) [0.5]' > empty.srcg
printf '%s\n' '(S S↓ S↓) [0.5]' '(S a) [0.5]' > critical.tag
for grammar in empty.srcg critical.tag; do
    printf '6\ta\n3\taa\naaa\n' | tarec train $grammar - 2> log > "trained-$grammar"
    sed -n '1p;$p' log | awk '{printf "%s %.3f\n", $3, $4}'
    tarec check "trained-$grammar" | grep total
done

# A weight on the edge of what a float holds.
echo 'S(a) [1e-300]' > tiny.srcg
run parse tiny.srcg a --total

# Legal text that is likely a mistake, and mistakes that need a word of their own.
# Only the messages and hints are shown.
try() {
    printf '%b\n' "$2" > "$1"
    printf '\n%s\n' "$(cat "$1")"
    tarec convert "$1" --to srcg 2>&1 | grep -E '^(warning|error)|hint:' | sed 's/^ */    /'
}

# Terminals, names and labels that were meant as something else.
try g.srcg 'S(X Y) -> A(X,Y)\nA(the X1, big Y) -> A(X,Y)\nA(cat,dog) -> ε'
try g.srcg 'S(0X1) -> S(X)\nS(X1) -> S(X)\nS(0) -> ε'
try g.srcg 'S(XY) -> A(X) A(Y)\nA(aX) -> ε\nA(Xaver) -> ε'
try g.srcg "0.5: S('a' ɛ \"ε\" \"New York\") -> ε [0.3]"
try g.srcg 'S(a) -> e\nS(XY) -> S(X) S(Y) 0.5\nS(a) -> ε | S(b) -> ε'
try g.tag '(S (NP John)  # the subject\n  (VP_oa sleeps [0.5]) (X_NA_NA #))'
try g.cfg "S -> a S | 'b'"
try g.tag '(S [NP John] sleeps)'

# Weights in comments.
try g.pcfg "S -> 'a' S # 0.25\nS -> 'b' # 0.75"
try g.srcg 'S(a) -> ε # p=1/4'
try g.tag '(S a) # [0.5]'
try g.pcfg "S -> 'a' # rule 1, of section 2.3"

# Spaces and comments that must not change what is read.
printf 'α: (S (A_OA {β} a))\nβ: (A_NA b A*)\nγ: (A c A*)\n' > spaced.tag
run generate spaced.tag --max-length 3
printf "S -> 'x' # a comment \\\\\nS -> 'y'\n" > comment.cfg
run generate comment.cfg --max-length 1
printf '(* two\n   lines *)\nS --> "(*"\nS --> "y" (* one *)\n' > comment.mcfg
run generate comment.mcfg --max-length 1
printf '(* a comment of MCFG above a clause *)\nS(a) -> ε\n' > mixed.mcfg
run check mixed.mcfg

# An unknown declaration, a finite automaton, italic letters, and slips on the command line.
printf '# a comment\nN = {S}\nT = {x}\nP = {S -> x}\nQ = {}\n' > toolbox.cfg
run check toolbox.cfg
printf '%%initial q0\n%%final q1\nq0 --a--> q1\n' > finite.ta
run generate finite.ta --max-length 4
printf '𝑆(𝑎) -> ε\n' > italic.srcg
run parse italic.srcg a
run parse english.tag John sleeps
run parse copy.srcg copy.tag --json

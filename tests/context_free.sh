# Each grammar is shown with its messages and hints, and as it was understood.
show() {
    printf '%b\n' "$2" > "$1"
    printf '\n%s\n' "$(cat "$1")"
    tarec convert "$1" --to srcg 2>&1 | grep -E '^(warning|error|%start|([0-9]+: )?[^ 0-9].* → )|hint:' | sed 's/^ */    /'
}

# Without quotes, a symbol that has no rule is a terminal.
show g.cfg 'S → a S b | ε'
show g.cfg "E -> T E'\nE' -> + T E'|λ\nT -> ( E )\n  | id | it's | he's"
show g.cfg 'S -> N V\nN -> Sam | Nina\nV -> sleeps'
show g.cfg '<s> ::= a <s>|<t> ;\n<t> ::= b;'
show no-extension 'S --> [ S ] | # | ""'

# A nonterminal inside a word puts the file in letters, and so does the setting.
show g.cfg 'S → aSb | 0S1 | (S)S | ab'
show g.cfg 'S → Sab | ε.'
show g.cfg '%tokens letters\nS → a S | bc'

# What has no rule but looks like a nonterminal, and the operators of other notations.
show g.cfg 'S -> Np VP\nNP -> owls, cats'
show g.cfg 'S -> (A) N | N*\nA -> big\nN -> [owls]'
show g.cfg "S -> A+ 'b'\nA -> 'a'"

# Treebank labels, on either side of the arrow.
show g.pcfg "S -> PRP\$ S|<#--RRB->^<S> '' [1.0]\nS|<#--RRB->^<S> -> # ADVP|PRT -RRB- [1.0]\nPRP\$ -> 'our' [1.0]\n'' -> \"''\" [1.0]\n# -> '#' [1.0]\nADVP|PRT -> , : [1.0]\n, -> ',' [1.0]\n: -> ':' [1.0]\n-RRB- -> ')' [1.0]"

# NLTK needs no spaces, and the header that it prints names the start symbol.
show g.cfg "S->A'b'|A\nA->"
show g.cfg "Grammar with 2 productions (start state = S)\n    A -> 'a'\n    S -> A A"

# A weight may stand before the rule, before its symbols, or behind them without brackets.
show g.pcfg "0.25 S -> 'a' S\n[0.75] S -> 'b'"
show g.pcfg '0.25: S -> a S\n1: S -> b'
show g.pcfg "S -> [0.25] 'a' S | [0.75] 'b'"
show g.pcfg 'S -> 0.25 a S | 3/4 b'
show g.pcfg "S -> 'a' S : 0.25\nS -> 'b' : 1"
show g.pcfg 'S → a S (0.25) | b (0.75)'

# Numbers that count the rules, or that are terminals, are no weights.
show g.cfg '1 S -> a S\n2 S -> b'
show g.pcfg '(1) S -> a S [0.25]\n2. S -> b [0.75]'
show g.cfg 'S -> 0 S 1 | 0 1'

# Weights that are missing, doubled or malformed.
show g.pcfg "S -> 'a' S 0.5 | 'b'"
show g.pcfg "0.5 S -> 'a' [0.5]\nS -> 'b' [0.2] 'c' [0.3]\nS -> 'd' [0,5]\nS -> 'e'"

# In a .pcfg, whole numbers are weights too. A separator may touch the last symbol.
show g.pcfg 'S → a S 1 | b 3'
show g.pcfg "S -> 'a' # 3\nS -> 'b' # 2"
show g.pcfg 'S -> a S, 0.25\nS -> b, 0.75'
show g.cfg 'S -> a S 0,5 | b 0,5'
show g.cfg 'S -> a S 50% | b 50%'

# The signs of a PDF, a comment of another language, and a label that ends like an arrow.
show g.cfg 'S ← a S b ∣ ∊ // none'
show g.cfg "S -> S|<ADVP|PRT--RRB->\nS|<ADVP|PRT--RRB-> -> 'a'\nS -> S|<X|PRT--RRB->"

# A repeated rule counts once.
show g.cfg "S -> 'a' | a | \"a\"\nS -> a\na -> 'a'"
show g.pcfg "S -> 'a' [0.25] | 'a' [0.75]"

# Errors name their cause.
show g.cfg "S[n=?x] -> NP\nS -> NP[sg] 'a'\nS -> [+wh] 'a'"
show g.cfg 'S -> NP[n=?x] VP'
show g.pcfg 'S->[N V] : 1.0\nN->[owls] : 1.0'
show g.cfg "S -> 'don\\\\'t'\nS -> 'a\nS -> [A] 'b'\nS -> 'a' A -> 'b'\nS 'a'"
show g.cfg '| a'

# A rejection names a guessed start symbol that leaves most rules unused, but not a chosen one.
printf "N -> 'owls'\nV -> 'hunt'\nS -> N V\n" > upside-down.cfg
run parse upside-down.cfg "owls hunt"
run parse upside-down.cfg "owls hunt" --start N
printf 'owls hunt\nowls hunt\n' | tarec parse upside-down.cfg
printf '(NP owls)\n(IP NP↓ (VP hunt))\n(VP often VP*)\n' > upside-down.tag
run parse upside-down.tag "owls hunt"

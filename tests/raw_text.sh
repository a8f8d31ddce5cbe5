# Each word of this lexicon has a tag of its own, so a tree shows which entry a token was taken for.
lexicon() {
    : > raw.rules; : > raw.lex
    printf 'ROOT\tW\t0\t1\nROOT\tW\tROOT\t01\t1\n' > raw.rules
    for word in "$@"; do
        printf 'W\t<%s>\t0\t1\n' "$word" >> raw.rules
        printf '%s\t<%s> 1\n' "$word" "$word" >> raw.lex
    done
}
entries() {
    printf '\n%s\n' "$*"
    tarec parse raw.rules "$@" --format brackets 2>&1 | grep -oE '<[^ ]*> [^)]*|note: .*' | sed 's/^/    /'
}

# Years, numbers and capitals, then model 4, which is told from the signatures.
lexicon 1970 000 7 the _UNK _UNK-SC-ks _UNK-C-ks _UNK-AC-to _UNK-L-H-er _UNK-L-n _UNK-S-n-P-C _UNK-U
entries "Marks The 1987 7 3,5 2100 Marks NATO re-enter b52 1.000,5 'A éclair"
entries "the 7 Marks" --unknown-words off

# Model 6.
lexicon _UNK _UNK-INITC-s _UNK-CAP _UNK-CAPS-NUM _UNK-LC-ing _UNK-LC-DASH _UNK-LC _UNK-LC-ity
entries "Cats Bob MP3 running long-running glass purity ?"

# The base model.
lexicon _UNK _UNK-C-in _UNK-c-ng _UNK-c-P _UNK-c-n-H
entries "Berlin going . 3-4 ox"

# The model for French, and the same lexicon under another model.
lexicon _UNK _UNK-ADV-ADV _UNK-VB _UNK-NN-PL _UNK-ADV _UNK-UP _UNK-HASPUNC _UNK-ISPUNC
entries "Lyon vraiment chanter nations magique Lyon aujourd'hui oh!"
entries "chanter" --unknown-words 4

# A slash makes a tagged word only before a tag, unless --tags says that it always does.
printf 'ROOT\tN\tV\t01\t1\n' > raw.rules
printf 'we\tN 3\n_UNK\tN 1\tV 1\n_UNK-L-of\tV 3\n' > raw.lex
run parse raw.rules "we en/of" --best
run parse raw.rules "they/N en/V" --trees 1 --json
run parse raw.rules "we/N en/of" --tags --json

# The terminals that stand for tags are no words of the language.
run next raw.rules we/N
run generate raw.rules --max-length 2

# A parenthesis may be spelled out in the input, as it is in the lexicon.
printf '#LRB#\tN 4\n' >> raw.lex
printf '%s\n' '( en/of' '#LRB# en/of' | tarec parse raw.rules --best

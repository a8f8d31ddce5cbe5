# Rejected inputs get stuck; each formalism, JSON, the factored automaton and a second tree.
run parse anbnecndn.srcg abecdd --trace
run parse ancbn.tag aacb --trace
run parse abc.tig abc --trace --rows 12-23
run parse eight.mctag abcdefgh --trace
run parse ancbn.tag c --trace --json
run parse ancbn.tag acb --trace --strategy factored
run parse catalan.srcg aaa --trace --derivation 2 --rows 1-8

# An unordered clause keeps the user's names, and wide and combining characters line up.
cat > order.srcg <<'EOF'
α: S(XY) -> 日本(Y,X)
β: 日本(語, q̇) -> ε
EOF
run parse order.srcg q̇語 --trace --trees 1

# Colour: asked for, forced, and forbidden.
tarec parse ancbn.tag c --trace --color always | cat -v | head -n 5
CLICOLOR_FORCE=1 tarec parse ancbn.tag c | cat -v
NO_COLOR=1 CLICOLOR_FORCE=1 tarec parse ancbn.tag c | cat -v

# A long run is cut short, and so is a large store.
long=$(repeat 500 a)c$(repeat 500 b)
tarec parse ancbn.tag "$long" --trace | wc -l | tr -d ' '
tarec parse ancbn.tag "$long" --trace --rows 400-401

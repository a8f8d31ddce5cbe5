# Each format escapes what is special to it.
cat > odd.tag <<'EOF'
α: (S "</script>" (A&B "|" "$") "\\" "(")
EOF
odd='</script> | $ \ ('
run parse odd.tag "$odd" --trees 1 --trace --rows 4-9 --format markdown
run parse odd.tag "$odd" --trees 1 --trace --rows 4-9 --format latex --standalone
run parse odd.tag "$odd" --format svg
tarec parse odd.tag "$odd" --format html --rows 4-4 | grep '<script id="data"'

# Charts, Earley tables and automata in LaTeX and Markdown.
run parse triple.srcg bbb --chart --rows 5-8 --format latex
run parse abc.tig abc --earley --rows 1-3 --format markdown
run compile ancbn.tag --format markdown
tarec compile triple.srcg --format latex | grep Predict

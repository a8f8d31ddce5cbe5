# ww for w in {a,b}*, the copy language
α: (S ε)
βa: (S_NA a (S S* a))
βb: (S_NA b (S S* b))

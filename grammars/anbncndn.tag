# aⁿbⁿcⁿdⁿ for n ≥ 0
α: (S ε)
β: (S_NA a (S b S* c) d)

# aⁿcbⁿ for n ≥ 0, the TAG that the slides trace on aacbb
α: (S c)
β: (S a S* b)

# A little English: "John saw the man with the telescope", "who does Mary think John saw"
sleeps: (S NP↓ (VP (V sleeps)))
saw: (S NP↓ (VP (V saw) NP↓))
thinks: (S NP↓ (VP (V thinks) S↓))

# The question must take the tree with "does", which moves "who" away from its gap.
who_saw: (S_NA (WH who) (Q_OA{does_think} NP↓ (VP (V saw) (NP_NA ε))))
does_think: (Q_NA (AUX does) NP↓ (VP (V think) Q*))

John: (NP_NA John)
Mary: (NP_NA Mary)
man: (NP (D the) (N man))
telescope: (NP (D the) (N telescope))

old: (N (A old) N*)
often: (VP (ADV often) VP*)
with_vp: (VP VP* (PP (P with) NP↓))  [0.6]
with_np: (NP NP* (PP (P with) NP↓))  [0.4]

//! States as the user knows them: dotted clauses and dotted nodes.

use super::notation::ClauseText;
use crate::automaton::StateId;
use crate::base::id::Id;
use crate::base::text::subscript;
use crate::compile::Point;
use crate::engine::Engine;
use crate::grammar::Body;

impl Engine {
    pub fn point(&self, state: StateId) -> Point {
        self.compiled.points.get(state.index()).copied().unwrap_or_default()
    }

    /// The whole clause of `state` with its dot, if it is in one.
    pub fn dotted_clause(&self, state: StateId) -> Option<String> {
        let grammar = self.grammar.as_deref()?;
        let (Point::Clause { rule, argument, offset }, Body::Clauses(clauses, spelling)) =
            (self.point(state), &grammar.body)
        else {
            return None;
        };
        Some(
            ClauseText::as_written(grammar, clauses, spelling, rule)
                .dotted(Some((argument, offset))),
        )
    }

    /// Whether the state is shown as a whole clause, for want of a name.
    pub fn is_spelled_out(&self, state: StateId) -> bool {
        let Point::Clause { rule, .. } = self.point(state) else { return false };
        self.grammar.as_ref().is_some_and(|grammar| grammar.rules[rule].name.is_none())
    }

    /// The state in the user's own names, whatever copies the compiler made.
    pub fn show_state(&self, state: StateId) -> String {
        let own = match (self.point(state), self.grammar.as_deref()) {
            _ if self.is_spelled_out(state) => self.dotted_clause(state),
            (Point::Clause { rule, argument, offset }, Some(grammar)) => Some(format!(
                "{}{},{}",
                grammar.rule_name(rule),
                subscript(argument + 1),
                subscript(offset)
            )),
            (
                Point::Predicate(predicate),
                Some(crate::grammar::Grammar { body: Body::Clauses(clauses, _), .. }),
            ) => Some(clauses.predicates.name(predicate).to_owned()),
            (Point::Node(node, dot), _) => Some(dot.at(&self.compiled.node_names[node])),
            _ => None,
        };
        own.unwrap_or_else(|| self.compiled.automaton.state_name(state).into_owned())
    }
}

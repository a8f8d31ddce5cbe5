//! The symbols and productions of a relaxation.

use super::scale::Cost;
use crate::base::id::ids;

ids! {
    /// A symbol of the relaxation.
    Node,
    /// A state in which a thread suspends. Share 0 is always worth nothing.
    Share,
}

/// The symbol for the empty string. The input's terminals come next.
pub const EMPTY: Node = Node(0);

/// `→ left right`, or `→ left` where `right` is `EMPTY`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Production {
    pub left: Node,
    pub right: Node,
    /// On the scale, and with the shares.
    pub cost: Cost,
    pub own_cost: f32,
    pub pays: Share,
    pub refunds: Share,
}

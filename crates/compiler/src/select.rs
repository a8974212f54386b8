//! The nodes at which a schedule asks for each kind of side work.

use specsc_arch::{Algorithm, Invalid, Leaf, NodeSet};

use crate::{NodeIndex, NodeKind, Tree};

/// One flag for each node of the tree.
pub(crate) struct Selection {
    pub speculated: Vec<bool>,
    pub syndrome: Vec<bool>,
    pub parity: Vec<bool>,
    pub early: Vec<bool>,
    pub tree_parity: Vec<bool>,
}

impl Selection {
    pub fn new(tree: &Tree, schedule: &Algorithm) -> Result<Self, Invalid> {
        let (exits, no_nodes) = (&schedule.exits, NodeSet::default());
        let inner = |nodes, key| select(tree, nodes, key, |index| not_inner(tree, index));
        let speculated = schedule.speculation.as_ref().map_or(&no_nodes, |it| &it.nodes);
        let speculated = inner(speculated, "speculation.nodes")?;
        let parents = tree.parents();
        let not_early = |index: NodeIndex| {
            let obstacle = early_obstacle(tree, index, parents[index as usize], &speculated)?;
            Some(format!("cannot be checked early: {obstacle}"))
        };
        let largest = exits.largest.map_or(usize::MAX, |size| size as usize);
        let limited = |nodes: &NodeSet, mut selected: Vec<bool>| {
            for (flag, node) in selected.iter_mut().zip(tree.nodes()) {
                *flag &= *nodes != NodeSet::All || node.size() <= largest;
            }
            selected
        };
        let exit = |nodes, key| inner(nodes, key).map(|selected| limited(nodes, selected));
        Ok(Self {
            syndrome: exit(&exits.syndrome, "exits.syndrome")?,
            parity: exit(&exits.parity, "exits.parity")?,
            tree_parity: exit(&exits.tree_parity, "exits.tree_parity")?,
            early: limited(&exits.early, select(tree, &exits.early, "exits.early", not_early)?),
            speculated,
        })
    }
}

/// `objection` says why a node cannot be chosen. `all` passes over such nodes.
fn select(
    tree: &Tree,
    nodes: &NodeSet,
    key: &str,
    objection: impl Fn(NodeIndex) -> Option<String>,
) -> Result<Vec<bool>, Invalid> {
    let count = tree.nodes().len();
    let NodeSet::Ids(ids) = nodes else {
        return Ok((0..count as NodeIndex).map(|index| objection(index).is_none()).collect());
    };
    let mut selected = vec![false; count];
    for (place, &id) in ids.iter().enumerate() {
        let why = match tree.find(id).map(|index| (index, objection(index))) {
            Some((index, None)) => {
                selected[index as usize] = true;
                continue;
            }
            Some((_, Some(why))) => why,
            None if key == "exits.early" => "is not in this code's tree".into(),
            None => "is not an inner node: it is not in this code's tree".into(),
        };
        let cause = format!("node {id} {why}; `specsc compile` shows the tree");
        return Err(Invalid::new(format!("{key}.{place}"), cause));
    }
    Ok(selected)
}

fn not_inner(tree: &Tree, index: NodeIndex) -> Option<String> {
    match tree[index].kind {
        NodeKind::Inner { .. } => None,
        NodeKind::Leaf(_) => {
            Some(format!("is not an inner node: it is a leaf ({})", tree.kind_name(index)))
        }
        NodeKind::Bit => Some("is not an inner node: it is a single bit".into()),
    }
}

fn early_obstacle(
    tree: &Tree,
    index: NodeIndex,
    parent: Option<NodeIndex>,
    speculated: &[bool],
) -> Option<&'static str> {
    let Some(parent) = parent else { return Some("no `f` or `g` feeds the root") };
    let is_r0 = |node: NodeIndex| tree[node].kind == NodeKind::Leaf(Leaf::R0);
    let (left, right) = tree[parent].children()?;
    if is_r0(index) || tree[index].level == 0 {
        Some("it takes no time to decode")
    } else if is_r0(left) {
        Some("its left sibling is R0, so no `f` has compared its parent's LLRs")
    } else if index == right && speculated[parent as usize] {
        Some("it is a speculated right child")
    } else {
        None
    }
}

//! The graph in Graphviz's language.

use std::io::{self, Write};

use petgraph::visit::EdgeRef;

use crate::{Edge, Graph, OpId, OpKind};

impl Graph {
    /// Data edges are solid and control edges dashed; side work is shaded.
    pub fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "digraph decoder {{")?;
        writeln!(out, "  node [shape=box, fontname=\"sans-serif\"];")?;
        writeln!(out, "  edge [fontname=\"sans-serif\", fontsize=9];")?;
        for id in 0..self.op_count() as OpId {
            let op = self.op(id);
            let node = self.tree[op.node];
            let style = match op.kind {
                OpKind::Start | OpKind::Join => ", shape=ellipse",
                OpKind::Branch | OpKind::Parity(_) => ", style=filled, fillcolor=\"#f5d9a6\"",
                OpKind::Verify(_) | OpKind::Syndrome(_) => ", style=filled, fillcolor=\"#c4e3f6\"",
                _ => "",
            };
            let (name, size) = (self.op_name(id), node.size());
            writeln!(
                out,
                "  {id} [label=\"{name}\\nnode {} ({size}, {})\"{style}];",
                node.id, node.info
            )?;
        }
        for edge in self.ops.edge_references() {
            let style = match edge.weight() {
                Edge::Llrs => "label=\"LLRs\"",
                Edge::Left => "label=\"left\"",
                Edge::Right => "label=\"right\"",
                Edge::Candidate => "label=\"candidate\"",
                Edge::Next => "style=dashed, color=gray",
                Edge::Verdict => "style=dashed, label=\"verdict\"",
                Edge::Finishes => "style=dashed, label=\"finishes\"",
            };
            writeln!(out, "  {} -> {} [{style}];", edge.source().index(), edge.target().index())?;
        }
        writeln!(out, "}}")
    }
}

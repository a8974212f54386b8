//! Which Verilog module each mapped cell stands for.
//!
//! The design is mapped flat, as a chip would be, and that loses the modules. So the netlists from
//! before and after mapping are simulated on the same patterns: a cell that computes one of a
//! module's signals, or its complement, is that module's. Any other cell goes with one it feeds.

use std::collections::HashMap;

use super::netlist::{Netlist, Signature};

/// The module in a name such as `pe_array_12`.
fn module_in<'m>(name: &str, modules: &[&'m str]) -> Option<&'m str> {
    let (module, _) = name.rsplit_once('_')?;
    modules.iter().copied().find(|&it| it == module)
}

/// The same for a signal and its complement; `None` if the patterns never change it.
fn without_polarity(signature: Signature) -> Option<Signature> {
    let flip = (signature[0] & 1).wrapping_neg();
    Some(signature.map(|word| word ^ flip)).filter(|words| words.iter().any(|&word| word != 0))
}

/// The module of each instance of `mapped`, in order.
pub(super) fn owners<'m>(
    unmapped: &Netlist,
    mapped: &Netlist,
    modules: &[&'m str],
) -> Vec<Option<&'m str>> {
    let (before, after) = (unmapped.simulate(), mapped.simulate());
    let mut by_signature = HashMap::new();
    for gate in &unmapped.gates {
        let signal = without_polarity(before[gate.output]).zip(module_in(gate.output, modules));
        if let Some((signature, module)) = signal {
            by_signature.entry(signature).or_insert(module);
        }
    }
    let known = mapped.gates.iter().filter_map(|gate| {
        Some((gate.output, *by_signature.get(&without_polarity(after[gate.output])?)?))
    });
    let mut by_net: HashMap<&str, &str> = known.collect();
    // Flip-flops keep their names.
    for instance in &mapped.instances {
        let named = module_in(instance.name, modules);
        by_net.extend(instance.outputs.iter().filter_map(|&net| Some((net, named?))));
    }
    // A flip-flop may be sorted before the logic that feeds it, hence the second pass.
    for gate in mapped.gates.iter().rev().cycle().take(2 * mapped.gates.len()) {
        let Some(&module) = by_net.get(gate.output) else { continue };
        for input in &gate.inputs {
            by_net.entry(input).or_insert(module);
        }
    }
    let owner = |outputs: &[&str]| outputs.iter().find_map(|net| by_net.get(net).copied());
    mapped.instances.iter().map(|instance| owner(&instance.outputs)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::synth::liberty::tests::small;

    #[test]
    fn a_cell_goes_with_its_signal_or_else_with_its_reader() {
        // first = a AND b; second = first OR c, into a flip-flop of `store`.
        let unmapped = "\
.names first_0 c second_0\n1- 1\n-1 1\n.cname second_1
.names a b first_0\n11 1\n.cname first_1
.gate DFF D=second_0 Q=store_0\n.cname store_1";
        let mapped = "\
.gate DFF D=second_0 Q=store_0\n.cname store_1
.gate NAND A=a B=b Y=n0\n.cname g0
.gate NAND A=c B=c Y=n1\n.cname g1
.gate NAND A=n0 B=n1 Y=n2\n.cname g2
.names n2 second_0\n1 1
.gate NOR A=a B=c Y=n3\n.cname g3";
        let [unmapped, mapped] = [unmapped, mapped].map(|it| Netlist::parse(it, &small()).unwrap());
        assert_eq!(
            owners(&unmapped, &mapped, &["first", "second", "store"]),
            [Some("store"), Some("first"), Some("second"), Some("second"), None]
        );
    }

    #[test]
    fn logic_behind_an_inverted_output_is_found_although_the_net_is_renamed() {
        let unmapped = "\
.gate DFFN D=first_0 QN=old\n.cname store_1
.names old store_0\n0 1
.names store_0 a first_0\n11 1";
        let mapped = "\
.gate DFFN D=n1 QN=new\n.cname store_1
.gate NAND A=a B=a Y=n0\n.cname g0
.gate NOR A=new B=n0 Y=n1\n.cname g1";
        let [unmapped, mapped] = [unmapped, mapped].map(|it| Netlist::parse(it, &small()).unwrap());
        let found = owners(&unmapped, &mapped, &["first", "store"]);
        assert_eq!(found, [Some("store"), Some("first"), Some("first")]);
    }
}

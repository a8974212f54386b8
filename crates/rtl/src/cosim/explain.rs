//! Finds the first operation on which the simulator and the hardware disagree.

use std::collections::HashMap;

use specsc_arch::Operation;
use specsc_compiler::NodeIndex;
use specsc_decoder::reference::combine;

use super::Predictor;
use super::bench_log::Observed;
use super::ending::Ending;
use super::prediction::Predicted;

pub(super) struct Difference {
    pub cycle: u64,
    pub text: String,
}

/// The first operation that ends in another cycle or with another verdict. `predicted` is sorted.
pub(super) fn timing(predicted: &[Ending], observed: &Observed) -> Option<Difference> {
    first_unlike(predicted, &observed.endings).or_else(|| {
        let line = observed.garbled.as_ref()?;
        let text = format!("the RTL runs an operation that does not exist (`{line}`)");
        Some(Difference { cycle: u64::MAX, text })
    })
}

fn first_unlike(predicted: &[Ending], observed: &[Ending]) -> Option<Difference> {
    let agreed = predicted.iter().zip(observed).take_while(|(ours, theirs)| ours == theirs).count();
    let rests = [&predicted[agreed..], &observed[agreed..]];
    let first = rests.iter().filter_map(|rest| rest.first()).min()?;
    let [ours, theirs] = rests.map(|rest| {
        let same = rest.iter().find(|it| (it.operation, it.node) == (first.operation, first.node));
        same.map_or("does not end".into(), Ending::outcome)
    });
    let text = format!("{} {ours} in the simulator, and {theirs} in the RTL", first.name());
    Some(Difference { cycle: first.cycle, text })
}

/// The first result of the main unit that is not the reference decoder's.
pub(super) fn values(
    predictor: &Predictor,
    llrs: &[f32],
    observed: &Observed,
) -> Option<Difference> {
    let mut results = Results::new();
    decode(predictor, 0, &predictor.arithmetic.quantize(llrs), &mut results);
    observed.values.iter().find_map(|(ending, values)| {
        let expected = results.get(&(ending.operation, ending.node))?;
        let place =
            expected.iter().zip(values).position(|(&ours, &theirs)| Some(ours) != theirs)?;
        let text = format!(
            "{}, which {}, gives {} at position {place} in the simulator, and {} in the RTL",
            ending.name(),
            ending.outcome(),
            expected[place],
            values[place].map_or("an unknown value".into(), |value| value.to_string())
        );
        Some(Difference { cycle: ending.cycle, text })
    })
}

/// What differs in a frame whose operations all agree. A fused `combine` and the output port are
/// not operations.
pub(super) fn result(predicted: &Predicted, observed: &Observed) -> Option<String> {
    let what = match (observed.cycles, &observed.word) {
        (None, _) => "the RTL never offers the word".into(),
        (_, None) => "the RTL's word has an unknown bit".into(),
        (Some(cycles), _) if cycles != predicted.cycles => {
            format!("the RTL offers the word at cycle {cycles}")
        }
        (_, Some(word)) => {
            let place =
                word.iter().zip(&predicted.word).position(|(theirs, ours)| theirs != ours)?;
            format!("the root's word differs at position {place}")
        }
    };
    Some(format!("every operation agrees, and then {what}"))
}

/// By operation and heap id.
type Results = HashMap<(Operation, u32), Vec<i64>>;

fn decode(
    predictor: &Predictor,
    node: NodeIndex,
    llrs: &[f64],
    results: &mut Results,
) -> Vec<bool> {
    let (tree, arithmetic) = (predictor.graph.tree(), predictor.arithmetic);
    let id = tree[node].id;
    let mut child = |operation, child, llrs: Vec<f64>| {
        results.insert((operation, id), llrs.iter().map(|&llr| llr as i64).collect());
        decode(predictor, child, &llrs, results)
    };
    let (operation, word) = match (tree[node].children(), tree[node].kind) {
        (Some((left, right)), _) => {
            let left = child(Operation::F, left, arithmetic.f(llrs));
            let right = child(Operation::G, right, arithmetic.g(llrs, &left));
            (Operation::Combine, combine(&left, &right))
        }
        (None, specsc_compiler::NodeKind::Leaf(leaf)) => (leaf.into(), arithmetic.leaf(leaf, llrs)),
        (None, _) => return arithmetic.decode(tree, node, llrs),
    };
    results.insert((operation, id), word.iter().map(|&bit| bit.into()).collect());
    word
}

use crate::{Code, Construction};

/// A code, and what to tell the user about it.
#[derive(Debug, Clone, PartialEq)]
pub struct LoadedCode {
    pub code: Code,
    /// Short, for results: `ga at 3 dB`, `5g`, `file x.pc`.
    pub origin: String,
    /// How a file was read.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    /// Every position, the most reliable first; `None` if the file held only a set.
    pub(crate) order: Option<Vec<usize>>,
    pub(crate) listed: Option<Vec<usize>>,
}

impl LoadedCode {
    /// The code of the `k` most reliable positions of the 5G sequence that are not `barred`. N is
    /// the length of `barred`, at most 1024. `None` if too few are left.
    pub fn five_g_without(barred: &[bool], k: usize, origin: String) -> Option<Self> {
        let mut order = Construction::FiveG.order(barred.len(), k, 0.0);
        order.sort_by_key(|&position| barred[position]);
        let code = Code::from_order(&order, k).ok()?;
        let (notes, warnings) = Default::default();
        (!barred[order[k - 1]]).then_some(Self {
            code,
            origin,
            notes,
            warnings,
            order: Some(order),
            listed: None,
        })
    }

    /// Every position, the most reliable first; `None` if the code came as a set.
    pub fn ranking(&self) -> Option<&[usize]> {
        self.order.as_deref()
    }

    /// The information positions in the order in which its file lists them, if it does.
    pub fn listed(&self) -> Option<&[usize]> {
        self.listed.as_deref()
    }
}

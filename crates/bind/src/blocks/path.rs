//! A path through the logic, which registers cut into pipeline stages.

use specsc_arch::{Element, Terms};

/// The logic between two registers, with the registers' own delay.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Stage {
    pub name: String,
    pub delay: Terms,
}

/// Delays in a row, with the registers between them.
#[derive(Debug, Clone, Default)]
pub struct LogicPath {
    /// The stages that a register has ended, each with its number.
    ended: Vec<(u32, Terms)>,
    open: Terms,
    registers: u32,
}

impl LogicPath {
    pub fn of(delay: impl Into<Terms>) -> Self {
        Self::default().then(delay)
    }

    pub fn then(mut self, delay: impl Into<Terms>) -> Self {
        self.open += delay;
        self
    }

    /// So many registers in a row. Only the first shortens a stage.
    pub fn cut(mut self, registers: u32) -> Self {
        if registers > 0 {
            self.ended.push((self.registers + 1, std::mem::take(&mut self.open)));
            self.registers += registers;
        }
        self
    }

    /// The layers of a tree, each with the registers behind it.
    pub fn layers(self, each: Terms, cuts: impl IntoIterator<Item = u32>) -> Self {
        cuts.into_iter().fold(self, |path, registers| path.then(each).cut(registers))
    }

    /// Its stages, when it ends in a register. Each has `overhead` besides the register's delay.
    pub fn stages(self, name: &str, overhead: Terms) -> Vec<Stage> {
        let stage = |(number, logic): (u32, Terms)| Stage {
            name: format!("{name}, stage {number}"),
            delay: logic + overhead + Element::RegisterNs,
        };
        self.cut(1).ended.into_iter().map(stage).collect()
    }
}

/// A delay or an area that only some designs have.
pub fn when(is_there: bool, terms: impl Into<Terms>) -> Terms {
    terms.into() * f64::from(is_there)
}

/// So many levels of logic.
pub fn levels(each: Element, count: impl Into<f64>) -> Terms {
    each * count.into()
}

//! Reads OpenSTA's report of the critical path.

/// The clock that OpenSTA is given. Any would do: the period is this less the slack.
pub(super) const TRIAL_PERIOD_NS: f64 = 1000.0;

#[derive(Debug, PartialEq)]
pub(super) struct CriticalPath<'a> {
    pub period_ns: f64,
    /// Each instance with its delay. The last is the capturing flip-flop, with its setup time.
    /// A RAM macro is [`RAM`].
    pub cells: Vec<(&'a str, f64)>,
}

pub(super) const RAM: &str = "ram";

impl CriticalPath<'_> {
    /// The time in the two flip-flops at its ends.
    pub fn register_ns(&self) -> f64 {
        let ends = [self.cells.first(), self.cells.last()].map(|cell| cell.map(|it| it.0));
        self.cells.iter().filter(|cell| ends.contains(&Some(cell.0))).map(|cell| cell.1).sum()
    }
}

pub(super) fn parse(report: &str) -> Option<CriticalPath<'_>> {
    let mut cells: Vec<(&str, f64)> = Vec::new();
    let mut arrived = false;
    for line in report.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            [delay, _, "^" | "v", "input", "external", "delay"] => {
                cells.push((RAM, delay.parse().ok()?))
            }
            [delay, _, "^" | "v", pin, _] if !arrived => {
                cells.push((pin.rsplit_once('/').map_or(RAM, |it| it.0), delay.parse().ok()?));
            }
            [_, "data", "arrival", "time"] => arrived = true,
            [setup, _, "library", "setup", "time"] | [setup, _, "output", "external", "delay"] => {
                cells.last_mut()?.1 -= setup.parse::<f64>().ok()?;
            }
            [slack, "slack", ..] => {
                let period_ns = TRIAL_PERIOD_NS - slack.parse::<f64>().ok()?;
                return Some(CriticalPath { period_ns, cells });
            }
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_period_is_the_arrival_plus_the_setup_time() {
        let report = "
   0.000    0.000   clock clk (rise edge)
   0.000    0.000 ^ controller_33/CLK (DFFPOSX1)
   0.250    0.250 v controller_33/Q (DFFPOSX1)
   0.500    0.750 ^ g917/Y (NAND2X1)
   0.000    0.750 ^ llr_bank_4/D (DFFPOSX1)
            0.750   data arrival time
         1000.000 ^ llr_bank_4/CLK (DFFPOSX1)
  -0.125  999.875   library setup time
          999.125   slack (MET)";
        let cells = vec![
            ("controller_33", 0.0),
            ("controller_33", 0.25),
            ("g917", 0.5),
            ("llr_bank_4", 0.125),
        ];
        assert_eq!(parse(report), Some(CriticalPath { period_ns: 0.875, cells }));
        assert_eq!(parse(report).unwrap().register_ns(), 0.375);
        assert_eq!(parse("No paths found."), None);
    }
}
